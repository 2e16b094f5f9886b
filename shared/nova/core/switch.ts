import type { Arc } from "../../network/network.ts";
import type { State } from "../../network/state.ts";
import { ACTIVE, CLOSED, modeName } from "../arc-rules.ts";
import { FLOW_RANGE, INLET_MIN, limitOf, NO_LIMIT, OUTLET_MAX } from "../limits.ts";
import { FLOW_MARGIN } from "../margins.ts";
import { UNSET } from "../tuning.ts";
import { type Bounds, highOf, lowOf } from "./bounds.ts";
import type { Compression } from "./compression.ts";
import {
  boundOf,
  type CutSink,
  type Ends,
  explainEnds,
  type Link,
  type ResidualSink,
  type Split,
  splitNear,
} from "./link.ts";
import { hasDrag, RegimeBox } from "./regime-box.ts";
import { RegimePoint } from "./regime-point.ts";
import type { Regime } from "./regimes.ts";

/** An arc that works in one of several regimes. Each regime has a variable that is 1 if it is the one. */
export class Switch implements Link {
  readonly from: number;
  readonly to: number;
  readonly flow: number;
  readonly arcs: number[];
  readonly regimes: Regime[];
  readonly compression: Compression | undefined;
  /** The flows of all regimes together, and 0. */
  readonly flowMin: number;
  readonly flowMax: number;
  /** The variable of the first regime; the others follow. */
  firstFlag = 0;
  /** The regime that `addResiduals` and `writeState` go by, and the sign that a decision demands of the flow. */
  chosen = 0;
  direction = 0;
  flowWeight = UNSET;
  squareWeight = UNSET;
  private readonly arc: Arc;
  private readonly box = new RegimeBox();
  private readonly at = new RegimePoint();
  /** What the possible regimes together allow, in bar and kg/s, as `boundOf` orders the bounds. */
  private readonly hull = new Float64Array(6);

  constructor(arc: Arc, index: number, regimes: Regime[], compression: Compression | undefined, ends: Ends) {
    ({ from: this.from, to: this.to, flow: this.flow } = ends);
    this.arc = arc;
    this.arcs = [index];
    this.regimes = regimes;
    this.compression = compression;
    this.flowMin = Math.min(0, ...regimes.map(({ flowMin }) => flowMin));
    this.flowMax = Math.max(0, ...regimes.map(({ flowMax }) => flowMax));
  }

  isPossible(regime: number, bounds: Bounds): boolean {
    return bounds.high(this.firstFlag + regime) > 0;
  }

  propagate(bounds: Bounds): boolean {
    const { box, hull } = this;
    let [possible, last, coupled] = [0, 0, false];
    box.read(this, bounds);
    for (let side = 0; side < 6; side++) hull[side] = side % 2 === 0 ? Infinity : -Infinity;
    for (let index = 0; index < this.regimes.length; index++) {
      if (!this.isPossible(index, bounds)) continue;
      const regime = this.regimes[index];
      box.apply(regime);
      if (this.explainMisfit(regime, bounds)) {
        if (!bounds.assert(highOf(this.firstFlag + index), 0, bounds.conflictLimit)) return false;
        continue;
      }
      possible++;
      last = index;
      coupled ||= hasDrag(regime);
      widenHull(hull, box);
    }
    // With no regime left, the nogood that one of them must hold reports the conflict.
    if (possible === 0) return true;
    if (!this.narrowToHull(bounds, coupled)) return false;
    return possible > 1 || (this.machinesIn(this.regimes[last])?.propagate(this, this.regimes[last], bounds) ?? true);
  }

  separate(point: Float64Array, bounds: Bounds, cuts: CutSink): void {
    const { box } = this;
    let [dropLow, dropHigh, coupled, possible, last] = [Infinity, -Infinity, false, 0, 0];
    box.read(this, bounds);
    for (let index = 0; index < this.regimes.length; index++) {
      if (!this.isPossible(index, bounds)) continue;
      box.apply(this.regimes[index]);
      dropLow = Math.min(dropLow, box.dropLow);
      dropHigh = Math.max(dropHigh, box.dropHigh);
      coupled ||= hasDrag(this.regimes[index]);
      possible++;
      last = index;
    }
    this.cutDrop(true, dropLow, coupled, point, bounds, cuts);
    this.cutDrop(false, -dropHigh, coupled, point, bounds, cuts);
    if (possible <= 1) this.machinesIn(this.regimes[last])?.separate(this, this.regimes[last], point, bounds, cuts);
  }

  /** The sum of the squared residuals in one regime. Machines are left out once it is beyond `enough` anyway. */
  cost(index: number, point: Float64Array, enough: number): number {
    const { at } = this;
    const regime = this.regimes[index];
    at.read(regime, this, point);
    const sum = at.cost(regime, this);
    return sum >= enough ? sum : sum + (this.machinesIn(regime)?.cost(at, enough - sum) ?? 0);
  }

  addResiduals(point: Float64Array, residuals: ResidualSink): void {
    const { at } = this;
    const regime = this.regimes[this.chosen];
    at.read(regime, this, point);
    at.readSlopes(regime, this, point);
    at.addResiduals(regime, this, residuals);
    if (this.direction * at.flow < 0) residuals.add(this.flow, this.flowWeight * at.flow, 0, 0, this.flowWeight);
    this.machinesIn(regime)?.addResiduals(at, residuals);
  }

  misfit(point: Float64Array, bounds: Bounds): number {
    let least = Infinity;
    for (let index = 0; index < this.regimes.length && least > 0; index++) {
      if (this.isPossible(index, bounds)) least = Math.min(least, this.cost(index, point, least));
    }
    return Math.sqrt(least);
  }

  /** For a switch whose regime is settled: what is left loose are its machines, its drags, and the roots of squares. */
  split(point: Float64Array, bounds: Bounds): Split {
    const { box } = this;
    const regime = this.regimes.find((_, index) => this.isPossible(index, bounds)) as Regime;
    box.read(this, bounds);
    box.apply(regime);
    const fromShare = 1 - box.fromLow / box.fromHigh;
    const toShare = 1 - box.toLow / box.toHigh;
    const flowMatters = hasDrag(regime) || this.machinesIn(regime);
    const flowShare = flowMatters ? (0.5 * bounds.width(this.flow)) / box.flowHigh : 0;
    const pressure = fromShare > toShare ? this.from : this.to;
    const variable = flowShare > Math.max(fromShare, toShare) ? this.flow : pressure;
    return splitNear(variable, point[variable], bounds);
  }

  /** It takes its flow off the nodes' `surplus`. */
  writeState(point: Float64Array, state: State, surplus: Float64Array): void {
    const regime = this.regimes[this.chosen];
    const index = this.arcs[0];
    state.flows[index] = regime.mode === CLOSED ? 0 : point[this.flow];
    surplus[this.arc.from] -= state.flows[index];
    surplus[this.arc.to] += state.flows[index];
    state.modes[index] = modeName(this.arc, regime.mode);
    const machines = this.machinesIn(regime);
    if (!machines) return;
    this.at.read(regime, this, point);
    const running = machines.operate(this.at);
    if (running) state.stations.set(index, running);
  }

  /** Whether it must be open or in bypass. */
  isJoint(bounds: Bounds): boolean {
    const joins = ({ mode, dropMin, dropMax }: Regime): boolean => mode !== ACTIVE && dropMin === 0 && dropMax === 0;
    return this.regimes.every((regime, index) => joins(regime) || !this.isPossible(index, bounds));
  }

  /** The bounds that rule out regimes. */
  ruledOut(bounds: Bounds): number[] {
    return this.regimes.flatMap((_, index) => (this.isPossible(index, bounds) ? [] : highOf(this.firstFlag + index)));
  }

  /** Names the regimes that are ruled out. */
  explainRegimes(bounds: Bounds): void {
    for (let index = 0; index < this.regimes.length; index++) {
      if (!this.isPossible(index, bounds)) bounds.because(highOf(this.firstFlag + index));
    }
  }

  private machinesIn(regime: Regime): Compression | undefined {
    return regime.mode === ACTIVE ? this.compression : undefined;
  }

  /** If the regime in `box` cannot hold, names the premises and the limit, and returns true. */
  private explainMisfit(regime: Regime, bounds: Bounds): boolean {
    const { box } = this;
    let limit = NO_LIMIT;
    if (box.flowLow > box.flowHigh) {
      const tooMuch = bounds.low(this.flow) > regime.flowMax;
      if (tooMuch) bounds.becauseReaches(lowOf(this.flow), regime.flowMax + 2 * FLOW_MARGIN);
      else bounds.becauseReaches(highOf(this.flow), regime.flowMin - 2 * FLOW_MARGIN);
      if ((tooMuch ? regime.flowMax : regime.flowMin) !== 0) limit = limitOf(FLOW_RANGE, this.arcs[0]);
      bounds.conflictLimit = limit;
      return true;
    }
    if (box.fromHigh < box.fromLeast) {
      bounds.because(highOf(this.from));
      limit = limitOf(INLET_MIN, this.arcs[0]);
    } else if (box.toLow > box.toMost) {
      bounds.because(lowOf(this.to));
      limit = limitOf(OUTLET_MAX, this.arcs[0]);
    } else if (box.fromHigh - box.toLow < box.dropLow) {
      bounds.because(lowOf(this.to));
      bounds.because(highOf(this.from));
    } else if (Math.max(box.fromLow, box.fromLeast) - Math.min(box.toHigh, box.toMost) > box.dropHigh) {
      bounds.because(lowOf(this.from));
      bounds.because(highOf(this.to));
    } else {
      return this.machinesIn(regime)?.explainMisfit(this, regime, bounds) ?? false;
    }
    if (hasDrag(regime)) explainEnds(this, bounds);
    bounds.conflictLimit = limit;
    return true;
  }

  /** Without drags, each bound of the hull follows from the same bound at the other end and from no other. */
  private narrowToHull(bounds: Bounds, coupled: boolean): boolean {
    const { hull } = this;
    for (let side = 0; side < 6; side++) {
      const bound = boundOf(this, side);
      const value = side >= 4 ? hull[side] : hull[side] * Math.abs(hull[side]);
      if (!bounds.isWorthDeriving(bound, value)) continue;
      const limit = this.ownLimit(side);
      if (side < 4) bounds.because(boundOf(this, side ^ 2));
      if (side < 4 && coupled) explainEnds(this, bounds);
      this.explainRegimes(bounds);
      if (!bounds.derive(bound, value, limit)) return false;
    }
    return true;
  }

  /** The arc's own limit, if that sets this bound of the hull. The active regime is the last, so `box` holds it. */
  private ownLimit(side: number): number {
    const { box, hull } = this;
    if (side === 0 && hull[0] === box.fromLeast) return limitOf(INLET_MIN, this.arcs[0]);
    if (side === 3 && hull[3] === box.toMost) return limitOf(OUTLET_MAX, this.arcs[0]);
    return side >= 4 && Math.abs(hull[side]) > 2 * FLOW_MARGIN ? limitOf(FLOW_RANGE, this.arcs[0]) : NO_LIMIT;
  }

  /**
   * p_high ≥ p_low + rise, in squares: P_high ≥ P_low + 2 · rise · √P_low + rise². For a positive rise the root is
   * replaced by its secant, and for a negative one by its tangent.
   */
  private cutDrop(
    forward: boolean,
    rise: number,
    coupled: boolean,
    point: Float64Array,
    bounds: Bounds,
    cuts: CutSink,
  ): void {
    const [high, low] = forward ? [this.from, this.to] : [this.to, this.from];
    const atHigh = Math.sqrt(Math.max(0, point[high]));
    const atLow = Math.sqrt(Math.max(1e-6, point[low]));
    const misfit = atLow + rise - atHigh;
    if (!cuts.wants(misfit, misfit) || rise === Infinity) return;
    const first = rise > 0 ? Math.sqrt(Math.max(0, bounds.low(low))) : atLow;
    const second = rise > 0 ? Math.sqrt(Math.max(0, bounds.high(low))) : atLow;
    const slope = 1 + (2 * rise) / (first + second);
    const intercept = (first + rise) ** 2 - slope * first * first;
    const weight = 1 / (atLow + atHigh + 1);
    if (!cuts.wants(weight * (slope * point[low] + intercept - point[high]), misfit)) return;
    if (coupled) explainEnds(this, bounds);
    else if (rise > 0) {
      bounds.because(lowOf(low));
      bounds.because(highOf(low));
    }
    this.explainRegimes(bounds);
    const [byFrom, byTo] = forward ? [-weight, weight * slope] : [weight * slope, -weight];
    cuts.add(this, byFrom, byTo, 0, -weight * intercept, NO_LIMIT);
  }
}

function widenHull(hull: Float64Array, box: RegimeBox): void {
  hull[0] = Math.min(hull[0], Math.max(box.fromLeast, box.toLow + box.dropLow));
  hull[1] = Math.max(hull[1], Math.min(box.toHigh, box.toMost) + box.dropHigh);
  hull[2] = Math.min(hull[2], Math.max(box.fromLow, box.fromLeast) - box.dropHigh);
  hull[3] = Math.max(hull[3], Math.min(box.toMost, box.fromHigh - box.dropLow));
  hull[4] = Math.min(hull[4], box.flowLow);
  hull[5] = Math.max(hull[5], box.flowHigh);
}
