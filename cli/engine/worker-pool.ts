import { extname } from "node:path";
import { Piscina } from "piscina";

/** Further threads start when there is work for them, which a small study on a large machine never has. */
const STARTED_AT_ONCE = 4;
/** Node 24 would let it grow to four times this in each thread, though little in it outlives a nomination. */
const YOUNG_HEAP_MB = 48;

/**
 * Threads that each run the default export of `cli/engine/<name>`. They live until `destroy`, so that their caches stay warm,
 * and find `data` in Piscina's `workerData`.
 */
export function createWorkerPool<Job, Answer>(name: string, workers: number, data: unknown): Piscina<Job, Answer> {
  return new Piscina<Job, Answer>({
    filename: new URL(name + extname(import.meta.url), import.meta.url).href,
    minThreads: Math.min(workers, STARTED_AT_ONCE),
    idleTimeout: Infinity,
    maxThreads: workers,
    workerData: data,
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_HEAP_MB },
    recordTiming: false,
    // A host program's flags, such as --input-type, would stop a thread from starting.
    execArgv: [],
  });
}
