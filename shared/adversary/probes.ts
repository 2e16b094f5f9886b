import { createRandom } from "../numerics/keyed-random.ts";
import { logUniform } from "./apply-between.ts";
import { pairsAcross, testAtCut } from "./cut-tests.ts";
import { distinctPairs, type LimitPair, limitsOf, testOf, tightestPairs } from "./limit-pairs.ts";
import type { ScenarioSearch } from "./scenario-search.ts";
import type { StressTest } from "./stress-test.ts";
import { EARLY_PROBES, PROBES, PROBES_ON_LARGE_MESH, TESTS_A_NOMINATION, TRICKLE } from "./tuning.ts";

/** Keeps these random numbers apart from those of the loads and of the random directions. */
const STREAM = 0x9a95;

/**
 * Stress tests between the vertices that are drawn afresh for each scenario. A gap that many scenarios share thus
 * meets thousands of probes, and the one that finds it is then tried on all of them.
 */
export function* probes(search: ScenarioSearch, seed: number, classIndex: number): Generator<StressTest> {
  const { booked, index } = search;
  const { liveCuts, booking, large } = booked;
  const random = createRandom(STREAM, seed, classIndex, index);
  const pick = <T>(items: T[]): T | undefined => items[Math.floor(random() * items.length)];
  const pickEarly = <T>(items: T[]): T | undefined => items[Math.floor(random() ** 3 * items.length)];
  const knownPairs = new Map<number, LimitPair[]>();
  const pairsAt = (cut: number): LimitPair[] => {
    const pairs =
      knownPairs.get(cut) ??
      (cut < 0
        ? distinctPairs(
            booked,
            tightestPairs(booked, search.envelope, limitsOf(search), "best", { ceiling: 0 }),
            Infinity,
          )
        : pairsAcross(search, cut, Infinity));
    knownPairs.set(cut, pairs);
    return pairs;
  };
  /** Most cuts of a real network are valves, and most gaps are at its stations. */
  const pickCut = (): number =>
    pick(random() < 0.5 && booked.workingCuts.length > 0 ? booked.workingCuts : liveCuts) ?? -1;

  function draw(): StressTest {
    const cut = random() < 0.85 ? pickCut() : -1;
    const pair = random() < 0.85 ? pickEarly(pairsAt(cut)) : undefined;
    const ownSeed = 1 + Math.floor(random() * 2 ** 31);
    const shortfall = booked.hasInterruptible ? Math.floor(random() * 8) : 0;
    const kind = cut < 0 ? 1 : random();
    if (kind < 0.35 && pair) return testAtCut("edge", cut, random() < 0.5 ? -1 : 1, pair, shortfall, ownSeed);
    if (kind < 0.7) return testAtCut("flow", cut, drawFlow(search.flowRange(cut), random), pair, shortfall, ownSeed);
    const { args, mustUse } = pair ? testOf(pair) : { args: [0, 0], mustUse: [] };
    return { kind: "blend", args: [random() < 0.5 ? cut : -1, ...args, ownSeed], mustUse };
  }

  const count = large ? PROBES_ON_LARGE_MESH : PROBES + Math.floor(EARLY_PROBES / (1 + index));
  const goal = search.tried.length + count;
  for (let left = TESTS_A_NOMINATION * count; left > 0 && search.tried.length < goal; left--) {
    const test = draw();
    // A direction alone seldom puts a position with a large minimum to use beside the others.
    const holding = random() < 0.25 ? pick(booking.binaries) : undefined;
    const site = holding === undefined ? undefined : pick(booking.unsettled[holding].sites);
    yield site === undefined || test.mustUse.includes(site) ? test : { ...test, mustUse: [...test.mustUse, site] };
  }
}

/** Anywhere in the range, but more often small, where a gap may be a tiny share of it. */
function drawFlow([least, most]: [number, number], random: () => number): number {
  const anywhere = least + random() * (most - least);
  if (random() < 0.75 || Math.abs(anywhere) <= TRICKLE) return anywhere;
  const smallest = Math.max(TRICKLE, least, -most);
  return Math.sign(anywhere) * logUniform(random, [smallest, Math.abs(anywhere)]);
}
