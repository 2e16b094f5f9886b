import { estimateState, leastMargin } from "../hydraulics/estimate/margin.ts";
import { flowBreaches } from "./flow-tests.ts";
import { keyOf, limitsOf, testOf, tightestPairs } from "./limit-pairs.ts";
import type { ScenarioSearch } from "./scenario-search.ts";
import type { StressTest } from "./stress-test.ts";
import { CLEAR_BREACH } from "./tuning.ts";

/**
 * On a passive tree a nomination fails only by one flow limit, or by one maximum and one minimum of pressure. The
 * envelope bounds every such pair from the safe side, so the pairs that it leaves in doubt are all there is to try.
 */
export function* searchTree(search: ScenarioSearch): Generator<StressTest> {
  const { booked, envelope, tried } = search;
  yield* flowBreaches(search);
  const { minima, maxima } = limitsOf(search);
  const asked = new Set<number | string>();
  let sources = maxima;
  let [tightest] = tightestPairs(booked, envelope, { minima, maxima }, "best");
  if (tightest && tightest.margin >= 0) yield testOf(tightest);
  while (tightest && tightest.margin < 0) {
    const { maximum } = tightest;
    for (const pair of tightestPairs(booked, envelope, { minima, maxima: [maximum] }, "best", { ceiling: 0 })) {
      const key = keyOf(booked, pair);
      if (asked.has(key)) continue;
      asked.add(key);
      const before = tried.length;
      yield testOf(pair);
      const margins = tried.slice(before).map((nomination) => leastMargin(estimateState(booked.estimate, nomination)));
      if (margins.some((margin) => margin < -CLEAR_BREACH)) return;
    }
    sources = sources.filter((limit) => limit !== maximum);
    [tightest] = tightestPairs(booked, envelope, { minima, maxima: sources }, "best", { ceiling: 0 });
  }
}
