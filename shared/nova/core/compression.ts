import type { StationState } from "../../network/state.ts";
import { limitOf, MACHINES } from "../limits.ts";
import { UNLIMITED } from "../machines/narrow-machine.ts";
import type { DutyBox } from "../machines/station-model.ts";
import type { StationRange } from "../machines/station-range.ts";
import { MODEL, NARROWING, ROUTINE } from "../tuning.ts";
import type { Bounds } from "./bounds.ts";
import { boundOf, type CutSink, type Ends, explainEnds, type ResidualSink } from "./link.ts";
import { RegimeBox } from "./regime-box.ts";
import type { RegimePoint } from "./regime-point.ts";
import type { Regime } from "./regimes.ts";

/** The part of a switch that its machines need: what else their deductions rest on. */
interface Station extends Ends {
  explainRegimes(bounds: Bounds): void;
}

/** What a station's machines or limits add to its active regime: the duty must lie within their range. */
export class Compression {
  readonly limit: number;
  private readonly range: StationRange;
  /** The six bounds of the link, as `boundOf` orders them, that `workable` was found for. */
  private readonly sides = new Float64Array(6);
  private workable: Required<DutyBox> | undefined;
  private readonly trial = new Float64Array(6);
  private readonly box = new RegimeBox();
  private roughRatio: number | undefined;

  constructor(range: StationRange, arc: number) {
    this.range = range;
    this.limit = limitOf(MACHINES, arc);
  }

  load(ambientCelsius: number): void {
    this.range.load(ambientCelsius);
    this.sides.fill(Number.NaN);
  }

  /** If the station cannot work within the bounds, names the premises and the limit, and returns true. */
  explainMisfit(link: Ends, regime: Regime, bounds: Bounds): boolean {
    const { trial } = this;
    for (let side = 0; side < 6; side++) trial[side] = bounds.intervals[boundOf(link, side)];
    if (this.mayWork(regime, trial)) return false;
    // A bound that is not needed gives way to its value before any choice, which makes the nogoods shorter.
    for (let side = 0; side < 6; side++) {
      const newest = bounds.newest[boundOf(link, side)];
      let oldest = newest;
      while (bounds.entryLevel[oldest] > 0) oldest = bounds.entryPrevious[oldest];
      trial[side] = bounds.entryValue[oldest];
      const isNeeded = oldest !== newest && this.mayWork(regime, trial);
      if (isNeeded) trial[side] = bounds.entryValue[newest];
      bounds.becauseOfEntry(isNeeded ? newest : oldest);
    }
    bounds.conflictLimit = this.limit;
    return true;
  }

  /** For a station that must be active. */
  propagate(link: Station, regime: Regime, bounds: Bounds): boolean {
    const duty = this.narrow(link, regime, bounds);
    if (!duty) {
      explain(link, bounds);
      return bounds.fail(this.limit);
    }
    const { box } = this;
    const pressures = [
      duty.inletMin + box.inletLossLow,
      duty.inletMax + box.inletLossHigh,
      duty.outletMin - box.outletLossHigh,
      duty.outletMax - box.outletLossLow,
    ];
    for (let side = 0; side < 6; side++) {
      const value = side < 4 ? pressures[side] * Math.abs(pressures[side]) : side === 4 ? duty.flowMin : duty.flowMax;
      if (!bounds.isWorthDeriving(boundOf(link, side), value)) continue;
      explain(link, bounds);
      if (!bounds.derive(boundOf(link, side), value, this.limit)) return false;
    }
    return true;
  }

  /** For a station that must be active: its range of ratios, taken out to the nodes, is linear in the squares. */
  separate(link: Station, regime: Regime, point: Float64Array, bounds: Bounds, cuts: CutSink): void {
    const duty = this.narrow(link, regime, bounds);
    if (!duty || !(duty.inletMin > 0)) return;
    const { box } = this;
    const { ratioMin, ratioMax } = duty;
    const least =
      (ratioMin * Math.max(0, 1 - box.outletLossHigh / duty.outletMin)) / (1 + box.inletLossHigh / duty.inletMin);
    const most = (ratioMax * (1 - box.outletLossLow / duty.outletMax)) / (1 + box.inletLossLow / duty.inletMax);
    for (const side of [1, -1]) {
      const factor = (side > 0 ? least : most) ** 2;
      const weight = side / (duty.outletMin + duty.outletMax);
      const excess = weight * (factor * point[link.from] - point[link.to]);
      if (!(factor < Infinity && cuts.wants(excess, excess))) continue;
      explain(link, bounds);
      cuts.add(link, weight * factor, -weight, 0, 0, this.limit);
    }
  }

  /** A ratio of at least 1 that no duty exceeds which has at least this flow and at most this inlet pressure. */
  highestRatio(flowMin: number, inletMax: number): number {
    const duty = { flowMin, flowMax: UNLIMITED, inletMin: 0, inletMax, outletMin: 0, outletMax: UNLIMITED };
    let [low, high] = [1, this.range.narrow(duty, false)?.ratioMax ?? 1];
    // Machines in parallel share their head, which narrowing sees only once the head is known to be high.
    for (let halving = 0; halving < NARROWING.ratioHalvings && high < Infinity; halving++) {
      const ratioMin = (low + high) / 2;
      if (this.range.mayWork({ ...duty, ratioMin })) low = ratioMin;
      else high = ratioMin;
    }
    return Math.max(1, high);
  }

  /** With a ratio, `cost` and `addResiduals` ask of a duty only that it does not exceed that. */
  roughen(ratio: number | undefined): void {
    this.roughRatio = ratio;
  }

  /** The square of the residual. Beyond `enough` it may be too low. */
  cost(at: RegimePoint, enough: number): number {
    if (this.roughRatio) return Math.max(0, at.outlet - this.roughRatio * Math.max(at.inlet, MODEL.leastPressure)) ** 2;
    const margin = this.range.margin(at, -Math.sqrt(enough) / MODEL.diagramWeight);
    return (MODEL.diagramWeight * Math.min(Math.max(margin, -1e6), 0)) ** 2;
  }

  /** A ratio near the duty's own at which its flow and inlet pressure lie well inside the range, or 0 if none is found. */
  workableRatio({ flow, inlet, outlet }: RegimePoint): number {
    const works = (ratio: number): boolean =>
      ratio >= 1 && this.range.margin({ flow, inlet, outlet: ratio * inlet }, 0) >= 0;
    const own = outlet / inlet;
    for (const change of ROUTINE.ratioChanges) {
      if (!works(own * (1 + change))) continue;
      const further = own * (1 + change + Math.sign(change) * ROUTINE.ratioRoom);
      return works(further) ? further : own * (1 + change);
    }
    return 0;
  }

  addResiduals(at: RegimePoint, residuals: ResidualSink): void {
    const miss = Math.sqrt(this.cost(at, Infinity));
    if (miss === 0) return;
    if (this.roughRatio) {
      at.add(residuals, miss, -this.roughRatio, 1, 0);
      return;
    }
    const slopes = residuals.wantsSlopes ? this.range.tightestLimit(at) : undefined;
    if (!slopes) {
      at.add(residuals, miss, 0, 0, 0);
      return;
    }
    const { inlet, outlet, flow } = slopes;
    at.add(residuals, -miss, MODEL.diagramWeight * inlet, MODEL.diagramWeight * outlet, MODEL.diagramWeight * flow);
  }

  operate(at: RegimePoint): StationState | undefined {
    return this.range.operate(at);
  }

  private mayWork(regime: Regime, sides: Float64Array): boolean {
    return this.range.mayWork(dutyOf(regime, sides, this.box));
  }

  /** The hull of what the station can do within the bounds. Leaves the losses in `box`. */
  private narrow(link: Ends, regime: Regime, bounds: Bounds): Required<DutyBox> | undefined {
    const { sides } = this;
    let changed = false;
    for (let side = 0; side < 6; side++) {
      changed ||= sides[side] !== bounds.intervals[boundOf(link, side)];
      sides[side] = bounds.intervals[boundOf(link, side)];
    }
    const duty = dutyOf(regime, sides, this.box);
    if (!changed) return this.workable;
    const thorough =
      Math.min(duty.flowMin / duty.flowMax, duty.inletMin / duty.inletMax, duty.outletMin / duty.outletMax) >
      1 - NARROWING.thoroughWidth;
    this.workable = this.range.narrow(duty, thorough);
    return this.workable;
  }
}

function explain(link: Station, bounds: Bounds): void {
  explainEnds(link, bounds);
  link.explainRegimes(bounds);
}

/** Leaves the losses in `box`. */
function dutyOf(regime: Regime, sides: Float64Array, box: RegimeBox): DutyBox {
  box.readSides(sides);
  box.apply(regime);
  return {
    flowMin: box.flowLow,
    flowMax: box.flowHigh,
    inletMin: Math.max(box.fromLow - box.inletLossHigh, box.fromLeast - box.inletLossLow),
    inletMax: box.fromHigh - box.inletLossLow,
    outletMin: box.toLow + box.outletLossLow,
    outletMax: Math.min(box.toHigh + box.outletLossHigh, box.toMost + box.outletLossLow),
  };
}
