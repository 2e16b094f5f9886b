import type { Adversary } from "../adversary/adversary.ts";
import { OUTCOME } from "../result/outcomes.ts";
import { putRecord } from "../store/records.ts";
import { drawPilots } from "./groundwork.ts";
import { keys } from "./keys.ts";
import type { BatchMessage, StageContext } from "./messages.ts";
import { loadRun } from "./run.ts";
import { secondsLeft } from "./time-left.ts";
import { type AdjustedScenario, adversaryFault, type Ending } from "./trial/examination.ts";
import { isAdjusted } from "./trial/tally.ts";
import { type Scenario, taskScenarios } from "./trial/task-scenarios.ts";

/** What `extend` hands to `validate`: some consecutive scenarios of a batch. */
export interface Chunk {
  scenarios: ChunkEntry[];
  seconds: number;
}

export interface ChunkEntry {
  /** Absent where the task passes over it, or it could not be adjusted. */
  scenario?: AdjustedScenario;
  /** Present where it is settled without any nomination. */
  ending?: Ending;
}

/** With the sizes below, keeps a stored chunk under about 8 MB. */
const CHUNK_BYTES = 6_000_000;
const BYTES_A_POINT = 22;
const BYTES_A_SCENARIO = 400;

function adjusted(adversary: Adversary, drawn: Scenario, mayDrop: boolean): ChunkEntry {
  try {
    const { loadsMW: adjustedMW, cutForBalance } = adversary.adjust(drawn.drawnMW);
    const dropped = mayDrop && isAdjusted(drawn.drawnMW, adjustedMW);
    return {
      scenario: { ...drawn, adjustedMW, cutForBalance },
      ending: dropped ? { outcome: OUTCOME.dropped } : undefined,
    };
  } catch (error) {
    return { ending: { outcome: OUTCOME.unknown, doubt: adversaryFault(error) } };
  }
}

/** Draws the batch's scenarios from the cursor on, adjusts them to the booking, and writes them in a chain of chunks. */
export async function extend(batch: BatchMessage, context: StageContext): Promise<BatchMessage> {
  const run = await loadRun(context.store, batch.run);
  const task = (await run.plan(batch.round)).tasks[batch.task];
  const trial = await run.trial(task.trial);
  if (task.source.kind === "groundwork")
    return drawPilots(batch, context, trial, task.source.classes ?? [task.classIndex]);
  const { classes, options } = trial.study;
  const adversary = await trial.adversary(task.classIndex);
  const scenarioAt = await taskScenarios(trial, { ...task, from: batch.cursor, to: batch.to });
  const chunkSize = CHUNK_BYTES / (BYTES_A_SCENARIO + BYTES_A_POINT * classes[task.classIndex].statisticalNodes.length);

  let place = batch.cursor;
  const goesOn = (): boolean => place < batch.to && secondsLeft(context) > 0;
  do {
    const key = keys.scenarios({ ...batch, cursor: place });
    const started = performance.now();
    const scenarios: ChunkEntry[] = [];
    do {
      const drawn = scenarioAt(place++);
      scenarios.push(
        typeof drawn === "string"
          ? { ending: { outcome: drawn } }
          : adjusted(adversary, drawn, options.outsideBooking === "drop"),
      );
    } while (goesOn() && scenarios.length < chunkSize);
    await putRecord(context.store, key, { scenarios, seconds: (performance.now() - started) / 1000 } satisfies Chunk);
  } while (goesOn());
  return { ...batch, next: "validate" };
}
