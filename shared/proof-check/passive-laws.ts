import { pressureAfterDrag, pressureBeforeDrag } from "../network/laws.ts";
import type { Arc, Network } from "../network/network.ts";
import { type Range, SLACK } from "./form.ts";

/** What the bounds need of an arc. All kinds have the same fields, which makes loops over them several times faster. */
export interface Law extends Pick<Arc, "kind" | "from" | "to" | "flowMin" | "flowMax"> {
  /** Of a pipe, and otherwise 1 and 0. */
  lift: number;
  resistance: number;
  /** Of the two kinds of resistor, and otherwise 0. */
  drag: number;
  loss: number;
}

export function lawsOf({ arcs }: Network): Law[] {
  return arcs.map((arc) => ({
    kind: arc.kind,
    from: arc.from,
    to: arc.to,
    flowMin: arc.flowMin,
    flowMax: arc.flowMax,
    lift: arc.kind === "pipe" ? arc.lift : 1,
    resistance: arc.kind === "pipe" ? arc.resistance : 0,
    drag: arc.kind === "dragResistor" ? arc.drag : 0,
    loss: arc.kind === "fixedResistor" ? arc.loss : 0,
  }));
}

/** The limits on the pressure of each junction, in bar. */
export interface Limits {
  min: number[];
  max: number[];
}

/**
 * p² at the far end of a passive arc, from p² at the near end and the flow from near to far. It rises with the one
 * and falls with the other. It is negative where the pressure runs out.
 */
export function across(arc: Law, forward: boolean, squared: number, flow: number): number {
  if (arc.kind === "pipe") {
    const loss = arc.resistance * flow * Math.abs(flow);
    return forward ? arc.lift * squared - loss : (squared - loss) / arc.lift;
  }
  if (squared < 0) return squared;
  const near = Math.sqrt(squared);
  let far = Number.NaN;
  if (arc.kind === "dragResistor") far = (flow > 0 ? pressureAfterDrag : pressureBeforeDrag)(arc.drag, near, flow);
  if (arc.kind === "fixedResistor") far = near - Math.sign(flow) * arc.loss;
  return far * Math.abs(far);
}

/** A fixed loss may be taken either way at no flow. So a flow that at most touches 0 keeps the sign of its others. */
export function signedFlows(arc: Law, flows: Range): Range {
  if (arc.kind !== "fixedResistor") return flows;
  const [backward, forward] = [!(flows[0] >= -SLACK.flow), !(flows[1] <= SLACK.flow)];
  return [backward ? -1 : forward ? 1 : 0, forward ? 1 : backward ? -1 : 0];
}

/** The potential drops along an arc of a mesh by resistance · q|q|, plus a rest that depends on the pressures. */
export function resistanceOf(arc: Law, scale: Float64Array): number {
  if (arc.kind === "pipe") return scale[arc.to] * arc.resistance;
  return arc.kind === "dragResistor" ? 2 * scale[arc.to] * arc.drag : 0;
}

/**
 * The range of an arc's drop in potential less slope · q, while the pressures at its ends keep their limits.
 * A resistor's ends have the same scale, since the tree takes resistors before pipes.
 */
export function errorOf(
  arc: Law,
  { scale, junction }: { scale: Float64Array; junction: Int32Array },
  { min, max }: Limits,
  slope: number,
  flows: Range,
): Range {
  const low = flows[0];
  const high = flows[1];
  const from = junction[arc.from];
  const to = junction[arc.to];
  const own = scale[arc.to];
  if (arc.kind === "fixedResistor") {
    const [least, most] = [min, max].map((limit) => own * arc.loss * (limit[from] + limit[to]));
    const forward: Range = [least - slope * high, most - slope * Math.max(low, 0)];
    const backward: Range = [-most - slope * Math.min(high, 0), -least - slope * low];
    if (low >= 0 || high <= 0) return low >= 0 ? forward : backward;
    return [Math.min(forward[0], backward[0]), Math.max(forward[1], backward[1])];
  }
  // The range of resistance · q|q| − slope · q.
  const resistance = resistanceOf(arc, scale);
  const turn = resistance > 0 ? slope / (2 * resistance) : 0;
  const atLow = low * (resistance * Math.abs(low) - slope);
  const atHigh = high * (resistance * Math.abs(high) - slope);
  const least = Math.min(atLow, atHigh, low < turn && turn < high ? (-slope * turn) / 2 : Infinity);
  const most = Math.max(atLow, atHigh, low < -turn && -turn < high ? (slope * turn) / 2 : -Infinity);
  if (arc.kind === "pipe") {
    const mismatch = scale[arc.from] - own * arc.lift;
    const one = mismatch * min[from] * min[from];
    const other = mismatch * max[from] * max[from];
    return [least + Math.min(one, other), most + Math.max(one, other)];
  }
  return [least - own * shortOfDrag(arc, high, min[from]), most + own * shortOfDrag(arc, -low, min[to])];
}

/** p_in² − p_out² = drag q² (2 − drag q² / p_in²), and the last term is at most 1 while p_out ≥ 0. */
function shortOfDrag({ drag }: Law, flow: number, upstream: number): number {
  return flow > 0 && drag > 0 ? drag * flow ** 2 * Math.min(1, (drag * flow ** 2) / upstream ** 2) : 0;
}
