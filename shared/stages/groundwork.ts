// A class's first task tries one proof for nearly all its scenarios, or for those of several classes. It is a single
// batch, and `aggregate` hands what it found to every later task, so no result depends on which worker proved what.

import { isDear } from "../proof/budget.ts";
import { pilotSize } from "../proof/pilot.ts";
import { type Groundwork, Prover, servesWell } from "../proof/prover.ts";
import { OUTCOME } from "../result/outcomes.ts";
import { getRecord, putRecord } from "../store/records.ts";
import type { Study } from "../study/study.ts";
import { keys } from "./keys.ts";
import type { BatchMessage, StageContext } from "./messages.ts";
import { fullSample } from "./trial/sample-sizes.ts";
import { emptyTally } from "./trial/tally.ts";
import type { Trial } from "./trial/trial.ts";

/** The first scenarios of the sample, adjusted to the booking. */
async function drawPilot(trial: Trial, classIndex: number): Promise<Float64Array[]> {
  const [draw, adversary] = [await trial.sampler(classIndex), await trial.adversary(classIndex)];
  const { network, classes, options } = trial.study;
  const points = classes[classIndex].statisticalNodes.length;
  const size = pilotSize(points, isDear(network, classes[classIndex].positions.length));
  return Array.from({ length: Math.min(size, fullSample(options)) }).flatMap((_, index) => {
    const drawnMW = new Float64Array(points);
    draw(index, drawnMW);
    try {
      return [adversary.adjust(drawnMW).loadsMW];
    } catch {
      // The scenario's own examination reports it.
      return [];
    }
  });
}

/** In place of `extend`. It stores one class's pilot, or a list of several. */
export async function drawPilots(
  batch: BatchMessage,
  { store }: StageContext,
  trial: Trial,
  classIndices: number[],
): Promise<BatchMessage> {
  const pilotsMW: Float64Array[][] = [];
  for (const classIndex of classIndices) pilotsMW.push(await drawPilot(trial, classIndex));
  await putRecord(store, keys.scenarios(batch), pilotsMW.length > 1 ? pilotsMW : pilotsMW[0]);
  return { ...batch, next: "validate" };
}

/** For classes with the same booking. It steers by the warmest, in which drives tend to be weakest. */
export function sharedProverFor({ network, classes }: Study, classIndices: number[]): Prover {
  const { positions, statisticalNodes } = classes[classIndices[0]];
  const [ambientCelsius, ...alsoCelsius] = classIndices
    .map((index) => classes[index].temperature[1])
    .sort((a, b) => b - a);
  return new Prover({ network, positions, statisticalNodes, ambientCelsius, alsoCelsius });
}

/** In place of `validate`. Its budget keeps it to a few minutes at most, so it is never handed on. */
export async function layGroundwork(
  batch: BatchMessage,
  { store }: StageContext,
  trial: Trial,
  classIndices: number[],
  scenarios: number,
  shared: Groundwork | undefined,
): Promise<BatchMessage> {
  const { options, classes } = trial.study;
  const started = performance.now();
  const isShared = classIndices.length > 1;
  const stored = await getRecord<unknown>(store, keys.scenarios(batch));
  const pilotsMW = (isShared ? stored : [stored]) as Float64Array[][];
  const prover = isShared ? sharedProverFor(trial.study, classIndices) : await trial.prover(classIndices[0]);
  const groundwork = prover.prepare(pilotsMW, scenarios, options.requireProof, shared);
  await putRecord(store, keys.tally(batch), {
    ...emptyTally(classes[classIndices[0]].statisticalNodes.length),
    outcomes: OUTCOME.unchecked,
    nominations: groundwork.effort.nominations,
    seconds: (performance.now() - started) / 1000,
    groundwork,
    poorlyServed: classIndices.filter(
      (_, k) => isShared && !servesWell(groundwork, pilotsMW[k], !!options.requireProof),
    ),
  });
  return { ...batch, next: "done", cursor: batch.to };
}
