import { type Adversary, createAdversary } from "../../adversary/adversary.ts";
import type { Reduction } from "../../loads/reduce.ts";
import { createSampler, type LoadFactor } from "../../loads/sampler.ts";
import { Prover } from "../../proof/prover.ts";
import { Memo } from "../../store/memo.ts";
import { sectionOf } from "../../store/noticeboard.ts";
import { getRecord, recordDigest } from "../../store/records.ts";
import type { Store } from "../../store/store.ts";
import type { Study } from "../../study/study.ts";
import { changedStudy, type StudyChange, samplingChange } from "../../study/study-change.ts";
import { keys } from "../keys.ts";
import { createJudge, type Judge } from "./judge.ts";
import { readOutcomes } from "./outcome-pages.ts";
import type { Failure, Step } from "./task.ts";

/** "Verify this changed study." Requests that are equal are one trial. */
export interface TrialRequest {
  change: StudyChange;
  /** For the progress bar, such as "town +200 MW". */
  title?: string;
  /** The classes to verify, by index; by default all. */
  classes?: number[];
  /** Tells apart requests that differ only in their priors. */
  attempt?: number;
  /**
   * The trials of a search share their scenarios, so the sample does not grow. It is checked whole, or for a first
   * glance only until it is clear on which side of α the interval's lower end will lie.
   */
  sample?: "whole" | "until-clear";
}

/** What earlier trials on the same sample say of one class. The sample's scenarios need no reduction after them. */
export interface Prior {
  /** A letter of OUTCOME for each of the first scenarios. Only those that are unchecked or absent here get checked. */
  outcomes: string;
  /** The same for the real days. */
  replay?: string;
  failures: Failure[];
}

export interface TrialRecord extends TrialRequest {
  /** By class index. */
  priors?: Record<number, Prior>;
}

/** The scenarios that the reduction kept, as indices in the sample, with their loads row by row. */
export interface KeptScenarios extends Reduction {
  sampled: number;
  loadsMW: Float64Array;
}

export interface Quantile {
  loadsMW: Float64Array;
  /** Every scenario up to these loads is, once adjusted, at most the adjusted quantile. */
  coversMW: Float64Array;
  /** P(ξ ≤ coversMW), and a bound on its error. */
  probability: number;
  error: number;
}

export type Sampler = (index: number, out: Float64Array) => void;

/** What the trials of one run share. */
export interface TrialHome {
  id: string;
  store: Store;
  study: Study;
  memo: Memo;
}

/** An adversary is large, and a worker goes through the tasks in their order. */
const ADVERSARIES_KEPT = 8;
const adversaries = new WeakMap<TrialHome, Memo>();
const provers = new WeakMap<TrialHome, Memo>();
const JUDGES_KEPT = 4;
const judges = new WeakMap<TrialHome, Memo>();

export function adversaryFor({ network, groups, options, classes }: Study, classIndex: number): Promise<Adversary> {
  const { positions, commitments, statisticalNodes, temperature } = classes[classIndex];
  return createAdversary({
    network,
    groups,
    classIndex,
    positions,
    commitments,
    statisticalNodes,
    ambientCelsius: temperature[1],
    seed: options.seed,
    directions: options.directions,
    guided: options.adversary === "guided",
  });
}

export function proverFor({ network, classes }: Study, classIndex: number): Prover {
  const { positions, statisticalNodes, temperature } = classes[classIndex];
  return new Prover({ network, positions, statisticalNodes, ambientCelsius: temperature[1] });
}

export function samplerFor({ classes, options }: Study, classIndex: number, factor: LoadFactor): Sampler {
  return createSampler(classes[classIndex].loads, factor, options.sampler, options.seed, classIndex);
}

/** One verification of a changed study: its stored data, and what is built from that when first needed. */
export class Trial {
  readonly id: string;
  readonly record: TrialRecord;
  readonly #run: TrialHome;
  #study: Study | undefined;

  constructor(run: TrialHome, id: string, record: TrialRecord) {
    this.#run = run;
    this.id = id;
    this.record = record;
  }

  get study(): Study {
    this.#study ??= changedStudy(this.#run.study, this.record.change);
    return this.#study;
  }

  get classIndices(): number[] {
    return this.record.classes ?? [...this.study.classes.keys()];
  }

  /** The same in all trials that draw the same scenarios for this class. */
  sampleName(classIndex: number): string {
    return `${recordDigest(samplingChange(this.record.change))}-${classIndex}`;
  }

  kept(classIndex: number): Promise<KeptScenarios> {
    return this.#stored(keys.kept(this.#run.id, this.sampleName(classIndex)));
  }

  quantile(classIndex: number, attempt: number): Promise<Quantile> {
    return this.#stored(keys.quantile(this.#run.id, this.id, classIndex, attempt));
  }

  /** The sample's outcomes in a range of scenarios, as they were before any retry. */
  outcomes(classIndex: number, first: string, range: Pick<Step, "from" | "to">): Promise<(place: number) => string> {
    return readOutcomes({ store: this.#run.store, run: this.#run.id, trial: this.id, classIndex }, first, range);
  }

  sampler(classIndex: number): Promise<Sampler> {
    const key = keys.factor(this.#run.id, this.sampleName(classIndex));
    return this.#run.memo.once(key, async () =>
      samplerFor(this.study, classIndex, await getRecord(this.#run.store, key)),
    );
  }

  adversary(classIndex: number): Promise<Adversary> {
    const memo = adversaries.get(this.#run) ?? new Memo(ADVERSARIES_KEPT);
    adversaries.set(this.#run, memo);
    return memo.once(`${this.id} ${classIndex}`, () => adversaryFor(this.study, classIndex));
  }

  prover(classIndex: number): Promise<Prover> {
    const memo = provers.get(this.#run) ?? new Memo(ADVERSARIES_KEPT);
    provers.set(this.#run, memo);
    return memo.once(`${this.id} ${classIndex}`, () => proverFor(this.study, classIndex));
  }

  judge(): Promise<Judge> {
    const memo = judges.get(this.#run) ?? new Memo(JUDGES_KEPT);
    judges.set(this.#run, memo);
    const { network } = this.study;
    const name = recordDigest([network.outages, this.record.change.outages]);
    return memo.once(name, () => createJudge(this.study, sectionOf(this.#run.store.noticeboard, name)));
  }

  #stored<T>(key: string): Promise<T> {
    return this.#run.memo.once(key, () => getRecord<T>(this.#run.store, key));
  }
}
