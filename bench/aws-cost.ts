// The cost and duration of a run on AWS, scaled from one counted run: node bench/aws-cost.ts [study] [samples] [keep]
// A --no-prove after those counts the search alone.
import { formatTable } from "../cli/terminal.ts";
import { DEFAULTS } from "../infra/settings.ts";
import { PRICE, storageCost, TRANSITIONS_PER_BATCH } from "../shared/cloud/prices.ts";
import { type CountedRun, countRun } from "./aws-count.ts";
import { referencePath } from "./reference.ts";

/** Assumed, as loopback cannot tell: the waits for a request to S3 and for a transition, and S3's rate. */
const REQUEST_SECONDS = 0.025;
const TRANSITION_SECONDS = 0.05;
const BYTES_PER_SECOND = 70e6;

/** About what `extend` puts in a full object of nominations. */
const CHUNK_BYTES = 5.5e6;
/** The rate at which a map starts Standard children. */
const CHILDREN_PER_SECOND = 100;
const TALLIES_AT_ONCE = 32;
const WORKER_GB = DEFAULTS.memoryMB / 1024;

function estimate(run: CountedRun, nominations: number): Record<string, string> {
  const { steps, workers } = run;
  const scale = nominations / run.nominations;
  const bytes = workers.bytesWritten * scale;
  const checking = (workers.cpuSeconds - run.coldSeconds) * scale;
  // The counted run's batches, one for each class and round, are the fewest that any run has.
  const moreBatches = Math.floor(checking / DEFAULTS.batchSeconds);
  const batches = run.batches + moreBatches;
  const moreChunks = Math.max(0, Math.ceil(bytes / CHUNK_BYTES) + batches - run.chunks);
  const perBatch = (count: number): number => ((count - run.chunks) / run.batches) * moreBatches;
  const workerGets = workers.gets + perBatch(workers.gets) + moreChunks;
  const workerPuts = workers.puts + perBatch(workers.puts) + moreChunks;
  const transitions = run.transitions + TRANSITIONS_PER_BATCH * moreBatches;

  const classes = Math.ceil(run.batches / run.rounds);
  const atOnce = Math.min(classes + moreBatches, DEFAULTS.concurrency);
  const waiting = (workerGets + workerPuts) * REQUEST_SECONDS + (2 * bytes) / BYTES_PER_SECOND;
  const workerSeconds = checking + atOnce * run.coldSeconds + waiting;
  const stepsWaiting = (steps.gets + steps.puts + moreBatches / TALLIES_AT_ONCE) * REQUEST_SECONDS;
  const computing =
    (workerSeconds * WORKER_GB + steps.gbSeconds * (1 + stepsWaiting / steps.cpuSeconds)) * PRICE.gbSecond;
  const requests =
    transitions * PRICE.transition +
    (steps.invocations + 2 * batches) * PRICE.invocation +
    (steps.gets + moreBatches + workerGets) * PRICE.get +
    (steps.puts + workerPuts) * PRICE.put;
  const storage = storageCost(bytes + steps.bytesWritten, DEFAULTS.workDays);

  const serialTransitions = run.transitions - TRANSITIONS_PER_BATCH * (run.batches - run.rounds);
  const serial = steps.cpuSeconds + stepsWaiting + serialTransitions * TRANSITION_SECONDS;
  const waves = Math.ceil((classes + moreBatches) / atOnce);
  const longestBatch = Math.min(DEFAULTS.batchSeconds / checking, 1 / classes) * workerSeconds;
  return {
    nominations: nominations.toExponential(0),
    batches: String(batches),
    "at once": String(atOnce),
    transitions: String(transitions),
    "S3 requests": String(Math.round(steps.gets + steps.puts + moreBatches + workerGets + workerPuts)),
    "computing $": computing.toPrecision(2),
    "requests and transitions $": requests.toPrecision(2),
    "storage $": storage.toPrecision(2),
    "total $": (computing + requests + storage).toPrecision(2),
    seconds: (serial + atOnce / CHILDREN_PER_SECOND + waves * longestBatch).toFixed(0),
  };
}

const [study = "greece-free", samples = "4096", keep = "50"] = process.argv.slice(2);
const folder = study === "national" ? referencePath(study) : referencePath("studies", study);
const run = await countRun(folder, {
  samples: Number(samples),
  keep: Number(keep),
  prove: !process.argv.includes("--no-prove"),
});
const rows = [1e4, 1e6, 1e8].map((nominations) => estimate(run, nominations));
console.log(run);
console.log(
  `${(((run.workers.cpuSeconds - run.coldSeconds) / run.nominations) * 1000).toPrecision(3)} ms of CPU a nomination`,
);
console.log(formatTable([Object.keys(rows[0]), ...rows.map(Object.values)]));
