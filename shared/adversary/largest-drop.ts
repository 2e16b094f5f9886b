import type { Direction } from "../booking/direction.ts";
import { type EstimatedState, estimateState } from "../hydraulics/estimate/margin.ts";
import type { Nomination } from "../network/nomination.ts";
import { copyFloats } from "../numerics/float-slab.ts";
import { withRecourse } from "./recourse.ts";
import type { ScenarioSearch } from "./scenario-search.ts";
import type { StressTest } from "./stress-test.ts";
import { LINEARISATIONS } from "./tuning.ts";

/** A nomination's loads, its flows once the operator has answered, and the drop of p² between a test's nodes. */
interface Candidate {
  loads: number[];
  flows: Float64Array;
  drop: number;
}

/** The optima of some directions, the one with the largest drop between the test's nodes first. */
export function dropCandidates(
  search: ScenarioSearch,
  { args: [from, to], mustUse }: StressTest,
  directions: Direction[],
): Candidate[] {
  const { estimate, booking, hasInterruptible } = search.booked;
  const weights = hasInterruptible ? search.booked.dropWeights(from, to) : undefined;
  const found: Candidate[] = [];
  for (const direction of directions) {
    const loads = search.bestOwingAll(direction, mustUse);
    if (!loads) continue;
    const flows = search.flowsOf(weights ? withRecourse(booking, weights, loads) : loads);
    found.push({ loads, flows, drop: estimate.drop(flows, from, to) });
  }
  return found.sort((a, b) => b.drop - a.drop);
}

/**
 * Raises the drop between a test's two nodes: linearise the physics at the flows, go to the optimum of that
 * direction, and repeat while the drop grows. The largest comes first. The operator's answer to one pair of limits may
 * break another, so the other shortfalls that the directions lead to follow it.
 */
export function maximizeDrop(search: ScenarioSearch, test: StressTest, directions: Direction[]): number[][] {
  const { booked } = search;
  const [from, to] = test.args;
  if (!booked.meshed && booked.booking.binaries.length === 0 && directions.length === 1) {
    // On a tree, the first direction has the most flow in every arc of the path at once.
    const loads = search.bestOwingAll(directions[0], test.mustUse);
    return loads ? [loads] : [];
  }
  const found = dropCandidates(search, test, directions);
  for (let step = 0; step < LINEARISATIONS && found.length > 0; step++) {
    const weights = booked.dropWeights(from, to, found[0].flows);
    const [next] = dropCandidates(search, test, booked.directions(weights));
    if (!next || next.drop <= found[0].drop) break;
    found[0] = next;
  }
  // The drops are those before any swap, so with one the largest need not be the hardest.
  return found.slice(0, booked.large && booked.swaps.length === 0 ? 1 : undefined).map(({ loads }) => loads);
}

/** Finds, among some nominations, the pair of limits with the least to spare, and raises its drop from there. */
export function worsenTightest(
  search: ScenarioSearch,
  nominations: Nomination[],
): { test: StressTest; loads: number[] } | undefined {
  const { booked } = search;
  const { estimate, fixedParts } = booked;
  let tightest: { args: number[]; flows: Float64Array } | undefined;
  let leastMargin = Infinity;
  for (const nomination of nominations) {
    const state = estimateState(estimate, nomination);
    const worst = worstOff(state, fixedParts, leastMargin);
    if (worst < 0) continue;
    leastMargin = state.pressures[worst] - state.minima[worst];
    tightest = { args: [state.sources[worst], worst], flows: copyFloats(state.flows) };
  }
  if (!tightest) return undefined;
  const { args, flows } = tightest;
  const test: StressTest = { kind: "drop", args, mustUse: [] };
  const weights = booked.dropWeights(args[0], args[1], flows);
  const [loads] = maximizeDrop(search, test, booked.directions(weights));
  return loads && { test, loads };
}

/** The node with the least margin below `ceiling` among those whose drop the adversary can change, or −1. */
function worstOff({ pressures, minima, sources }: EstimatedState, fixedParts: Int32Array, ceiling: number): number {
  let worst = -1;
  for (let node = 0, least = ceiling; node < minima.length; node++) {
    const margin = pressures[node] - minima[node];
    if (!(margin < least) || fixedParts[sources[node]] === fixedParts[node]) continue;
    least = margin;
    worst = node;
  }
  return worst;
}
