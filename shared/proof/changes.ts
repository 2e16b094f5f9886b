// NoVa's modes serve one nomination, and many of them are arbitrary. These changes make them serve more.

import type { DecisionGroup, Network } from "../network/network.ts";
import type { Circuit } from "../proof-check/circuit.ts";
import type { Operation } from "./operation.ts";
import type { Setback } from "./setback.ts";
import type { Setting } from "./setting.ts";
import { DIVISION, NARROWNESS } from "./tuning.ts";

/** New letters for some arcs. */
export type Change = [arc: number, letter: string][];

interface Switch {
  arcs: number[];
  group?: DecisionGroup;
}

const switches = new WeakMap<Network, Switch[]>();

/** An arc that becomes held takes its flow from `donor`, if it has none of its own. */
export function changed(setting: Setting, change: Change, donor: Setting | undefined): Setting {
  let { modes } = setting;
  for (const [arc, letter] of change) modes = modes.slice(0, arc) + letter + modes.slice(arc + 1);
  const flows = donor ? [...new Map([...donor.flows, ...setting.flows])] : setting.flows;
  return { ...setting, modes, flows };
}

function changeTo({ arcs }: Network, { orders }: DecisionGroup["decisions"][number]): Change {
  return orders.map(({ arc, closed, mode }) => {
    const element = arcs[arc];
    if (closed || mode) return [arc, mode && !closed ? mode[0] : "c"];
    return [arc, element.kind === "valve" ? "o" : "hasBypass" in element && element.hasBypass ? "b" : "a"];
  });
}

/** Active elements carry flow one way only, and machines only some of it. */
function narrowness({ arcs }: Network, change: Change): number {
  return change.reduce(
    (sum, [arc, letter]) => sum + (letter !== "a" ? 0 : "machinery" in arcs[arc] ? NARROWNESS.station : 1),
    0,
  );
}

/** Whether an arc is a closed valve within one passive part. */
function closesLoop({ laws, roles, partOf, junction }: Circuit, arc: number): boolean {
  const { kind, from, to } = laws[arc];
  return kind === "valve" && roles[arc] === "closed" && partOf[from] === partOf[to] && junction[from] !== junction[to];
}

/** The elements that are switched together: each group of decisions, and each other element alone. */
export function switchesOf(network: Network): Switch[] {
  const known = switches.get(network) ?? findSwitches(network);
  switches.set(network, known);
  return known;
}

function findSwitches({ arcs, decisionGroups }: Network): Switch[] {
  const groups = decisionGroups.map((group) => ({
    arcs: [...new Set(group.decisions.flatMap(({ orders }) => orders.map(({ arc }) => arc)))],
    group,
  }));
  const grouped = new Set(groups.flatMap((group) => group.arcs));
  const isAlone = (arc: number): boolean =>
    !grouped.has(arc) && ["valve", "controlValve", "station"].includes(arcs[arc].kind);
  return [...groups, ...[...arcs.keys()].filter(isAlone).map((arc) => ({ arcs: [arc] }))];
}

/**
 * Changes of one switch that are worth a try, the best first: back to the setting that served the rest of the cell,
 * or else to fewer running machines, whose ranges are narrow, or to fewer flows that the policy must share out.
 */
export function changesOf(
  network: Network,
  { arcs, group }: Switch,
  operation: Operation,
  earlier: Setting | undefined,
): Change[] {
  const { modes } = operation.setting;
  const isKept = earlier && arcs.every((arc) => modes[arc] === earlier.modes[arc]);
  const back = earlier && !isKept ? [arcs.map((arc): Change[number] => [arc, earlier.modes[arc]])] : [];
  const costOf = (change: Change): number => narrowness(network, change);
  const own = costOf(arcs.map((arc) => [arc, modes[arc]]));
  if (group) {
    const simpler = group.decisions
      .map((decision) => changeTo(network, decision))
      .filter((change) => !isKept && costOf(change) < own);
    return [...back, ...simpler.sort((a, b) => costOf(a) - costOf(b))];
  }
  const [arc] = arcs;
  const letters = simplerLetters(network, arc, operation, !earlier).filter((letter) => letter !== earlier?.modes[arc]);
  return [...back, ...letters.map((letter): Change => [[arc, letter]])];
}

/** The modes in which an element may serve more nominations. The first setting also opens what may help. */
function simplerLetters({ arcs }: Network, arc: number, operation: Operation, isFirst: boolean): string[] {
  const { setting, choices, plainCircuit } = operation;
  const element = arcs[arc];
  if (element.kind !== "controlValve" && element.kind !== "station") {
    return isFirst && closesLoop(plainCircuit, arc) ? ["o"] : [];
  }
  const isOneWay = element.flowMin >= 0;
  const isRegulator = isOneWay && element.kind === "controlValve";
  const mode = setting.modes[arc];
  if (mode === "c") return isFirst && isRegulator ? ["a"] : [];
  if (mode === "b" && plainCircuit.loopPlace[arc] >= 0) return isOneWay ? ["c"] : [];
  // Where gas can flow one way only, a control valve gains nothing in bypass but its losses, and ties two levels.
  if (mode === "b") return isFirst && isRegulator ? ["a"] : [];
  const isNarrow = "machinery" in element || choices.includes(arc) || (!isOneWay && element.kind === "controlValve");
  return !isNarrow ? [] : element.hasBypass ? ["b", "c"] : ["c"];
}

/**
 * The donor's modes for all switches around a node: those that touch its passive part in either setting. What suits one
 * region seldom depends on the others, and single switches may not lead there.
 */
export function graftOf(network: Network, own: Operation, donor: Operation, node: number): Change {
  const touches = (arc: number): boolean =>
    [own, donor].some(({ plainCircuit: { partOf, laws } }) =>
      [laws[arc].from, laws[arc].to].some((end) => partOf[end] === partOf[node]),
    );
  return switchesOf(network)
    .flatMap(({ arcs }) => (arcs.some(touches) ? arcs : []))
    .filter((arc) => own.setting.modes[arc] !== donor.setting.modes[arc])
    .map((arc) => [arc, donor.setting.modes[arc]]);
}

/**
 * The plainest way to run the elements that are switched alone: those that carry gas both ways in bypass, and the other
 * control valves active. `opens` says whether closed ones of the first kind take part.
 */
export function plainModes(network: Network, { setting: { modes } }: Operation, opens: boolean): Change {
  return switchesOf(network).flatMap(({ arcs: [arc], group }): Change => {
    const element = network.arcs[arc];
    if (group || !("hasBypass" in element)) return [];
    if (element.flowMin >= 0) return element.kind === "controlValve" && modes[arc] === "b" ? [[arc, "a"]] : [];
    return element.hasBypass && (modes[arc] === "a" || (opens && modes[arc] === "c")) ? [[arc, "b"]] : [];
  });
}

/** Closes the active control valves that gas can go round. */
export function withoutShortCuts(network: Network, { plainCircuit: { roles, partOf } }: Operation): Change {
  return switchesOf(network).flatMap(({ arcs: [arc], group }): Change => {
    const { kind, from, to } = network.arcs[arc];
    return !group && kind === "controlValve" && roles[arc] === "active" && partOf[from] === partOf[to]
      ? [[arc, "c"]]
      : [];
  });
}

/** The other modes of each switch that has a part in a setback, and of those on the same loops as its element. */
export function changesAgainst(
  network: Network,
  { setting: { modes }, plainCircuit }: Operation,
  { arcs, through, junction }: Setback,
): Change[] {
  const focus = new Set([...arcs, ...(through ?? [])]);
  const { laws, partOf } = plainCircuit;
  for (let arc = 0; junction !== undefined && arc < laws.length; arc++) {
    if (closesLoop(plainCircuit, arc) && partOf[laws[arc].from] === partOf[junction]) focus.add(arc);
  }
  const mesh = plainCircuit.meshes.find((own) => own.arcs.includes(arcs[0]));
  const strand = mesh?.strandOf[plainCircuit.loopPlace[arcs[0]]];
  for (const arc of mesh?.arcs.filter((_, place) => mesh.strandOf[place] === strand) ?? []) focus.add(arc);
  const distance = (change: Change): number => change.filter(([arc, letter]) => modes[arc] !== letter).length;
  return switchesOf(network).flatMap(({ arcs: own, group }) => {
    if (!own.some((arc) => focus.has(arc))) return [];
    const element = network.arcs[own[0]];
    const letters = !("hasBypass" in element) ? "oc" : element.hasBypass ? "bca" : "ca";
    const changes =
      group?.decisions.map((decision) => changeTo(network, decision)) ??
      [...letters].map((letter): Change => [[own[0], letter]]);
    return changes
      .filter((change) => distance(change) > 0)
      .sort((a, b) => narrowness(network, a) + distance(a) - narrowness(network, b) - distance(b))
      .slice(0, DIVISION.changesASwitch);
  });
}
