import type { FlowRanges } from "../hydraulics/estimate/reach.ts";
import { copyFloats } from "../numerics/float-slab.ts";
import { distinctPairs, type LimitPair, limitsOf, testOf, tightestPairs } from "./limit-pairs.ts";
import type { ScenarioSearch } from "./scenario-search.ts";
import { rotated, type StressTest } from "./stress-test.ts";
import { CUT_TESTS, CUT_TESTS_ON_LARGE_MESH, ELEMENTS_COMBINED, FLOW_STEP, PAIRS_A_CUT, TRICKLE } from "./tuning.ts";

const NO_PAIR: Pick<StressTest, "args" | "mustUse"> = { args: [0, 0], mustUse: [] };

/** A "flow" or "edge" test at a cut, with the largest drop between a pair of limits if there is one. */
export function testAtCut(
  kind: "flow" | "edge",
  cut: number,
  target: number,
  pair: LimitPair | undefined,
  shortfall = 0,
  seed = 0,
): StressTest {
  const { args, mustUse } = pair ? testOf(pair) : NO_PAIR;
  const steps = kind === "flow" ? Math.round(target / FLOW_STEP) : target;
  return { kind, args: [cut, steps, ...args, shortfall, seed], mustUse };
}

/**
 * Up to `count` pairs of limits on either side of a cut that may clash while its elements are open or in bypass, the tightest
 * first. If a flow through a single element is given, they clash at that flow.
 */
export function pairsAcross(search: ScenarioSearch, cut: number, count: number, flow?: number): LimitPair[] {
  const { booked, envelope } = search;
  const { arcs } = booked.cuts[cut];
  let flows: FlowRanges = envelope;
  if (flow !== undefined && arcs.length === 1) {
    flows = { least: copyFloats(envelope.least), most: copyFloats(envelope.most) };
    flows.least[arcs[0]] = flows.most[arcs[0]] = flow;
  }
  const pairs = [true, false].flatMap((fromNear) => {
    const found = tightestPairs(booked, flows, limitsOf(search), "best", { ceiling: 0, across: { cut, fromNear } });
    return distinctPairs(booked, found, count);
  });
  return distinctPairs(
    booked,
    pairs.sort((a, b) => a.margin - b.margin),
    count,
  );
}

/**
 * A scenario's share of the tests at the cuts. If there are more than it may have, the scenarios take turns, and only
 * then does one that repeats an earlier one's loads get any.
 */
export function* cutTests(search: ScenarioSearch, repeats: boolean): Generator<StressTest> {
  const { booked, index } = search;
  const { liveCuts } = booked;
  const budget = booked.large ? CUT_TESTS_ON_LARGE_MESH : CUT_TESTS;
  const chosen: StressTest[] = [];
  for (let turn = 0; turn < liveCuts.length && chosen.length <= budget; turn++) {
    const tests = [...testsAt(search, liveCuts[(index + turn) % liveCuts.length])];
    chosen.push(...rotated(tests, tests.length > budget ? budget * Math.floor(index / liveCuts.length) : 0));
  }
  if (!repeats || chosen.length > budget) yield* chosen.slice(0, budget);
}

/**
 * The places at a cut where a gap is likeliest to begin.
 * - Without flow the elements can close, but a trickle ties the pressures at their ends or is less than they need.
 * - A little more than some of them can carry may be too little for the next.
 * - Where a bypass just no longer does, the flow may still be too small for a machine.
 */
function* testsAt(search: ScenarioSearch, cut: number): Generator<StressTest> {
  const [least, most] = search.flowRange(cut);
  if (most - least < FLOW_STEP) return;
  const within = (flow: number): boolean => least < flow && flow < most;
  for (const shortfall of search.booked.hasInterruptible ? [0, 1] : [0]) {
    for (const flow of [TRICKLE, -TRICKLE].filter(within)) {
      for (const pair of [...pairsAcross(search, cut, PAIRS_A_CUT, flow), undefined]) {
        yield testAtCut("flow", cut, flow, pair, shortfall);
      }
    }
  }
  const pairs = pairsAcross(search, cut, PAIRS_A_CUT);
  for (const flow of flowsPastLimits(search, cut).filter(within)) yield testAtCut("flow", cut, flow, pairs[0]);
  for (const pair of pairs) for (const side of [-1, 1]) yield testAtCut("edge", cut, side, pair);
}

/** For each set of a cut's elements and either way, a trickle more than the most that it can carry. */
function flowsPastLimits({ booked }: ScenarioSearch, cut: number): number[] {
  const arcs = booked.cuts[cut].arcs.map((arc) => booked.network.arcs[arc]);
  if (arcs.length === 1) return [];
  const shares = booked.sharesOf(cut);
  return [1, -1].flatMap((way) => {
    const limits = arcs.map(({ from, flowMin, flowMax }) => (way > 0 === shares[from] > 0.5 ? flowMax : -flowMin));
    let sums = [0];
    for (const [k, limit] of limits.filter((own) => own > 0).entries()) {
      sums = [...sums, ...(k < ELEMENTS_COMBINED ? sums : [0]).map((sum) => sum + limit)];
    }
    return [...new Set(sums.slice(1))].map((sum) => way * (sum + TRICKLE));
  });
}
