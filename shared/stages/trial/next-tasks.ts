import type { StressTestId } from "../../adversary/adversary.ts";
import { isDear } from "../../proof/budget.ts";
import { OUTCOME } from "../../result/outcomes.ts";
import { recordDigest } from "../../store/records.ts";
import type { Study, StudyClass } from "../../study/study.ts";
import type { RunSettings } from "../messages.ts";
import type { ClassFindings, Findings } from "./findings.ts";
import { nextGlance } from "./glance.ts";
import { priorityTestsFor } from "./priority-tests.ts";
import { triesProofs } from "./proving.ts";
import { nextQuantileStep } from "./quantile-method.ts";
import { fullSample, lookSizes, sampleBelowQuantile } from "./sample-sizes.ts";
import { nextSamplingStep } from "./sampling-method.ts";
import type { Source, Step, Task } from "./task.ts";
import type { Trial } from "./trial.ts";

/** A guess, until some scenarios have been timed. */
const FIRST_SECONDS_EACH = 0.05;
/** Where earlier trials leave no more than these open, a proof for each is cheaper than one for the whole class. */
const FEW_SCENARIOS = 12;
/** A proved scenario takes microseconds, and `aggregate` holds a letter for each scenario of the tallies that it reads. */
const MOST_IN_A_BATCH = 2 ** 21;

function replayStep({ days }: StudyClass, found: ClassFindings): Step | undefined {
  return days?.length && !found.replay ? { source: { kind: "replay" }, from: 0, to: days.length } : undefined;
}

function methodStep(
  trial: Trial,
  classIndex: number,
  found: ClassFindings,
  priorityTests: StressTestId[],
): Step | undefined {
  const { study, record } = trial;
  const { options, classes } = study;
  if (options.method === "quantile") return nextQuantileStep(options, classes[classIndex], found);
  if (record.sample === "until-clear") return nextGlance(trial, classIndex, found);
  return nextSamplingStep(record.sample ? { ...options, samples: fullSample(options) } : options, found, priorityTests);
}

/** About how many scenarios the trial will examine in a class. */
function scenariosDue({ study, record }: Trial, classIndex: number): number {
  const { options, classes } = study;
  if (!options.confirm) return options.keep;
  const sample = options.method === "quantile" ? sampleBelowQuantile(options) : fullSample(options);
  const { outcomes, replay } = record.priors?.[classIndex] ?? {};
  const open = (count: number, letters = ""): number =>
    Math.max(0, count - letters.replaceAll(OUTCOME.unchecked, "").length);
  return open(sample, outcomes) + open(classes[classIndex].days?.length ?? 0, replay);
}

function needsGroundwork(trial: Trial, classIndex: number): boolean {
  const { study, record } = trial;
  if (!triesProofs(study)) return false;
  return !record.priors || study.options.requireProof || scenariosDue(trial, classIndex) > FEW_SCENARIOS;
}

function scenariosAfter({ study, record }: Trial, classIndex: number, { source, to }: Step): number {
  const { options, classes } = study;
  if (source.kind === "replay" || record.priors) return 0;
  const days = classes[classIndex].days?.length ?? 0;
  return source.kind === "kept" && options.confirm ? lookSizes(options)[0] - to + days : days;
}

/** Where proofs are dear, the classes with the same booking first try one for all of them. */
function sharingGroundwork({ network, classes }: Study, tasks: Task[]): Task[] {
  const leaders = new Map<string, Extract<Source, { kind: "groundwork" }> & { classes: number[] }>();
  return tasks.flatMap((task) => {
    const { source, classIndex } = task;
    if (source.kind !== "groundwork" || task.groundwork) return [task];
    const { positions, statisticalNodes } = classes[classIndex];
    if (!isDear(network, positions.length)) return [task];
    const booking = recordDigest([positions, statisticalNodes]);
    const shared = leaders.get(booking) ?? { ...source, scenarios: 0, classes: [] };
    leaders.set(booking, shared);
    shared.scenarios += source.scenarios;
    return shared.classes.push(classIndex) > 1 ? [] : [{ ...task, source: shared }];
  });
}

/** The trial's part of the next round. It has no task when the trial is over. */
export function nextTasks(trial: Trial, { batchSeconds }: RunSettings, findings: Findings): Task[] {
  const { classes, options } = trial.study;
  const tasks = trial.classIndices.flatMap((classIndex): Task[] => {
    const studyClass = classes[classIndex];
    const found = findings.classes[classIndex];
    const priorityTests = options.adversary === "guided" ? priorityTestsFor(trial, findings, classIndex) : [];
    const step = methodStep(trial, classIndex, found, priorityTests) ?? replayStep(studyClass, found);
    if (step && step.source.kind !== "quantile" && !found.groundwork && needsGroundwork(trial, classIndex)) {
      const source = { kind: "groundwork" as const, scenarios: scenariosDue(trial, classIndex) };
      return [
        {
          source,
          from: 0,
          to: 1,
          trial: trial.id,
          classIndex,
          priorityTests,
          batchSize: 1,
          groundwork: found.sharedGroundwork,
        },
      ];
    }
    const { groundwork } = found;
    const batchSize = Math.min(MOST_IN_A_BATCH, Math.ceil(batchSeconds / (found.secondsEach ?? FIRST_SECONDS_EACH)));
    return step
      ? [
          {
            ...step,
            trial: trial.id,
            classIndex,
            priorityTests,
            groundwork,
            batchSize,
            later: scenariosAfter(trial, classIndex, step),
          },
        ]
      : [];
  });
  return sharingGroundwork(trial.study, tasks);
}
