import { type Groundwork, noGroundwork } from "../../proof/prover.ts";
import { checkedCount, OUTCOME } from "../../result/outcomes.ts";
import type { FailedBatch } from "../../result/result.ts";
import { countsOf, emptyTally, mergeTally, type Tally } from "./tally.ts";
import type { Failure, Stretch, Task } from "./task.ts";
import type { Trial } from "./trial.ts";

/** All that the rounds of a trial so far have shown. */
export interface Findings {
  classes: ClassFindings[];
  failedBatches: FailedBatch[];
}

export interface ClassFindings {
  /** Its letters go by index in the sample. */
  sample: Tally;
  /** Present once the kept scenarios are checked, or where a prior takes their place. */
  keptFailures?: Failure[];
  /** One for each stretch of the sample that is checked. */
  stretches: Stretch[];
  retried: boolean;
  groundwork?: Groundwork;
  /** One that was made for several classes and serves this one poorly, until the class has its own. */
  sharedGroundwork?: Groundwork;
  quantiles: QuantileFindings[];
  replay?: Tally;
  /** The time that the latest task took for a scenario. */
  secondsEach?: number;
}

export interface QuantileFindings {
  probability: number;
  error: number;
  itself: Tally;
  below?: Tally;
}

export function noFindings({ study, record }: Trial): Findings {
  return {
    classes: study.classes.map(({ statisticalNodes }, classIndex) => ({
      keptFailures: record.priors?.[classIndex] && [],
      sample: emptyTally(statisticalNodes.length),
      stretches: [],
      retried: false,
      quantiles: [],
    })),
    failedBatches: [],
  };
}

/** Every tally of the class's load model, so all but the real days'. */
export function modelTallies({ sample, quantiles }: ClassFindings): Tally[] {
  return [sample, ...quantiles.flatMap(({ itself, below }) => (below ? [itself, below] : [itself]))];
}

function addToSample(sample: Tally, tally: Tally, sampleIndex: (place: number) => number): void {
  const outcomes = [...sample.outcomes];
  [...tally.outcomes].forEach((outcome, place) => {
    const index = sampleIndex(place);
    while (outcomes.length <= index) outcomes.push(OUTCOME.unchecked);
    const settled = outcomes[index] !== OUTCOME.unchecked && outcomes[index] !== OUTCOME.passed;
    if (outcome !== OUTCOME.unchecked && !settled) outcomes[index] = outcome;
  });
  sample.outcomes = outcomes.join("");
  mergeTally(sample, tally);
}

/** Takes in the tally of a whole task. */
export async function addFindings(trial: Trial, findings: Findings, task: Task, tally: Tally): Promise<void> {
  const { source, classIndex } = task;
  const found = findings.classes[classIndex];
  found.secondsEach = tally.examined > 0 ? tally.seconds / tally.examined : found.secondsEach;
  switch (source.kind) {
    case "groundwork":
      for (const index of source.classes ?? [classIndex]) {
        const groundwork = tally.groundwork ?? task.groundwork ?? noGroundwork("a batch that failed");
        const isPoor = tally.poorlyServed?.includes(index);
        findings.classes[index].groundwork = isPoor ? undefined : groundwork;
        findings.classes[index].sharedGroundwork = isPoor ? groundwork : undefined;
      }
      found.sample.nominations += tally.nominations;
      return;
    case "kept": {
      const { kept } = await trial.kept(classIndex);
      addToSample(found.sample, tally, (place) => kept[place]);
      found.keptFailures = tally.failures;
      return;
    }
    case "sample":
      addToSample(found.sample, tally, (place) => task.from + place);
      found.stretches.push({ to: task.to, priorityTests: task.priorityTests });
      found.retried = false;
      return;
    case "retry":
      addToSample(found.sample, tally, (place) => place);
      found.retried = true;
      found.stretches = found.stretches.map(({ to, priorityTests }) => ({
        to,
        priorityTests: [...new Set([...priorityTests, ...task.priorityTests, ...(source.late?.rareTests ?? [])])],
      }));
      // A retry is far quicker than a full check, so its time would make the next batches too large.
      found.secondsEach = found.sample.seconds / Math.max(1, checkedCount(countsOf(found.sample)));
      return;
    case "quantile": {
      const { probability, error } = await trial.quantile(classIndex, source.attempt);
      found.quantiles.push({ probability, error, itself: tally });
      return;
    }
    case "below":
      found.quantiles[source.attempt].below = tally;
      return;
    case "replay":
      found.replay = tally;
  }
}
