import type { Operation } from "../hydraulics/estimate/pressure.ts";
import { type FlowRanges, highestPressures } from "../hydraulics/estimate/reach.ts";
import { newFloats, newIntegers } from "../numerics/float-slab.ts";
import { inRisingOrder } from "../numerics/rising-order.ts";
import { onceEach } from "../store/memo.ts";
import type { BookedNetwork, Limit, Limits } from "./booked-network.ts";
import { type LimitTable, matcherOf } from "./limit-matcher.ts";
import type { ScenarioSearch } from "./scenario-search.ts";
import type { StressTest } from "./stress-test.ts";

/** A maximum that may keep another node, or its own, from a minimum. */
export interface LimitPair {
  maximum: Limit;
  minimum: Limit;
  /** Bar to spare at the minimum. */
  margin: number;
}

/** Every limit that some nomination of the scenario may bring. */
export function limitsOf(search: ScenarioSearch): Limits {
  search.knownLimits ??= findLimits(search);
  return search.knownLimits;
}

function findLimits({ booked, nominator }: ScenarioSearch): Limits {
  const { network, booking, pressureSites, ownMaxima, ownMinima } = booked;
  const maxima: Limit[] = [];
  const minima: Limit[] = [];
  const add = (node: number, min: number, max: number, site?: number): void => {
    if (max < network.nodes[node].pressureMax) maxima.push({ node, bar: max, site });
    if (min > network.nodes[node].pressureMin) minima.push({ node, bar: min, site });
  };
  for (const { node, min, max } of nominator.baseBounds) add(node, min, max);
  for (const site of pressureSites) {
    const { holding, node } = booking.sites[site];
    const { pressureMin = -Infinity, pressureMax = Infinity } = booking.unsettled[holding].position;
    add(node, pressureMin, pressureMax, site);
  }
  return {
    maxima: maxima.length > 0 ? ownMaxima.concat(maxima) : ownMaxima,
    minima: minima.length > 0 ? ownMinima.concat(minima) : ownMinima,
  };
}

/** Narrows the search for pairs. */
export interface PairFilter {
  /** Only margins below so many bar. */
  ceiling?: number;
  /** Only maxima on the near (or else the far) side of a cut and minima on the other, with its arcs open or in bypass. */
  across?: { cut: number; fromNear: boolean };
}

/**
 * For each minimum, the maximum that leaves it least. The tightest come first, and of those that lead to the same
 * nominations it may leave out all but the tightest. Most callers want a few, so the pairs are made as they are read.
 */
export function* tightestPairs(
  booked: BookedNetwork,
  flows: FlowRanges,
  { maxima, minima }: Limits,
  operation: Operation,
  { ceiling = Infinity, across }: PairFilter = {},
): Generator<LimitPair> {
  const matcher = matcherOf(booked.estimate);
  matcher.takeSides(across && booked.sharesOf(across.cut), across?.fromNear);
  const tied = across && booked.cuts[across.cut].arcs;
  const reach = highestPressures(booked.estimate, flows, matcher.takeMaxima(tableOf(maxima)), operation, tied);
  const { margins, minimumAt, maximumAt } = matcher.match(tableOf(minima), reach, booked.fixedParts, ceiling);
  const [places, keys] = [newIntegers(margins.length), newFloats(margins.length)];
  for (let place = 0; place < places.length; place++) places[place] = place;
  keys.set(margins);
  for (const place of inRisingOrder(places, keys)) {
    yield { maximum: maxima[maximumAt[place]], minimum: minima[minimumAt[place]], margin: margins[place] };
  }
}

const tableOf = onceEach((limits: Limit[]): LimitTable => {
  const table = {
    nodes: newIntegers(limits.length),
    bars: newFloats(limits.length),
    isOwed: newIntegers(limits.length),
  };
  limits.forEach(({ node, bar, site }, index) => {
    table.nodes[index] = node;
    table.bars[index] = bar;
    table.isOwed[index] = Number(site !== undefined);
  });
  return table;
});

export function testOf({ maximum, minimum }: LimitPair): StressTest {
  const mustUse = [...new Set([maximum.site, minimum.site])].filter((site) => site !== undefined);
  return { kind: "drop", args: [maximum.node, minimum.node], mustUse };
}

/** Equal for pairs that lead to the same nominations. */
export function keyOf({ fixedParts }: BookedNetwork, { maximum, minimum }: LimitPair): number | string {
  const from = fixedParts[maximum.node];
  const to = fixedParts[minimum.node];
  const parts = from === to ? -1 : from * fixedParts.length + to;
  return maximum.site === undefined && minimum.site === undefined ? parts : `${parts} ${maximum.site} ${minimum.site}`;
}

/** The first `count` pairs that lead to different nominations. */
export function distinctPairs(
  booked: BookedNetwork,
  pairs: Iterable<LimitPair>,
  count: number,
  counts: (pair: LimitPair) => boolean = () => true,
): LimitPair[] {
  const kept = new Map<number | string, LimitPair>();
  for (const pair of pairs) {
    const key = keyOf(booked, pair);
    if (!kept.has(key) && counts(pair)) kept.set(key, pair);
    if (kept.size >= count) break;
  }
  return [...kept.values()];
}
