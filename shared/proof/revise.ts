import { type Change, changed, changesOf, graftOf, plainModes, switchesOf, withoutShortCuts } from "./changes.ts";
import type { Operation } from "./operation.ts";
import type { Playbook } from "./playbook.ts";
import type { Probe } from "./probe.ts";
import { DIVISION, TIGHTNESS } from "./tuning.ts";

/** A state may lean on NoVa's tolerances, or leave a loop of one-way arcs idle. Other modes may then hold exactly. */
function mended(playbook: Playbook, operation: Operation, probe: Probe): Operation {
  if (playbook.holds(operation, probe)) return operation;
  const tried = operation.tryOn(probe.cell, [], probe.room);
  return ("limit" in tried && playbook.recall(probe, [], playbook.neighboursOf(operation, tried))) || operation;
}

/** A setting like NoVa's that also holds at the probe, and is as simple and as near to an earlier one as can be. */
export function revised(
  playbook: Playbook,
  suggested: Operation,
  probe: Probe,
  earlier: Operation | undefined,
): Operation {
  const { network } = playbook.claim;
  let operation = mended(playbook, suggested, probe);
  const after = (change: Change): Operation =>
    playbook.operationFor(changed(operation.setting, change, earlier?.setting));
  const takes = (other: Operation, leeway: number): boolean => {
    const tightness = playbook.tightness(other, probe);
    const isGood = tightness < Infinity && tightness <= playbook.tightness(operation, probe) + leeway;
    if (isGood) operation = other;
    return isGood;
  };
  for (const opens of [false, true]) {
    const plain = plainModes(network, operation, opens);
    const change = [...plain, ...withoutShortCuts(network, after(plain))];
    if (change.length > 0 && takes(after(change), earlier ? TIGHTNESS.kept : TIGHTNESS.plain)) break;
  }
  const grafted = new Set<string>();
  for (const [root] of earlier?.plainCircuit.parts ?? []) {
    const graft = graftOf(network, operation, earlier as Operation, root);
    if (graft.length > 1 && !grafted.has(`${graft}`)) takes(after(graft), TIGHTNESS.kept);
    grafted.add(`${graft}`);
  }
  const adopts = (change: Change): boolean => {
    const isBack = change.every(([arc, letter]) => letter === earlier?.setting.modes[arc]);
    return takes(after(change), isBack ? TIGHTNESS.kept : -TIGHTNESS.gain);
  };
  const switches = switchesOf(network);
  // One change can clear the way for another, so a second round goes as far as the last change.
  for (let turn = 0, end = switches.length; turn < end; turn++) {
    const changes = changesOf(network, switches[turn % switches.length], operation, earlier?.setting);
    if (changes.slice(0, DIVISION.changesInRevision).some(adopts))
      end = Math.min(turn, switches.length) + switches.length;
  }
  playbook.plainer(operation).some((other) => takes(other, TIGHTNESS.kept));
  return operation;
}
