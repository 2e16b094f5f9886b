import { factorLoads } from "../loads/sampler.ts";
import { putRecord } from "../store/records.ts";
import { keys } from "./keys.ts";
import type { RoundMessage, StageContext } from "./messages.ts";
import { loadRun } from "./run.ts";
import { chooseQuantile } from "./trial/choose-quantile.ts";
import { poolSize } from "./trial/sample-sizes.ts";
import type { Sampler } from "./trial/trial.ts";

function drawPool(draw: Sampler, scenarios: number, points: number): Float64Array {
  const pool = new Float64Array(scenarios * points);
  for (let index = 0; index < scenarios; index++) draw(index, pool.subarray(index * points, (index + 1) * points));
  return pool;
}

/**
 * Factors each class's load model and draws the scenarios to reduce, or finds the round's quantiles. The rest of the
 * sample is never stored: with the factor, any batch draws its own scenarios by their index.
 */
export async function sample({ run: id, round }: RoundMessage, { store }: StageContext): Promise<RoundMessage> {
  const run = await loadRun(store, id);
  for (const { source, classIndex, trial: trialId } of (await run.plan(round)).tasks) {
    const trial = await run.trial(trialId);
    const { options, classes } = trial.study;
    const { loads } = classes[classIndex];
    const name = trial.sampleName(classIndex);
    if (source.kind === "groundwork" || source.kind === "kept" || source.kind === "below") {
      for (const index of (source.kind === "groundwork" && source.classes) || [classIndex]) {
        const own = trial.sampleName(index);
        await run.memo.once(`factored ${own}`, () =>
          putRecord(store, keys.factor(id, own), factorLoads(classes[index].loads)),
        );
      }
    }
    if (source.kind === "kept") {
      const draw = await trial.sampler(classIndex);
      await run.memo.once(`drawn ${name}`, () =>
        putRecord(store, keys.pool(id, name), drawPool(draw, poolSize(options), loads.points.length)),
      );
    }
    if (source.kind === "quantile") {
      const quantile = chooseQuantile(loads, options, await trial.adversary(classIndex), source);
      await putRecord(store, keys.quantile(id, trialId, classIndex, source.attempt), quantile);
    }
  }
  return { run: id, round };
}
