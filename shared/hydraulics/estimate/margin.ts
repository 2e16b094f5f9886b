import type { Nomination } from "../../network/nomination.ts";
import { copyFloats } from "../../numerics/float-slab.ts";
import type { FlowEstimate } from "./flow-estimate.ts";
import { highestPressures, type Reach } from "./reach.ts";

/** A nomination's limits and estimated flows, with the operator's choices all used to the same share. */
export interface Loaded {
  flows: Float64Array;
  minima: Float64Array;
  maxima: Float64Array;
}

export type EstimatedState = Loaded & Reach;

/** The next estimate overwrites it. */
export function estimateState(estimate: FlowEstimate, nomination: Nomination): EstimatedState {
  return withPressures(estimate, estimateFlows(estimate, nomination));
}

export function estimateFlows(estimate: FlowEstimate, nomination: Nomination): Loaded {
  const hasBounds = nomination.pressureBounds.length > 0;
  const minima = hasBounds ? copyFloats(estimate.minima) : estimate.minima;
  const maxima = hasBounds ? copyFloats(estimate.maxima) : estimate.maxima;
  for (const { node, min, max } of nomination.pressureBounds) {
    minima[node] = Math.max(minima[node], min);
    maxima[node] = Math.min(maxima[node], max);
  }
  return { flows: estimate.flows(coveredSupply(nomination)), minima, maxima };
}

/** The `tied` arcs are open or in bypass, and all others do what is best for the pressure. */
export function withPressures(
  estimate: FlowEstimate,
  { flows, minima, maxima }: Loaded,
  tied?: readonly number[],
): EstimatedState {
  const { pressures, sources } = highestPressures(estimate, { least: flows, most: flows }, maxima, "best", tied);
  return { flows, minima, maxima, pressures, sources };
}

/** By how many bar the node that is worst off can stay above its minimum. */
export function leastMargin({ pressures, minima, maxima }: EstimatedState): number {
  let least = Infinity;
  for (let node = 0; node < minima.length; node++) {
    const margin = Math.min(pressures[node], maxima[node]) - minima[node];
    if (margin < least) least = margin;
  }
  return least;
}

function coveredSupply({ supply, choices }: Nomination): Float64Array {
  if (choices.length === 0) return supply;
  const shortfall = -supply.reduce((sum, flow) => sum + flow, 0);
  const helping = choices.filter(({ sign }) => sign * shortfall > 0);
  const useful = (max: number): number => Math.min(max, Math.abs(shortfall));
  const offered = helping.reduce((sum, { max }) => sum + useful(max), 0);
  const covered = supply.slice();
  for (const { nodes, max } of helping) {
    for (const node of nodes) covered[node] += offered > 0 ? (shortfall * useful(max)) / offered / nodes.length : 0;
  }
  return covered;
}
