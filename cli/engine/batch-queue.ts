import { WORK_PREFIXES } from "../../shared/stages/keys.ts";
import type { BatchMessage, StageContext } from "../../shared/stages/messages.ts";
import { runBatch } from "../../shared/stages/run-batch.ts";
import { createFolderStore } from "../../shared/store/folder-store.ts";
import type { Noticeboard } from "../../shared/store/noticeboard.ts";
import { commandChecker } from "./command-checker.ts";

/** A round's batches. Each thread takes the next by itself, so none waits for a busy one to hand it out. */
export interface BatchQueue {
  batches: BatchMessage[];
  /** In shared memory: the place of the next batch, and 1 for each that is finished. */
  next: Int32Array;
  finished: Uint8Array;
}

/** Where a run's files lie, and where its checker runs. Both are absolute. */
export interface RunPlace {
  out: string;
  studyFolder: string;
}

export function createQueue(batches: BatchMessage[]): BatchQueue {
  return {
    batches,
    next: new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)),
    finished: new Uint8Array(new SharedArrayBuffer(batches.length)),
  };
}

export function waitingBatches({ batches, next }: BatchQueue): number {
  return Math.max(0, batches.length - Atomics.load(next, 0));
}

/** A batch stays in one thread, so its scenarios, by far the most data, need never be written down. */
export function threadContext({ out, studyFolder }: RunPlace, noticeboard?: Noticeboard): StageContext {
  const inThread = { prefix: WORK_PREFIXES.scenarios, records: new Map<string, unknown>() };
  return { store: { ...createFolderStore(out), inThread, noticeboard }, askChecker: commandChecker(studyFolder) };
}

/** False if no batch was left. One that throws empties the queue. */
export async function runNextBatch({ batches, next, finished }: BatchQueue, context: StageContext): Promise<boolean> {
  const place = Atomics.add(next, 0, 1);
  if (place >= batches.length) return false;
  try {
    await runBatch(batches[place], context);
  } catch (error) {
    Atomics.store(next, 0, batches.length);
    throw error;
  } finally {
    context.store.inThread?.records.clear();
  }
  Atomics.store(finished, place, 1);
  return true;
}
