import { SHIFTS } from "../../loads/sampler.ts";
import type { Nomination } from "../../network/nomination.ts";
import type { Conflict } from "../../network/verdict.ts";
import type { Groundwork } from "../../proof/prover.ts";
import { addCounts, countOutcomes, OUTCOME, type OutcomeCounts } from "../../result/outcomes.ts";
import type { CalledScenario } from "./call-tally.ts";
import type { Failure } from "./task.ts";

/** What was found in some scenarios. Merged in any split, tallies give the same counts and the same examples. */
export interface Tally {
  /** A letter of OUTCOME for each scenario of a batch. Beyond a batch it has the first LETTERS_KEPT: see `countsOf`. */
  outcomes: string;
  /** The outcomes of the scenarios after those, by the shift of the Sobol' sequence that they belong to. */
  later?: OutcomeCounts[];
  /** The scenarios that the adversary worked on. */
  examined: number;
  nominations: number;
  seconds: number;
  /** False once the adversary could not vouch for a search. */
  exact: boolean;
  shifts: ShiftTally;
  breaks: BreakTally[];
  /** The first failed scenarios, and later ones that failed by a new stress test. */
  failures: Failure[];
  /** In a search over the booking's size: the scenarios whose adjusted loads or call may differ at another size. */
  unsteady?: number[];
  /** Among the first LETTERS_KEPT scenarios, those that passed only by a call. */
  called?: CalledScenario[];
  /** Only in the tally of a groundwork task, which is one batch. */
  groundwork?: Groundwork;
  /** With a groundwork for several classes: those that it serves poorly. */
  poorlyServed?: number[];
  /** Why the first unknown scenario is unknown. */
  doubt?: string;
  /** The scenarios that passed without a proof, by what stood in its way. */
  obstacles: (Obstacle & { scenarios: number })[];
}

/** The element or limit that stood in the way of a proof, in words and by index. */
export type Obstacle = Pick<Conflict, "limit" | "nodes" | "arcs">;

/** How far the booking moved the drawn loads. The lists go by statistical point. */
export interface ShiftTally {
  scenarios: number;
  cutForBalance: number;
  /** Σ|load| as drawn, over all scenarios. */
  drawnMW: number;
  counts: number[];
  sumsMW: number[];
  maximaMW: number[];
}

/** The scenarios that broke one limit, and the first of them. */
export interface BreakTally {
  scenarios: number;
  example: Example;
}

export interface Example {
  scenario: number;
  conflict: Conflict;
  nomination: Nomination;
  loadsMW: Float64Array;
}

const FAILURES_KEPT = 256;
/** Bounds the memory of `aggregate`. It is more than any reducer takes, so the kept scenarios always have letters. */
export const LETTERS_KEPT: number = 2 ** 18;

function emptyShifts(points: number): ShiftTally {
  const zeros = (): number[] => new Array<number>(points).fill(0);
  return { scenarios: 0, cutForBalance: 0, drawnMW: 0, counts: zeros(), sumsMW: zeros(), maximaMW: zeros() };
}

export function emptyTally(points: number): Tally {
  return {
    outcomes: "",
    examined: 0,
    nominations: 0,
    seconds: 0,
    exact: true,
    shifts: emptyShifts(points),
    breaks: [],
    failures: [],
    obstacles: [],
  };
}

/** Scenario i belongs to shift i mod SHIFTS. */
export function countsByShift({ outcomes, later }: Pick<Tally, "outcomes" | "later">): OutcomeCounts[] {
  const first = Array.from({ length: SHIFTS }, (_, shift) => countOutcomes(outcomes, shift, SHIFTS));
  return later ? first.map((counts, shift) => addCounts(counts, later[shift])) : first;
}

/** Counts all of a tally's scenarios, whether or not it has their letters. */
export function countsOf(tally: Pick<Tally, "outcomes" | "later"> | undefined): OutcomeCounts {
  return (tally?.later ?? []).reduce((sum, counts) => addCounts(sum, counts), countOutcomes(tally?.outcomes ?? ""));
}

function addLater(tally: Tally, later: OutcomeCounts[], sign = 1): void {
  tally.later = later.map((counts, shift) => addCounts(tally.later?.[shift] ?? countOutcomes(""), counts, sign));
}

/** Counts outcomes that begin at scenario `from`, without keeping them. With `sign` -1 it takes them back. */
export function addLaterCounts(tally: Tally, from: number, outcomes: string, sign = 1): void {
  const firstOf = (shift: number): number => (shift + SHIFTS - (from % SHIFTS)) % SHIFTS;
  const counts = Array.from({ length: SHIFTS }, (_, shift) => countOutcomes(outcomes, firstOf(shift), SHIFTS));
  addLater(tally, counts, sign);
}

export function isAdjusted(drawnMW: Float64Array, adjustedMW: Float64Array): boolean {
  return adjustedMW.some((load, point) => load !== drawnMW[point]);
}

export function countShift(shifts: ShiftTally, drawnMW: Float64Array, adjustedMW: Float64Array): void {
  for (let point = 0; point < drawnMW.length; point++) shifts.drawnMW += Math.abs(drawnMW[point]);
  if (!isAdjusted(drawnMW, adjustedMW)) return;
  shifts.scenarios++;
  for (let point = 0; point < drawnMW.length; point++) {
    const shift = Math.abs(adjustedMW[point] - drawnMW[point]);
    if (shift === 0) continue;
    shifts.counts[point]++;
    shifts.sumsMW[point] += shift;
    shifts.maximaMW[point] = Math.max(shifts.maximaMW[point], shift);
  }
}

function mergeShifts(into: ShiftTally, other: ShiftTally): void {
  into.scenarios += other.scenarios;
  into.cutForBalance += other.cutForBalance;
  into.drawnMW += other.drawnMW;
  other.counts.forEach((count, point) => {
    into.counts[point] += count;
    into.sumsMW[point] += other.sumsMW[point];
    into.maximaMW[point] = Math.max(into.maximaMW[point], other.maximaMW[point]);
  });
}

export function countBreak(tally: Tally, { scenarios, example }: BreakTally): void {
  const known = tally.breaks.find((entry) => entry.example.conflict.limit === example.conflict.limit);
  if (!known) {
    tally.breaks.push({ scenarios, example });
    return;
  }
  known.scenarios += scenarios;
  if (example.scenario < known.example.scenario) known.example = example;
}

export function countObstacle({ obstacles }: Tally, obstacle: Obstacle, scenarios: number): void {
  const known = obstacles.find(({ limit }) => limit === obstacle.limit);
  if (known) known.scenarios += scenarios;
  else obstacles.push({ ...obstacle, scenarios });
}

export function noteFailure(tally: Tally, failure: Failure): void {
  const { failures } = tally;
  const addsTest = (): boolean =>
    !failures.some(({ stressTest }) => stressTest === failure.stressTest) &&
    new Set(failures.map(({ stressTest }) => stressTest)).size < FAILURES_KEPT;
  if (failures.length < FAILURES_KEPT || addsTest()) failures.push(failure);
}

/** Adds all but the letters, whose place only the caller knows. Tallies must come in the order of their scenarios. */
export function mergeTally(into: Tally, other: Tally): void {
  if (other.later) addLater(into, other.later);
  into.examined += other.examined;
  into.nominations += other.nominations;
  into.seconds += other.seconds;
  into.exact &&= other.exact;
  into.doubt ??= other.doubt;
  if (other.groundwork) into.groundwork = other.groundwork;
  if (other.poorlyServed) into.poorlyServed = other.poorlyServed;
  if (other.unsteady) {
    // Of the scenarios without a letter it matters only whether there is any.
    const unsteady = (into.unsteady ?? []).concat(other.unsteady);
    into.unsteady = unsteady.filter((scenario, place) => scenario < LETTERS_KEPT || place === 0);
  }
  if (other.called) into.called = (into.called ?? []).concat(other.called);
  mergeShifts(into.shifts, other.shifts);
  for (const entry of other.breaks) countBreak(into, entry);
  for (const obstacle of other.obstacles) countObstacle(into, obstacle, obstacle.scenarios);
  for (const failure of other.failures) noteFailure(into, failure);
}

/** Stands for a batch whose work went missing. */
export function lostTally(points: number, scenarios: number): Tally {
  return {
    ...emptyTally(points),
    exact: false,
    outcomes: OUTCOME.unknown.repeat(scenarios),
    doubt: "its batch failed",
  };
}

/** The most frequent first. */
export function rankedBreaks(tally: Tally): BreakTally[] {
  return tally.breaks.toSorted((a, b) => b.scenarios - a.scenarios || a.example.scenario - b.example.scenario);
}
