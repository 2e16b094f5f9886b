// Every test here is written so that it must come out true for a policy to pass: NaN then fails it.

import { innerInletPressure, innerOutletPressure } from "../network/laws.ts";
import type { ControlValve, Station } from "../network/network.ts";
import type { PressureBound } from "../network/nomination.ts";
import { bundleTotals } from "./bundles.ts";
import type { Cell } from "./cell.ts";
import type { Circuit } from "./circuit.ts";
import { Drops } from "./drops.ts";
import { checkDecisions, checkFlows, checkMoves, checkSupplies, EXACT, type Flow } from "./flow-limits.ts";
import { type Form, isWithin, type Range, SLACK, zeros } from "./form.ts";
import { LinearMesh } from "./linear-mesh.ts";
import { type Duties, keepsStationLimits, machinesRun } from "./machines.ts";
import type { Limits } from "./passive-laws.ts";
import type { Policy } from "./proof.ts";
import { Reach } from "./reach.ts";
import { treeFlows } from "./tree-flows.ts";

/** The first rule that the policy may break somewhere in the cell, or undefined if it carries all its nominations. */
export function checkPolicy(cell: Cell, circuit: Circuit, policy: Policy): string | undefined {
  const { network, meshes } = circuit;
  const misfit = checkShape(cell, circuit, policy);
  if (misfit) return misfit;
  const tree = treeFlows(cell.space, circuit, policy.heldFlows, policy.moves);
  const flows = tree.flows.map((form): Flow => ({ form, error: EXACT }));
  const limits = limitsOf(cell, circuit, policy.moves, policy.pressures);
  const drops: Drops[] = [];
  for (const [m, guess] of policy.meshes.entries()) {
    const linear = new LinearMesh(circuit, meshes[m], tree.flows, guess.slopes);
    const errors = linear.errorFlows(linear.errors(limits, guess.flows));
    const totals = bundleTotals(circuit, meshes[m], tree.flows);
    for (const [k, a] of meshes[m].arcs.entries()) {
      flows[a] = { form: linear.flows[k], error: errors[k], total: totals.get(a) };
      if (circuit.roles[a] === "tie") continue;
      const [low, high] = cell.range(linear.flows[k]);
      const isKept = low + errors[k][0] >= guess.flows[k][0] && high + errors[k][1] <= guess.flows[k][1];
      if (!(isKept && guess.flows[k][0] <= guess.flows[k][1])) return `the flow in ${network.arcs[a].id}`;
    }
    drops.push(new Drops(cell, linear, limits, guess.flows));
    for (const [from, to] of guess.pairs) drops[m].sharpen(from, to);
  }
  const flaw =
    checkMoves(cell, policy.moves) ??
    checkSupplies(cell, tree) ??
    checkFlows(cell, circuit, flows) ??
    checkDecisions(cell, policy.modes, flows);
  if (flaw) return flaw.limit;
  const ranges = flowRanges(cell, circuit, tree.flows);
  const reach = new Reach({ circuit, flows: ranges, drops }, 1);
  for (const part of circuit.parts) {
    reach.spread(part, limits.max);
    const low = part.find((node) => !(reach.pressureAt(node) >= limits.min[node] - SLACK.pressure));
    if (low !== undefined) return `the pressure at ${network.nodes[low].id}`;
  }
  return network.arcs.find((_, a) => !elementHolds(cell, circuit, policy, limits, a, ranges[a]))?.id;
}

function checkShape({ space }: Cell, circuit: Circuit, policy: Policy): string | undefined {
  const fits = ({ slopes }: Form): boolean => !slopes || slopes.length === space.free.length;
  const isWhole =
    policy.heldFlows.length === circuit.held.length &&
    policy.moves.length === space.claim.moves.length &&
    [...policy.heldFlows, ...policy.moves].every(fits) &&
    policy.pressures.every(({ min, max }) => min <= max) &&
    policy.meshes.length === circuit.meshes.length &&
    circuit.meshes.every(({ arcs, junctions }, m) => {
      const { slopes, flows, pairs } = policy.meshes[m];
      const isSloped = arcs.every((a, k) => (circuit.roles[a] === "tie" ? slopes[k] === 0 : slopes[k] > 0));
      const isPlace = (place: number): boolean => junctions[place] !== undefined;
      return isSloped && slopes.length === arcs.length && flows.length === arcs.length && pairs.flat().every(isPlace);
    });
  return isWhole ? undefined : "a policy that does not fit its modes";
}

/** The network's limits, those that any load or move in the cell may bring, and `more`. */
export function limitsOf(cell: Cell, { network, junction }: Circuit, moves: Form[], more: PressureBound[]): Limits {
  const { claim, loads } = cell.space;
  const { nodes } = network;
  const limits = { min: zeros(nodes.length), max: zeros(nodes.length).fill(Infinity) };
  const keep = (node: number, min: number, max: number): void => {
    limits.min[junction[node]] = Math.max(limits.min[junction[node]], min);
    limits.max[junction[node]] = Math.min(limits.max[junction[node]], max);
  };
  for (let node = 0; node < nodes.length; node++) keep(node, nodes[node].pressureMin, nodes[node].pressureMax);
  const forms = [...loads, ...moves];
  [...claim.loads, ...claim.moves].forEach(({ pressures }, k) => {
    if (pressures.length === 0 || cell.roughRange(forms[k])[1] <= 0) return;
    for (const { node, min, max } of pressures) keep(node, min, max);
  });
  for (const { node, min, max } of more) keep(node, min, max);
  return limits;
}

/** By arc: the range of the flow in each active element, and in each passive arc that is in no mesh. */
export function flowRanges(cell: Cell, { roles, loopPlace }: Circuit, flows: Form[]): Range[] {
  return roles.map((role, a) =>
    role === "active" || (role === "passive" && loopPlace[a] < 0) ? cell.range(flows[a]) : EXACT,
  );
}

/** What an active element may be asked to do, while the pressures at its ends stay within `from` and `to`. */
export function dutiesOf(arc: ControlValve | Station, flows: Range, from: Range, to: Range): Duties {
  const [least, most] = [Math.max(0, flows[0]), Math.max(0, flows[1])];
  return [
    [least, most],
    [innerInletPressure(arc.inletLoss, from[0], most), innerInletPressure(arc.inletLoss, from[1], least)],
    [innerOutletPressure(arc.outletLoss, to[0], least), innerOutletPressure(arc.outletLoss, to[1], most)],
  ];
}

function elementHolds(cell: Cell, circuit: Circuit, policy: Policy, limits: Limits, a: number, flow: Range): boolean {
  const { network, junction, roles } = circuit;
  const arc = network.arcs[a];
  if (roles[a] === "tie" || roles[a] === "passive") return true;
  const [from, to] = [arc.from, arc.to].map((end): Range => [limits.min[junction[end]], limits.max[junction[end]]]);
  const holds = (range: Range, min: number, max: number): boolean => isWithin(range, min, max, SLACK.pressure);
  if (arc.kind === "valve") {
    const difference: Range = [from[0] - to[1], from[1] - to[0]];
    return junction[arc.from] === junction[arc.to] || holds(difference, -arc.differentialMax, arc.differentialMax);
  }
  if (arc.kind !== "controlValve" && arc.kind !== "station") return false;
  if (roles[a] === "closed") return true;
  const duties = dutiesOf(arc, flow, from, to);
  const [, inlet, outlet] = duties;
  const reduction: Range = [inlet[0] - outlet[1], inlet[1] - outlet[0]];
  if (!holds(inlet, arc.pressureInMin, Infinity) || !holds(outlet, 0, arc.pressureOutMax)) return false;
  if (arc.kind === "controlValve") return holds(reduction, arc.differentialMin, arc.differentialMax);
  if (!holds(reduction, -Infinity, 0)) return false;
  if (!arc.machinery) return !arc.limits || keepsStationLimits(network.gas, arc.limits, duties);
  const station = policy.stations.find((own) => own.arc === a);
  if (!station || !isWithin(flow, station.flow[0], station.flow[1], SLACK.flow)) return false;
  const { ambientsCelsius } = cell.space.claim;
  return machinesRun(network.gas, arc.machinery, station, ambientsCelsius, dutiesOf(arc, station.flow, from, to));
}
