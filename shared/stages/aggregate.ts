import { findRecord, getRecord, putRecord } from "../store/records.ts";
import type { StudyClass } from "../study/study.ts";
import { keys } from "./keys.ts";
import { checkLossStillHarmless, isLossHarmless } from "./lost-work.ts";
import type { AggregateMessage, BatchMessage, RoundMessage, StageContext } from "./messages.ts";
import { planRound, type RunState } from "./plan-round.ts";
import { loadRun, type Run } from "./run.ts";
import { addFindings, type Findings } from "./trial/findings.ts";
import { OutcomePager } from "./trial/outcome-pages.ts";
import { emptyTally, lostTally, mergeTally, type Tally } from "./trial/tally.ts";
import type { Task } from "./trial/task.ts";

const READS_AT_ONCE = 32;

/** One task's batches in their order. A batch that left no tally is named, and its scenarios are unknown. */
async function taskTally(
  { id: run, store }: Run,
  task: Task,
  { name, statisticalNodes }: StudyClass,
  batches: BatchMessage[],
  findings: Findings,
): Promise<{ total: Tally; lost: BatchMessage[] }> {
  const lost: BatchMessage[] = [];
  const total = emptyTally(statisticalNodes.length);
  const pager = new OutcomePager({ store, run, trial: task.trial, classIndex: task.classIndex }, task, total);
  for (let first = 0; first < batches.length; first += READS_AT_ONCE) {
    const group = batches.slice(first, first + READS_AT_ONCE);
    const tallies = await Promise.all(group.map((batch) => findRecord<Tally>(store, keys.tally(batch))));
    for (const [i, batch] of group.entries()) {
      const scenarios = batch.to - batch.from;
      if (!tallies[i]) {
        lost.push(batch);
        findings.failedBatches.push({ class: name, batch: keys.tally(batch), scenarios });
      }
      const tally = tallies[i] ?? lostTally(statisticalNodes.length, scenarios);
      mergeTally(total, tally);
      await pager.add(tally.outcomes);
    }
  }
  await pager.end();
  return { total, lost };
}

/**
 * Adds the round's tallies to the findings, then plans another round or writes the results. Where lost batches could
 * change the outcome it lists them instead: the engine runs those, and calls it again for the same round.
 */
export async function aggregate(
  { run: id, round }: RoundMessage,
  { store, remainingMs }: StageContext,
): Promise<AggregateMessage> {
  const run = await loadRun(store, id);
  run.remainingMs = remainingMs;
  const state = await getRecord<RunState>(store, keys.runState({ run: id, round }));
  const batches = await getRecord<BatchMessage[]>(store, keys.batchList({ run: id, round }));
  const losses = new Map<Task, BatchMessage[]>();
  for (const [index, task] of (await run.plan(round)).tasks.entries()) {
    const [trial, findings] = [await run.trial(task.trial), state.running[task.trial]];
    const ofTask = batches.filter((batch) => batch.task === index);
    const { total, lost } = await taskTally(run, task, trial.study.classes[task.classIndex], ofTask, findings);
    await addFindings(trial, findings, task, total);
    if (lost.length > 0) losses.set(task, lost);
  }
  for (const task of losses.keys()) {
    if (await isLossHarmless(run, task, state.running[task.trial])) continue;
    const lost = [...losses.values()].flat();
    const batchesKey = keys.lostBatches({ run: id, round });
    await putRecord(store, batchesKey, lost);
    return { run: id, round, done: false, batchesKey, batches: lost.length };
  }
  for (const [trial, findings] of Object.entries(state.running)) await checkLossStillHarmless(run, trial, findings);
  const end = await planRound(run, round + 1, state);
  return end ? { run: id, round, done: true, ...end } : { run: id, round: round + 1, done: false };
}
