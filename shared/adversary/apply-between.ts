// The stress tests that lead between the vertices. Each follows from its arguments and the scenario's loads alone.

import type { Direction } from "../booking/direction.ts";
import { copyFloats } from "../numerics/float-slab.ts";
import { createRandom } from "../numerics/keyed-random.ts";
import { blend, type Line, modeChange } from "./blend.ts";
import type { BookedNetwork } from "./booked-network.ts";
import { Frontier } from "./frontier.ts";
import type { ScenarioSearch } from "./scenario-search.ts";
import type { StressTest } from "./stress-test.ts";
import { EXCHANGES, FLOW_STEP, OVERSHOOT_BAR, SHAKE, SMALLEST_SHARE } from "./tuning.ts";

type Random = () => number;

/** A number whose logarithm is uniform. */
export function logUniform(random: Random, [least, most]: readonly [number, number]): number {
  return least * (most / least) ** random();
}

/** Random numbers of a node's own, so that a seed means the same in a class with other positions. */
function shaken({ booking }: BookedNetwork, weights: Float64Array, size: number, seed: number): Float64Array {
  const result = weights.slice();
  for (const { node } of booking.sites) result[node] = weights[node] + size * createRandom(seed, node)();
  return result;
}

/** A "flow" or an "edge" test. In a mesh the drop is linearised at the flows of a first answer. */
export function applyAtCut(search: ScenarioSearch, { kind, args, mustUse }: StressTest): number[] | undefined {
  const { booked } = search;
  const [index, target, from, to, shortfall, seed] = args;
  const random = createRandom(seed);
  const shake = seed === 0 ? 0 : logUniform(random, SHAKE);
  const overshootBar = seed === 0 ? OVERSHOOT_BAR[0] : logUniform(random, OVERSHOOT_BAR);
  const frontierWith = (flows?: Float64Array): Frontier => {
    const drop = booked.dropWeights(from, to, flows);
    const stress = shake > 0 ? shaken(booked, drop, shake, seed) : copyFloats(drop);
    return new Frontier(search, { shares: booked.sharesOf(index), stress, mustUse, shortfall });
  };
  const loadsOn = (frontier: Frontier): number[] | undefined => {
    if (kind === "flow") return frontier.at(target * FLOW_STEP);
    const landmarks = frontier.landmarks();
    if (!landmarks) return undefined;
    const [end, peak] = [landmarks[1 + target], landmarks[1]];
    const line: Line = (share) => frontier.at(end + share * (peak - end));
    return modeChange(search, line, { cut: booked.cuts[index], from, to, overshootBar });
  };
  const atRest = frontierWith();
  if (!booked.meshed || booked.large || from === to) return loadsOn(atRest);
  const near = atRest.at(kind === "flow" ? target * FLOW_STEP : (atRest.landmarks()?.[1] ?? 0));
  return near && loadsOn(frontierWith(search.flowsOf(near)));
}

/**
 * A "blend" test. It starts at a vertex, and moves part of the way to one or two others with the same positions in
 * use. Where their directions differ from the first at a few points only, that exchanges load between pairs of points.
 */
export function applyBlend(search: ScenarioSearch, { args, mustUse }: StressTest): number[] | undefined {
  const { booked, extension } = search;
  const [cut, from, to, seed] = args;
  const random = createRandom(seed);
  const below = (count: number): number => Math.floor(random() * count);
  const weights = shaken(booked, booked.dropWeights(from, to), logUniform(random, SHAKE), seed);
  const shortfall = random();
  const directionOf = (own: Float64Array): Direction => {
    const directions = booked.directions(own);
    return directions[Math.floor(shortfall * directions.length)];
  };
  const start = search.bestOwingAll(directionOf(weights), mustUse, 0);
  if (!start) return undefined;
  const region = search.regionAround(start, mustUse);
  const { sites } = booked.booking;
  const otherVertex = (): number[] => {
    const isExchange = random() < 0.5;
    const other = isExchange ? weights.slice() : shaken(booked, new Float64Array(weights.length), 1, below(2 ** 32));
    for (let left = isExchange ? 1 + below(EXCHANGES) : 0; left > 0; left--) {
      other[sites[below(sites.length)].node] = random() < 0.5 ? -1 : 3;
    }
    return region.maximize(directionOf(other)) ?? start;
  };
  const end = random() < 0.5 ? otherVertex() : blend(otherVertex(), otherVertex(), random());
  const line: Line = (share) => blend(start, end, share);
  const share = random() < 0.75 ? random() : logUniform(random, [SMALLEST_SHARE, 1]);
  const overshootBar = logUniform(random, OVERSHOOT_BAR);
  const atChange = cut < 0 ? undefined : modeChange(search, line, { cut: booked.cuts[cut], from, to, overshootBar });
  const loads = atChange ?? blend(start, end, share);
  return extension.allows(loads) ? loads : start;
}
