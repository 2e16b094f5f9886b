import { type Change, changed, changesOf, graftOf, plainModes, switchesOf, withoutShortCuts } from "./changes.ts";
import type { Operation } from "./operation.ts";
import type { Playbook } from "./playbook.ts";
import type { Probe } from "./probe.ts";
import { DIVISION, NARROWNESS, TIGHTNESS } from "./tuning.ts";

/**
 * A state may lean on NoVa's tolerances, or send gas round in circles with its machines at their edges. Where its
 * setting fails, this follows the setbacks to other modes, the least narrow first.
 */
function mended(playbook: Playbook, operation: Operation, probe: Probe): Operation {
  const seen = new Set([operation, ...playbook.plainer(operation)]);
  const waiting = [...seen];
  for (let left: number = DIVISION.mendings; left > 0 && waiting.length > 0; left--) {
    const own = waiting.shift() as Operation;
    if (playbook.holds(own, probe)) return own;
    const tried = own.tryOn(probe.cell, probe.start, probe.room);
    const fresh = "limit" in tried ? playbook.neighboursOf(own, tried).filter((other) => !seen.has(other)) : [];
    for (const other of fresh) seen.add(other);
    // NoVa has shown that these machines suffice, and those that it knew before did not.
    const distance = ({ running, narrowness }: Operation): number =>
      narrowness + 2 * NARROWNESS.station * Math.max(0, operation.running - 1 - running);
    waiting.push(...fresh);
    waiting.sort((a, b) => distance(a) - distance(b));
  }
  playbook.forgetStates();
  return operation;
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
