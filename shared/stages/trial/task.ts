import type { StressTestId } from "../../adversary/adversary.ts";
import type { Conflict } from "../../network/verdict.ts";
import type { Groundwork } from "../../proof/prover.ts";

/** What one round checks. `aggregate` writes it for the next, and a class of a trial has one task at most. */
export interface Plan {
  title?: string;
  tasks: Task[];
}

/** The scenarios [from, to) of a source, in one class of one trial. */
export interface Task extends Step {
  trial: string;
  classIndex: number;
  batchSize: number;
  /** About how many scenarios of the class are sure to follow in later rounds. */
  later?: number;
  /** Stress tests that failed other scenarios, to be tried first. */
  priorityTests: StressTestId[];
  groundwork?: Groundwork;
}

export interface Step {
  source: Source;
  from: number;
  to: number;
}

export type Source =
  /** One proof for nearly all of about so many scenarios: those of the task's class, or of all these `classes`. */
  | { kind: "groundwork"; scenarios: number; classes?: number[] }
  /** The scenarios that the reduction kept, counted in its order. */
  | { kind: "kept" }
  /** The sample, less the kept scenarios. `failures` are those of the kept ones, and `outcomes` has their letters. */
  | { kind: "sample"; failures: Failure[]; outcomes?: string }
  /** The sample's passed scenarios again, with only the priority tests that came too late for them. */
  | { kind: "retry"; failures: Failure[]; outcomes: string; stretches: Stretch[]; late?: LateFailures }
  /** One quantile, eased where the earlier ones broke. */
  | { kind: "quantile"; attempt: number; conflicts: Conflict[] }
  /** The scenarios of the sample that lie below that quantile. */
  | { kind: "below"; attempt: number }
  /** The real days of the history. */
  | { kind: "replay" };

/** The stress test that failed a scenario, which goes by its index in the sample. */
export interface Failure {
  scenario: number;
  stressTest: StressTestId;
}

/** What the sample's own failures add to a retry's priority tests. */
export interface LateFailures {
  /** For all scenarios. */
  rareTests: StressTestId[];
  /** For the scenarios with the same loads as one of these. */
  failures: Failure[];
}

/** The priority tests that the sample got up to scenario `to`. */
export interface Stretch {
  to: number;
  priorityTests: StressTestId[];
}

export const SOURCE_LABELS: Record<Source["kind"], string> = {
  groundwork: "shared proofs",
  kept: "kept scenarios",
  sample: "the sample",
  retry: "late priority tests",
  quantile: "quantiles",
  below: "scenarios below the quantiles",
  replay: "real days",
};
