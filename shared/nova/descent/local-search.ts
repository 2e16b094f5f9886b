import { createRandom } from "../../numerics/keyed-random.ts";
import { ACTIVE } from "../arc-rules.ts";
import { highOf, lowOf } from "../core/bounds.ts";
import type { Core } from "../core/core.ts";
import type { Switch } from "../core/switch.ts";
import type { Effort } from "../effort.ts";
import { DISTRICT, MULTISTART, ROUTINE, UNSET } from "../tuning.ts";
import { Descent } from "./descent.ts";
import { drawDistrict } from "./district.ts";

/** Takes a point, with the switches chosen to match, and tells whether the search may end. */
export type Accept = (point: Float64Array) => boolean;

interface Flip {
  link: Switch;
  regime: number;
}

/** Looks for a state by descents from many starts. It proves nothing, but finds most states long before a search would. */
export class LocalSearch {
  readonly descent: Descent;
  /** The best of the descents that the tree asked for. It owes nothing to earlier nominations or to the clock. */
  readonly guide: Float64Array;
  private guideError = Infinity;
  /** The best of all descents, and its sum of squared residuals. */
  private readonly best: Float64Array;
  private bestError = Infinity;
  private readonly core: Core;
  /** The bounds before any choice, and a copy to narrow. */
  private readonly rootLimits: Float64Array;
  private readonly limits: Float64Array;
  private accept: Accept = () => false;
  private deadline = UNSET;
  private lastError = UNSET;

  constructor(core: Core, effort: Effort) {
    this.core = core;
    this.descent = new Descent(core, effort);
    this.best = new Float64Array(core.reals);
    this.guide = new Float64Array(core.reals);
    this.rootLimits = new Float64Array(core.bounds.intervals.length);
    this.limits = new Float64Array(core.bounds.intervals.length);
  }

  /** One descent within the bounds as they start. Only a point that breaks next to nothing is offered. */
  tryBeforePropagation(start: Float64Array, accept: Accept, deadline: number): boolean {
    const { core, descent } = this;
    const error = descent.run(start, core.bounds.intervals, MULTISTART.patience, deadline, ROUTINE.mostError);
    return error < ROUTINE.mostError && accept(descent.point);
  }

  /** Takes up a nomination within its propagated bounds. */
  begin(rootLimits: Float64Array, accept: Accept, deadline: number): void {
    this.accept = accept;
    this.deadline = deadline;
    this.bestError = this.guideError = Infinity;
    this.rootLimits.set(rootLimits);
    this.guide.set(this.middle());
    this.best.set(this.guide);
  }

  tryEarlier(start: Float64Array): boolean {
    return this.attempt(start, this.rootLimits);
  }

  /** Descends from a point, among the regimes and decisions that the search has not ruled out. */
  tryFrom(start: Float64Array): boolean {
    this.limits.set(this.core.bounds.intervals);
    this.limits.set(this.rootLimits.subarray(0, 2 * this.core.reals));
    if (this.attempt(start, this.limits)) return true;
    if (this.lastError < this.guideError) this.guide.set(this.descent.point);
    this.guideError = Math.min(this.guideError, this.lastError);
    return false;
  }

  /** Goes on until a state is accepted, and pauses after each descent. `earlier` are the first starts. */
  *multistart(earlier: Float64Array[]): Generator<void, void> {
    for (const start of earlier) {
      if (this.tryEarlier(start)) return;
      yield;
    }
    const random = createRandom(0);
    for (let round = 0; ; round++) {
      if (round % 4 === 0 && (yield* this.startStations())) return;
      let point = round % 2 === 0 ? this.best.slice() : this.middle();
      const softness = this.core.switches.map(() => 0.5 + random());
      for (let stiffness = MULTISTART.softest; stiffness < 1; stiffness *= MULTISTART.stiffening) {
        point = this.descendSoftly(point, (index) => stiffness ** softness[index]);
        yield;
      }
      if (this.attempt(point, this.rootLimits) || (yield* this.flipSwitches())) return;
      if (yield* this.reworkDistricts(random)) return;
    }
  }

  /** By junction: the sum of the squared residuals of its links, at the best point. */
  strains(): Float64Array {
    const { core, best } = this;
    const strains = new Float64Array(core.junctions);
    const add = (flow: number, residual: number): void => {
      const { from, to } = core.links[flow - core.junctions];
      for (const junction of [from, to]) strains[junction] += residual * residual;
    };
    this.descent.chooser.choose(best, this.rootLimits);
    core.addResiduals(best, { wantsSlopes: false, add });
    return strains;
  }

  /**
   * Gas that leaks through a closed switch does not open it while the pressures on its sides differ much. With those
   * differences made cheap, the gas finds its ways first, and the pressures follow as they stiffen.
   */
  private descendSoftly(start: Float64Array, stiffnessOf: (index: number) => number, hardening = 1): Float64Array {
    const { switches, units, junctions } = this.core;
    const flowUnit = units[junctions];
    this.core.weighFlows(flowUnit / hardening);
    const weights = switches.map((link) => link.squareWeight);
    for (const [index, link] of switches.entries()) link.squareWeight *= stiffnessOf(index);
    this.descent.run(start, this.rootLimits, MULTISTART.softPatience, this.deadline);
    for (const [index, link] of switches.entries()) link.squareWeight = weights[index];
    this.core.weighFlows(flowUnit);
    return this.descent.point.slice();
  }

  /** From where the last descent ended, forces the switches under most strain into other regimes while that helps. */
  private *flipSwitches(): Generator<void, boolean> {
    const point = this.descent.point.slice();
    const tried = new Set<number>();
    let error = this.lastError;
    for (let failures = 0; failures < MULTISTART.mostIdleFlips; failures++) {
      yield;
      const flip = this.mostPromisingFlip(point, error, tried);
      if (!flip) break;
      const { link, regime } = flip;
      tried.add(link.firstFlag + regime);
      if (this.attempt(point, this.forcing(flip))) return true;
      if (this.lastError < 0.8 * error) failures = -1;
      if (this.lastError < 0.5 * error) tried.clear();
      // A flip that changes nothing may still clear the way for the next.
      if (this.lastError > 1.02 * error) continue;
      error = this.lastError;
      point.set(this.descent.point);
    }
    return false;
  }

  /** A new start on a large core must get every district right at once. This softens one, and keeps the others. */
  private *reworkDistricts(random: () => number): Generator<void, boolean> {
    const { core } = this;
    const kept = this.best.slice();
    let error = this.bestError;
    for (let idle = 0; idle < DISTRICT.idleShare * core.switches.length; idle++) {
      if (!this.descent.chooser.choose(kept, this.rootLimits)) break;
      const district = drawDistrict(core, kept, random);
      const softness = core.switches.map(({ from, to }) =>
        district.has(from) || district.has(to) ? 0.5 + random() : 0,
      );
      const hardening = DISTRICT.mostHardening ** random();
      const softest = MULTISTART.softest * DISTRICT.softestRange ** random();
      let point: Float64Array = kept;
      for (let stiffness = softest; stiffness < 0.5; stiffness *= DISTRICT.stiffening) {
        point = this.descendSoftly(point, (index) => stiffness ** softness[index], hardening);
        yield;
      }
      if (this.attempt(point, this.rootLimits)) return true;
      if (this.lastError < 0.95 * error) idle = -1;
      if (this.lastError > 1.02 * error) continue;
      error = this.lastError;
      kept.set(this.descent.point);
    }
    return false;
  }

  /** Machines have a least flow and a least lift, so no small step starts them. This makes each station run in turn. */
  private *startStations(): Generator<void, boolean> {
    for (const link of this.core.switches) {
      const regime = link.compression ? link.regimes.findIndex(({ mode }) => mode === ACTIVE) : -1;
      if (regime < 0 || this.rootLimits[highOf(link.firstFlag + regime)] <= 0) continue;
      if (link.cost(regime, this.best, MULTISTART.nearlyFeasible) < MULTISTART.nearlyFeasible) continue;
      yield;
      if (this.attempt(this.best, this.forcing({ link, regime }))) return true;
    }
    return false;
  }

  private forcing({ link, regime }: Flip): Float64Array {
    this.limits.set(this.rootLimits);
    for (const other of link.regimes.keys()) if (other !== regime) this.limits[highOf(link.firstFlag + other)] = 0;
    return this.limits;
  }

  private mostPromisingFlip(best: Float64Array, error: number, tried: Set<number>): Flip | undefined {
    const { rootLimits } = this;
    let flip: Flip | undefined;
    let most = 0;
    this.descent.chooser.choose(best, rootLimits);
    for (const link of this.core.switches) {
      const strain = link.cost(link.chosen, best, Infinity);
      const flow = best[link.flow];
      const leaks = flow < link.regimes[link.chosen].flowMin || flow > link.regimes[link.chosen].flowMax;
      for (const [regime, { flowMin, flowMax }] of link.regimes.entries()) {
        const flag = link.firstFlag + regime;
        if (tried.has(flag) || rootLimits[highOf(flag)] <= 0 || (leaks && (flow < flowMin || flow > flowMax))) continue;
        const distance = link.cost(regime, best, Infinity);
        const promise = strain / Math.sqrt(distance + error);
        if (distance > 1.01 * strain && promise > most) [flip, most] = [{ link, regime }, promise];
      }
    }
    return flip;
  }

  private attempt(start: Float64Array, limits: Float64Array): boolean {
    const { descent } = this;
    const error = descent.run(start, limits, MULTISTART.patience, this.deadline);
    this.lastError = error;
    if (error < MULTISTART.nearlyFeasible && this.accept(descent.point)) return true;
    if (error < this.bestError) {
      this.bestError = error;
      this.best.set(descent.point);
    }
    return false;
  }

  /** No flow, and each pressure halfway between its limits. */
  private middle(): Float64Array {
    const { rootLimits } = this;
    return this.best.map((_, variable) =>
      variable < this.core.junctions ? (rootLimits[lowOf(variable)] + rootLimits[highOf(variable)]) / 2 : 0,
    );
  }
}
