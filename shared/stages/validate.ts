import type { Adversary } from "../adversary/adversary.ts";
import { OUTCOME } from "../result/outcomes.ts";
import { findRecord, getRecord, putRecord } from "../store/records.ts";
import type { Study } from "../study/study.ts";
import type { Chunk, ChunkEntry } from "./extend.ts";
import { layGroundwork } from "./groundwork.ts";
import { keys } from "./keys.ts";
import type { BatchMessage, StageContext } from "./messages.ts";
import { loadRun } from "./run.ts";
import { secondsLeft } from "./time-left.ts";
import { calledScenario } from "./trial/call-tally.ts";
import { type AdjustedScenario, type Ending, examine, resume } from "./trial/examination.ts";
import type { Judge, Ruling } from "./trial/judge.ts";
import { type Proving, triesProofs } from "./trial/proving.ts";
import {
  countBreak,
  countObstacle,
  countShift,
  countsOf,
  emptyTally,
  LETTERS_KEPT,
  noteFailure,
  type Tally,
} from "./trial/tally.ts";

/** A batch that is under way, down to the nomination: one scenario may take longer than a Lambda lives. */
interface PartialTally {
  tally: Tally;
  /** The rulings so far in the next scenario's examination. */
  heard: Ruling[];
}

interface Validation {
  study: Study;
  adversary: Adversary;
  proving?: Proving;
  judge: Judge;
  context: StageContext;
  partial: PartialTally;
  /** A call checks one nomination or proves one scenario at least, or a batch could go round for ever. */
  mayHandOn: boolean;
}

const LEAST_SECONDS = 1;

/** The adversary proposes, hears the verdict and proposes again. Undefined when the call's time runs out first. */
async function checkScenario(validation: Validation, scenario: AdjustedScenario): Promise<Ending | undefined> {
  const { study, adversary, judge, context, partial } = validation;
  const { timeLimit } = study.options;
  const nextTurn = resume(examine(adversary, scenario, validation.proving), partial.heard);
  for (;;) {
    if (secondsLeft(context) <= 0 && validation.mayHandOn) return undefined;
    const turn = nextTurn();
    if (turn.done) return underRequirement(study, turn.value);
    const seconds = Math.min(timeLimit, Math.max(secondsLeft(context), LEAST_SECONDS));
    const pending = judge.rule(turn.value.nomination, seconds, context.askChecker, context.profile);
    const ruling = pending instanceof Promise ? await pending : pending;
    // It did not get its full time here, and may in a fresh call.
    if (ruling.verdict === "unknown" && seconds < timeLimit && validation.mayHandOn) return undefined;
    validation.mayHandOn = true;
    partial.tally.nominations++;
    partial.heard.push(ruling);
  }
}

/** With `requireProof`, a search that found no failure is not enough. */
function underRequirement({ options }: Study, ending: Ending): Ending {
  if (!options.requireProof || ending.outcome !== OUTCOME.passed) return ending;
  const obstacle = ending.obstacle ? `, and ${ending.obstacle.limit} stood in its way` : ", and none was found";
  return { ...ending, outcome: OUTCOME.unknown, doubt: `a proof is required${obstacle}` };
}

function settle({ partial, adversary }: Validation, { scenario }: ChunkEntry, ending: Ending): void {
  const { tally } = partial;
  tally.outcomes += ending.outcome;
  tally.doubt ??= ending.doubt;
  if (ending.obstacle) countObstacle(tally, ending.obstacle, 1);
  if (scenario && ending.counterexample) {
    const { conflict, nomination, stressTest } = ending.counterexample;
    const example = { scenario: scenario.index, conflict, nomination, loadsMW: scenario.adjustedMW };
    countBreak(tally, { scenarios: 1, example });
    noteFailure(tally, { scenario: scenario.index, stressTest });
  }
  if (scenario) tally.examined++;
  if (
    scenario &&
    tally.unsteady &&
    (scenario.cutForBalance || ending.restsOnCall || adversary.callRange(scenario.adjustedMW).mayFallShort)
  ) {
    tally.unsteady.push(scenario.index);
  }
  if (scenario && ending.call && scenario.index < LETTERS_KEPT) {
    tally.called ??= [];
    tally.called.push(calledScenario(adversary.commitments, scenario.index, ending.call));
  }
  // In a retry its adjustment is counted already.
  if (scenario && !scenario.passedWith) {
    if (scenario.cutForBalance) tally.shifts.cutForBalance++;
    countShift(tally.shifts, scenario.drawnMW, scenario.adjustedMW);
  }
  partial.heard = [];
}

/** Returns whether it got to the chunk's end. */
async function checkChunk(validation: Validation, chunk: Chunk, settled: number): Promise<boolean> {
  const { tally } = validation.partial;
  for (const entry of chunk.scenarios.slice(settled)) {
    const started = performance.now();
    const ending = entry.ending ?? (entry.scenario && (await checkScenario(validation, entry.scenario)));
    tally.seconds += (performance.now() - started) / 1000;
    if (!ending) return false;
    settle(validation, entry, ending);
    validation.mayHandOn ||= entry.ending === undefined;
  }
  tally.seconds += chunk.seconds;
  return true;
}

/** Examines each of the batch's scenarios, and hands on what is left. */
export async function validate(batch: BatchMessage, context: StageContext): Promise<BatchMessage> {
  const { store } = context;
  const run = await loadRun(store, batch.run);
  const { trial: trialId, classIndex, source, groundwork } = (await run.plan(batch.round)).tasks[batch.task];
  const trial = await run.trial(trialId);
  if (source.kind === "groundwork") {
    return layGroundwork(batch, context, trial, source.classes ?? [classIndex], source.scenarios, groundwork);
  }
  const { study } = trial;
  const adversary = await trial.adversary(classIndex);
  let cursor = batch.cursor;
  let chunk: Chunk | undefined = await getRecord<Chunk>(store, keys.scenarios(batch));
  const isFresh = cursor === batch.from && batch.checked === 0;
  const partial: PartialTally = isFresh
    ? { tally: emptyTally(study.classes[classIndex].statisticalNodes.length), heard: [] }
    : await getRecord(store, keys.partialTally(batch));
  if (trial.record.sample) partial.tally.unsteady ??= [];
  // The proof that a search is exhaustive is for our physics, not for another checker's.
  partial.tally.exact = adversary.search === "exact" && !study.checker;
  const isQuantile = source.kind === "quantile";
  const proving = triesProofs(study) ? { prover: await trial.prover(classIndex), groundwork, isQuantile } : undefined;
  const validation = { study, adversary, proving, judge: await trial.judge(), context, partial, mayHandOn: false };
  const checked = (): number => partial.tally.nominations + countsOf(partial.tally).proved;
  const nextPlace = (): number => batch.from + partial.tally.outcomes.length;

  while (chunk && (await checkChunk(validation, chunk, nextPlace() - cursor))) {
    cursor = nextPlace();
    if (cursor === batch.to) {
      await putRecord(store, keys.tally(batch), partial.tally);
      return { ...batch, next: "done", cursor, checked: checked() };
    }
    chunk = await findRecord(store, keys.scenarios({ ...batch, cursor }));
  }
  const next = chunk ? "validate" : "extend";
  const rest: BatchMessage = { ...batch, next, cursor, checked: checked() };
  await putRecord(store, keys.partialTally(rest), partial);
  return rest;
}
