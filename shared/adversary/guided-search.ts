import { carryPressure, type Operation } from "../hydraulics/estimate/pressure.ts";
import { onceEach } from "../store/memo.ts";
import type { BookedNetwork, Limit, Limits } from "./booked-network.ts";
import { bottlenecks, flowBreaches, switchableExtremes } from "./flow-tests.ts";
import { dropCandidates } from "./largest-drop.ts";
import { distinctPairs, type LimitPair, limitsOf, testOf, tightestPairs } from "./limit-pairs.ts";
import type { ScenarioSearch } from "./scenario-search.ts";
import { rotated, type StressTest } from "./stress-test.ts";
import { MESH_BUDGET, PAIRS_A_MAXIMUM, RECOURSE_FACTOR, TESTS_A_NOMINATION, TREE_BUDGET } from "./tuning.ts";

/**
 * Stress tests from the physics, the likeliest to fail first. Breaches that the flow estimate predicts lead.
 * The rest of the budget goes to each kind of test in turn, since the estimate may be wrong about any of them.
 */
export function* searchGuided(search: ScenarioSearch): Generator<StressTest> {
  const { booked, tried } = search;
  const limits = limitsOf(search);
  const breaches = flowBreaches(search);
  if (booked.passive && booked.estimate.forest.chordCount === 0 && breaches.length === 0) {
    // Here the envelope is a proof: if it keeps every limit, so does every nomination.
    const [tightest] = tightestPairs(booked, search.envelope, limits, "best");
    if (tightest?.margin >= 0) return yield testOf(tightest);
  }
  const { large, meshed, hasInterruptible } = booked;
  const budget = (meshed ? MESH_BUDGET : TREE_BUDGET) * (hasInterruptible && !large ? RECOURSE_FACTOR : 1);
  const ranked = (own: Limits, operation: Operation = "best"): LimitPair[] =>
    distinct(booked, tightestPairs(booked, search.envelope, own, operation), TESTS_A_NOMINATION * budget);
  const [usual, heavy] = splitByUse(search, limits);
  const tightest = rescore(search, ranked(usual), budget);
  let knownOwed: LimitPair[] | undefined;
  const owed = (): LimitPair[] =>
    (knownOwed ??= [
      ...(heavy.minima.length > 0 ? ranked({ maxima: usual.maxima, minima: heavy.minima }) : []),
      ...heavy.maxima.flatMap((limit) => ranked({ maxima: [limit], minima: limits.minima }).slice(0, PAIRS_A_MAXIMUM)),
    ].sort((a, b) => a.margin - b.margin));
  const start = tried.length;
  const predicted = [() => breaking(tightest), () => breaches, () => breaking(owed())];
  yield* inTurn(search, predicted, large ? budget / 2 : 2 * budget);

  const elements = (): StressTest[] => switchableExtremes(booked);
  if (!large) yield* inTurn(search, [elements], 2 * budget);
  const kinds = [
    () => tightest.map(testOf),
    () => owed().map(testOf),
    () => largestDrops(search, TESTS_A_NOMINATION * budget).map(testOf),
    () => (booked.passive ? [] : ranked(usual, "active").map(testOf)),
    // Scenarios take turns at these, and what fails one becomes a priority test for all.
    () => (large ? rotated([...breaches, ...elements()], search.index * budget) : []),
    () => bottlenecks(search, budget),
  ];
  yield* inTurn(search, kinds, large ? budget - (tried.length - start) : budget);
}

/** The limits that every guided nomination has, and those that need a heavier use of a position. */
function splitByUse({ booked, tokenUses }: ScenarioSearch, { minima, maxima }: Limits): [usual: Limits, heavy: Limits] {
  if (booked.pressureSites.length === 0)
    return [
      { minima, maxima },
      { minima: [], maxima: [] },
    ];
  const token = new Set([undefined, ...tokenUses]);
  const where = (isToken: boolean): Limits => ({
    minima: minima.filter(({ site }) => token.has(site) === isToken),
    maxima: maxima.filter(({ site }) => token.has(site) === isToken),
  });
  return [where(true), where(false)];
}

function breaking(pairs: LimitPair[]): StressTest[] {
  return pairs.filter(({ margin }) => margin < 0).map(testOf);
}

/** Takes a new nomination from each list in turn, until `count` have been found. A list is made at its first turn. */
function* inTurn({ tried }: ScenarioSearch, lists: (() => StressTest[])[], count: number): Generator<StressTest> {
  const goal = tried.length + count;
  const turns = [...lists];
  for (const list of turns) {
    if (tried.length >= goal) return;
    const before = tried.length;
    const waiting = list().slice(0, TESTS_A_NOMINATION * count);
    while (waiting.length > 0 && tried.length === before) yield waiting.shift() as StressTest;
    if (waiting.length > 0) turns.push(() => waiting);
  }
}

/** The first pairs that lead to different nominations, less those over which the adversary has no say. */
function distinct(booked: BookedNetwork, pairs: Iterable<LimitPair>, count: number): LimitPair[] {
  const { fixedParts } = booked;
  const hasSay = ({ maximum, minimum }: LimitPair): boolean =>
    fixedParts[maximum.node] !== fixedParts[minimum.node] || maximum.site !== undefined || minimum.site !== undefined;
  return distinctPairs(booked, pairs, count, hasSay);
}

/** The envelope only guesses at cycles and at the operator's answer, so the first pairs are ranked by their flows. */
function rescore(search: ScenarioSearch, pairs: LimitPair[], count: number): LimitPair[] {
  const { booked } = search;
  if (!booked.meshed && !booked.hasInterruptible) return pairs;
  const rescored = pairs.slice(0, count).map((pair): LimitPair => {
    const { maximum, minimum } = pair;
    const [worst] = dropCandidates(search, testOf(pair), booked.dropDirections(maximum.node, minimum.node));
    if (!worst) return { maximum, minimum, margin: Infinity };
    let pressure = maximum.bar;
    for (const { arc, way } of booked.estimate.forest.path(maximum.node, minimum.node)) {
      pressure = carryPressure(
        booked.network.arcs[arc],
        way,
        way * worst.flows[arc],
        pressure,
        "best",
        booked.network.gas,
      );
    }
    return { maximum, minimum, margin: pressure - minimum.bar };
  });
  return [...rescored.sort((a, b) => a.margin - b.margin), ...pairs.slice(count)];
}

const levelLimitsOf = onceEach(({ ownMaxima, ownMinima, sensitivities, network }: BookedNetwork): Limits => {
  const level = ({ node }: Limit): Limit => ({ node, bar: 100, site: undefined });
  return {
    maxima: ownMaxima.filter(({ node }) => sensitivities.nodes.has(node)).map(level),
    minima: ownMinima.filter(({ node }) => network.nodes[node].kind !== "inner").map(level),
  };
});

/** From the nodes that the adversary can move to any entry or exit, with no regard to limits or machines. */
function largestDrops({ booked, envelope }: ScenarioSearch, count: number): LimitPair[] {
  return distinct(booked, tightestPairs(booked, envelope, levelLimitsOf(booked), "bypass"), count);
}
