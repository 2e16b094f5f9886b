import { boundAt, signOf, variableOf } from "../core/bounds.ts";
import type { FlowSystem } from "../core/core.ts";
import { NO_LIMIT } from "../limits.ts";
import { UNSET } from "../tuning.ts";
import type { Blame } from "./blame.ts";
import type { Cut } from "./cut.ts";

/** A sum must miss by this share of the size of its terms: some thousand times what rounding can make of them. */
const SAFETY = 1e-12;
const LEAST_MISS = 1e-9;

/**
 * Checks what a solver of the relaxation claims, without trusting it. Any sum of cuts with positive weights and of balances
 * with any weights is an inequality that every state keeps. Only if the bounds contradict that sum is it a proof.
 */
export class Certificate {
  private readonly core: FlowSystem;
  private readonly cuts: Cut[] = [];
  private readonly weights: number[] = [];
  /** The sum: coefficients · x ≤ most. */
  private readonly coefficients: Float64Array;
  private most = UNSET;
  private size = UNSET;
  private limit = NO_LIMIT;
  private limitWeight = UNSET;
  /** What the rows that are bounds would add. They only help to choose the weights of the balances. */
  private readonly ofBounds: Float64Array;
  private readonly potentials: Float64Array;

  constructor(core: FlowSystem) {
    this.core = core;
    this.coefficients = new Float64Array(core.reals);
    this.ofBounds = new Float64Array(core.reals);
    this.potentials = new Float64Array(core.junctions);
  }

  begin(): void {
    this.coefficients.fill(0);
    this.ofBounds.fill(0);
    this.cuts.length = this.most = this.size = this.limitWeight = 0;
    this.limit = NO_LIMIT;
  }

  add(cut: Cut, weight: number): void {
    const sum = cut.isBound ? this.ofBounds : this.coefficients;
    sum[cut.variable0] += weight * cut.coefficient0;
    if (cut.isBound) return;
    sum[cut.variable1] += weight * cut.coefficient1;
    sum[cut.variable2] += weight * cut.coefficient2;
    this.most += weight * cut.most;
    this.size += weight * (Math.abs(cut.most) + 1e3);
    this.weights[this.cuts.push(cut) - 1] = weight;
    if (cut.limit !== NO_LIMIT && weight > this.limitWeight) [this.limit, this.limitWeight] = [cut.limit, weight];
  }

  /** Adds the balances that take out as many flows as they can. */
  close(): void {
    const { coefficients, potentials } = this;
    const { forest, junctions } = this.core;
    for (let place = 0; place < junctions; place++) {
      const junction = forest.order[place];
      potentials[junction] = 0;
      if (forest.parent[junction] < 0) continue;
      const flow = junctions + forest.parentLink[junction];
      const step = forest.upward(junction) * (coefficients[flow] + this.ofBounds[flow]);
      potentials[junction] = potentials[forest.parent[junction]] + step;
    }
    this.addBalances(potentials);
  }

  /** Adds each junction's balance, what arrives less what leaves, with its potential as the weight. */
  addBalances(potentials: Float64Array): void {
    const { coefficients } = this;
    const { forest, junctions, supply } = this.core;
    for (let junction = 0; junction < junctions; junction++) {
      this.most -= potentials[junction] * supply[junction];
      this.size += Math.abs(potentials[junction]) * (Math.abs(supply[junction]) + 1);
    }
    for (let link = 0; link < forest.from.length; link++) {
      coefficients[junctions + link] -= potentials[forest.from[link]] - potentials[forest.to[link]];
    }
  }

  /** Accuses the limits that the sum leans on, the more the more one bar of them weighs in it. */
  accuse(blame: Blame): void {
    const { bounds, junctions, units } = this.core;
    const charges = this.cuts.flatMap(({ limit }, index) => (limit === NO_LIMIT ? [] : [[limit, this.weights[index]]]));
    for (let junction = 0; junction < junctions; junction++) {
      const coefficient = this.coefficients[junction];
      const bound = boundAt(junction, coefficient > 0 ? 0 : 1);
      if (bounds.newest[bound] === bound)
        charges.push([bounds.entryLimit[bound], Math.abs(coefficient) * units[junction]]);
    }
    const heaviest = Math.max(...charges.map(([, weight]) => weight));
    for (const [limit, weight] of charges) if (weight > 0) blame.accuseLimit(limit, weight / heaviest);
  }

  /** If the bounds contradict the sum, declares that conflict and returns true. */
  refutes(): boolean {
    const miss = this.missWithout(-1);
    if (!(miss > 0)) return false;
    this.explain(-1, miss);
    this.core.bounds.fail(this.limit);
    return true;
  }

  /** The value that the sum proves for a bound, given all other variables' bounds. It is infinite if there is none. */
  valueFor(bound: number): number {
    const coefficient = -signOf(bound) * this.coefficients[variableOf(bound)];
    return signOf(bound) * (coefficient > 1e-7 ? this.missWithout(variableOf(bound)) / coefficient - 1e-6 : -Infinity);
  }

  /** Tightens a bound to `valueFor` it. */
  derive(bound: number, value: number): boolean {
    this.explain(variableOf(bound), 1e-6 * Math.abs(this.coefficients[variableOf(bound)]));
    return this.core.bounds.derive(bound, value, this.limit);
  }

  /** By how much the least of the sum's left side, one variable left out, surely exceeds its right side. */
  private missWithout(omitted: number): number {
    const { coefficients } = this;
    const { bounds } = this.core;
    let least = 0;
    let size = this.size;
    for (let variable = 0; variable < coefficients.length; variable++) {
      const coefficient = coefficients[variable];
      if (coefficient === 0 || variable === omitted) continue;
      const term = coefficient * (coefficient > 0 ? bounds.low(variable) : bounds.high(variable));
      least += term;
      size += Math.abs(term);
    }
    return least - this.most - SAFETY * size - LEAST_MISS;
  }

  /** Names the premises. What the sum misses by beyond need is `spare`, and buys older bounds in place of newer. */
  private explain(omitted: number, spare: number): void {
    const { bounds } = this.core;
    let left = spare;
    for (let variable = 0; variable < this.coefficients.length; variable++) {
      const weight = Math.abs(this.coefficients[variable]);
      if (weight === 0 || variable === omitted) continue;
      const newest = bounds.newest[boundAt(variable, this.coefficients[variable] > 0 ? 0 : 1)];
      let entry = newest;
      let older = bounds.entryPrevious[newest];
      for (; older >= 0 && weight * Math.abs(bounds.entryValue[newest] - bounds.entryValue[older]) < left / 2; ) {
        if (bounds.entryLevel[older] < bounds.entryLevel[entry]) entry = older;
        older = bounds.entryPrevious[older];
      }
      left -= weight * Math.abs(bounds.entryValue[newest] - bounds.entryValue[entry]);
      if (weight > 1e-9 || bounds.entryLevel[entry] > 0) bounds.becauseOfEntry(entry);
    }
    for (const cut of this.cuts) {
      for (let index = 0; index < cut.premiseCount; index++) bounds.becauseOfEntry(cut.premises[index]);
    }
  }
}
