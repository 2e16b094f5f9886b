import type { Cell } from "../proof-check/cell.ts";
import type { Circuit, Mesh } from "../proof-check/circuit.ts";
import { type Form, type Range, zeros } from "../proof-check/form.ts";
import { LinearMesh } from "../proof-check/linear-mesh.ts";
import { type Limits, resistanceOf } from "../proof-check/passive-laws.ts";
import { MESH } from "./tuning.ts";

export interface Enclosure {
  linear: LinearMesh;
  flows: Range[];
  /** Whether flows within these ranges lead to flows within them again. */
  isClosed: boolean;
}

/** The slope of the line that lies nearest to each arc's law. */
function slopesFor(
  { laws, scale, roles, junction }: Circuit,
  { arcs }: Mesh,
  { min, max }: Limits,
  flows: Range[],
): number[] {
  const slopes = zeros(arcs.length);
  let steepest = 0;
  for (let k = 0; k < arcs.length; k++) {
    const arc = laws[arcs[k]];
    const low = flows[k][0];
    const high = flows[k][1];
    const most = Math.max(-low, high, MESH.leastFlow);
    if (arc.kind === "fixedResistor") {
      const pressures = [junction[arc.from], junction[arc.to]].reduce((sum, end) => sum + min[end] + max[end], 0);
      slopes[k] = low < 0 && high > 0 ? (scale[arc.to] * arc.loss * pressures) / (MESH.steeper * most) : 0;
    } else if (low >= 0 || high <= 0) slopes[k] = resistanceOf(arc, scale) * Math.max(Math.abs(low + high), most);
    else {
      const back = Math.min(-low, high, (Math.SQRT2 - 1) * most);
      slopes[k] = (MESH.steeper * resistanceOf(arc, scale) * (most * most + back * back)) / (most + back);
    }
    steepest = Math.max(steepest, slopes[k]);
  }
  const floor = MESH.leastSlope * (steepest || 1);
  for (let k = 0; k < arcs.length; k++) slopes[k] = roles[arcs[k]] === "tie" ? 0 : Math.max(slopes[k], floor);
  return slopes;
}

/** How far two lists of slopes differ, as a share of the drops that they stand for. */
function change(old: number[], fresh: number[], flows: Range[]): number {
  let moved = 0;
  let total = 0;
  for (let k = 0; k < flows.length; k++) {
    const flow = Math.max(-flows[k][0], flows[k][1], MESH.leastFlow);
    moved += Math.abs(fresh[k] - old[k]) * flow;
    total += fresh[k] * flow;
  }
  return moved / total;
}

/** Widens the ranges until they lead into themselves, and then narrows them a few times. */
function close(step: (flows: Range[]) => Range[], start: Range[], narrowings: number): Range[] | undefined {
  // The line of an arc with next to no flow fits a range of the least flow, and only such a range leads into itself.
  const { leastFlow } = MESH;
  let flows = start.map((own): Range => (Math.max(-own[0], own[1]) < leastFlow ? [-leastFlow, leastFlow] : own));
  for (let count = 0; count < MESH.widenings; count++) {
    const before = flows;
    let next = step(before);
    if (next.every((own, k) => own[0] >= before[k][0] && own[1] <= before[k][1])) {
      for (let left = narrowings; left > 0; left--) next = step(next);
      return next;
    }
    const widening = MESH.firstWidening * 2 ** count;
    flows = next.map((own, k) => {
      const beyond = Math.max(0, before[k][0] - own[0], own[1] - before[k][1]);
      const more = beyond + widening * (own[1] - own[0]) + MESH.padding;
      return [Math.min(own[0] - more, before[k][0]), Math.max(own[1] + more, before[k][1])];
    });
  }
  return undefined;
}

/** Ranges for a mesh's flows over a cell. For a cell that is one point, this is Newton's method. */
export function encloseMesh(
  cell: Cell,
  circuit: Circuit,
  mesh: Mesh,
  treeFlows: Form[],
  limits: Limits,
  start: Range[],
): Enclosure {
  const isPoint = cell.low.length === 0;
  const rangesOf = ({ flows, slopes }: LinearMesh): Range[] =>
    flows.map((flow, k) => (slopes[k] === 0 ? [0, 0] : cell.range(flow)));
  const isFixed = mesh.arcs.map((arc) => circuit.laws[arc].kind === "fixedResistor");
  let flows = mesh.arcs.map((arc) => start[arc]);
  if (!flows.every((range) => range)) {
    // Pipes in parallel share a flow as straight lines with the roots of their resistances would.
    const unit = isFixed.map((fixed): Range => (fixed ? [-MESH.usualFlow, MESH.usualFlow] : [1, 1]));
    flows = rangesOf(new LinearMesh(circuit, mesh, treeFlows, slopesFor(circuit, mesh, limits, unit).map(Math.sqrt)));
  }
  // A step from a flat line can lead anywhere, and Newton's method would take long to come back.
  const most = 2 * flows.reduce<number>((greatest, own) => Math.max(greatest, -own[0], own[1]), MESH.usualFlow);
  const tamed = (flow: number): number => Math.min(Math.max(flow, -most), most);
  flows = flows.map((own, k) => (isFixed[k] && !start[mesh.arcs[k]] ? [-most, most] : own));
  let slopes = slopesFor(circuit, mesh, limits, flows);
  for (let left: number = isPoint ? MESH.newtonSteps : MESH.rounds; ; left--) {
    const linear = new LinearMesh(circuit, mesh, treeFlows, slopes);
    const ranges = rangesOf(linear);
    const step = (own: Range[]): Range[] =>
      linear
        .errorFlows(linear.errors(limits, own))
        .map((error, k) => [ranges[k][0] + error[0] - MESH.padding, ranges[k][1] + error[1] + MESH.padding]);
    const before = flows;
    flows = step(flows).map((own, k) => {
      const low = own[0];
      const high = own[1];
      // A fixed loss that turns the flow round each time holds it at 0, which only a range around 0 can show.
      const turns = isFixed[k] && low * before[k][0] < 0 && high * before[k][1] < 0;
      return turns
        ? [tamed(Math.min(low, before[k][0])), tamed(Math.max(high, before[k][1]))]
        : [tamed(low), tamed(high)];
    });
    slopes = slopesFor(circuit, mesh, limits, flows);
    const moved = change(linear.slopes, slopes, flows);
    const closed =
      moved < (isPoint ? MESH.settledPoint : MESH.settled) || left === 0
        ? close(step, flows, isPoint ? 1 : MESH.narrowings)
        : undefined;
    if (closed || left === 0 || Number.isNaN(moved)) return { linear, flows: closed ?? flows, isClosed: !!closed };
  }
}
