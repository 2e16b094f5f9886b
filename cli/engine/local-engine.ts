import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Result } from "../../shared/result/result.ts";
import { aggregate } from "../../shared/stages/aggregate.ts";
import { keys } from "../../shared/stages/keys.ts";
import type { BatchMessage, Question } from "../../shared/stages/messages.ts";
import { openRun } from "../../shared/stages/open-run.ts";
import type { Profile } from "../../shared/stages/profile.ts";
import { type RoundProgress, readProgress } from "../../shared/stages/progress.ts";
import { reduce } from "../../shared/stages/reduce.ts";
import { sample } from "../../shared/stages/sample.ts";
import { fullSample } from "../../shared/stages/trial/sample-sizes.ts";
import type { Store } from "../../shared/store/store.ts";
import type { Study, VerifyOptions } from "../../shared/study/study.ts";
import { createQueue, threadContext } from "./batch-queue.ts";
import { Crew } from "./crew.ts";
import { type LocalStudy, openStudy } from "./open-study.ts";
import { Pace } from "./pace.ts";
import { listedCounterexamples, makeOutputFolder, runName, tidyOutputFolder } from "./run-folder.ts";
import { openNoticeboard } from "./thread-noticeboard.ts";

export interface EngineOptions {
  /** Threads; by default one for each core. */
  workers?: number;
  /** `secondsLeft` is an estimate for the verifications under way, once there is enough to go by. */
  onProgress?: (label: string, done: number, total: number, secondsLeft?: number) => void;
}

/** Short enough for a lively progress bar, and for an interruption to lose little. */
const BATCH_SECONDS = 0.5;
/** Enough that the threads finish together. */
const LEAST_BATCHES_A_WORKER = 2;
/** A new thread spends a second or two on loading and warming up, which a short run would never win back. */
const ALONE_SECONDS = 3;
/** On a network of this many nodes each thread's NoVa needs seconds to learn it, and only a few scenarios take less. */
const LARGE_NETWORK = { nodes: 1000, fewScenarios: 32, aloneSeconds: 10 };

/** A checker's batch may be long, as may one on a large network, so there the others start at once. */
function aloneSeconds({ network, checker, classes, options }: Study): number {
  if (checker) return 0;
  if (network.nodes.length < LARGE_NETWORK.nodes) return ALONE_SECONDS;
  return classes.length * fullSample(options) <= LARGE_NETWORK.fewScenarios ? LARGE_NETWORK.aloneSeconds : 0;
}

/** The latest round with its batches, which an interrupted run may have listed already. */
async function currentRound(store: Store, run: string, round: number): Promise<RoundProgress> {
  const planned = await readProgress(store, run, round);
  if (!planned) throw new Error(`run ${run} has no round ${round}`);
  if (planned.batches.length > 0) return planned;
  await reduce(await sample({ run, round: planned.round }, { store }), { store });
  return (await readProgress(store, run, planned.round)) ?? planned;
}

function scenariosIn(batches: BatchMessage[]): number {
  return batches.reduce((count, { from, to }) => count + to - from, 0);
}

/** Gives a function that runs a round's unfinished batches and reports on them. */
function roundRunner(
  crew: Crew,
  out: string,
  onProgress: EngineOptions["onProgress"],
): (round: RoundProgress) => Promise<void> {
  let pace = new Pace();
  let inEarlierRounds = 0;
  return async ({ label, batches, later, examinesScenarios }) => {
    const queue = createQueue(batches.filter((batch) => !existsSync(join(out, keys.tally(batch)))));
    const [total, open] = [scenariosIn(batches), scenariosIn(queue.batches)];
    let reported: number | undefined;
    const report = (): void => {
      const done = onProgress && scenariosIn(queue.batches.filter((_, place) => queue.finished[place]));
      if (done === undefined || done === reported) return;
      reported = done;
      const secondsLeft = examinesScenarios
        ? pace.secondsLeft(performance.now() / 1000, inEarlierRounds + done, open - done + later)
        : undefined;
      onProgress?.(label, total - open + done, total, secondsLeft);
    };
    report();
    await crew.work(queue, report);
    report();
    if (examinesScenarios) inEarlierRounds += open;
    // Shared proofs begin a trial, and neither their time nor an earlier trial's says anything of its pace.
    else pace = new Pace();
  };
}

/**
 * Verifies the study in a folder or a study.json, and writes result.json, report.html and any counterexamples to
 * `out`. Options given here override the study's. An interrupted run goes on from what it had finished.
 */
export async function verify(
  studyPath: string,
  { onProgress, ...flags }: Partial<VerifyOptions> & EngineOptions & { out?: string } = {},
): Promise<Result> {
  return runLocally(await openStudy(studyPath, flags), { kind: "verify" }, onProgress);
}

/** Runs the stages until the question is answered, and gives the content of the result's file. */
export async function runLocally<Answer>(
  { study, studyFolder, out, workers }: LocalStudy,
  question: Question,
  onProgress: EngineOptions["onProgress"],
  { lendsThread = false, profile }: { lendsThread?: boolean; profile?: Profile } = {},
): Promise<Answer> {
  makeOutputFolder(out);
  const place = { out: resolve(out), studyFolder };
  const noticeboard = workers > 1 ? openNoticeboard(place.out) : undefined;
  const context = { ...threadContext(place, noticeboard), profile };
  const { store } = context;
  const run = runName(study, question);
  const replaced = listedCounterexamples(out);
  const settings = { outputPrefix: "", batchSeconds: BATCH_SECONDS, leastBatches: LEAST_BATCHES_A_WORKER * workers };
  const crew = new Crew({
    ...place,
    workers,
    own: lendsThread ? context : undefined,
    aloneSeconds: aloneSeconds(study),
    profile,
  });
  const runRound = roundRunner(crew, out, onProgress);
  try {
    if (!(await readProgress(store, run))) await openRun(store, run, study, settings, question);
    for (let round = 0; ; ) {
      const current = await currentRound(store, run, round);
      await runRound(current);
      const next = await aggregate({ run, round: current.round }, { store });
      round = next.round;
      if (!next.done) continue;
      tidyOutputFolder(out, run, replaced);
      return JSON.parse(readFileSync(join(out, next.resultKey), "utf8"));
    }
  } finally {
    noticeboard?.close();
    await crew.end();
  }
}
