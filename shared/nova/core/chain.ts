import { frictionSlope } from "../../hydraulics/pipe-law.ts";
import { NO_LIMIT } from "../limits.ts";
import { type Bounds, boundAt, oppositeOf } from "./bounds.ts";
import type { ChainTable } from "./chain-table.ts";
import type { Clusters } from "./clusters.ts";
import { DropCurve } from "./drop-curve.ts";
import type { Route } from "./layout.ts";
import { type CutSink, type Ends, type Link, type Split, splitNear } from "./link.ts";

type Figures = Pick<ChainTable, "starts" | "weights" | "lifts" | "ranges" | "resistances" | "offsets">;
type StopLimits = Pick<Clusters, "lowLimit" | "highLimit">;
type Course = Pick<Route, "arcs" | "stops">;

/**
 * Pipes in series, with loads and pressure limits at the stops between them. One flow fixes all the others, and each
 * stop's squared pressure, divided by the lifts on the way there, is the start's less a `DropCurve`.
 *
 * Every rule here says that the drop is at least so much. Side 1 mirrors the chain, which turns that into at most.
 */
export class Chain implements Link {
  readonly from: number;
  readonly to: number;
  readonly flow: number;
  readonly arcs: number[];
  protected readonly curve: DropCurve;
  private readonly table: Figures;
  private readonly index: number;
  private readonly route: Course;
  private readonly clusters: StopLimits;
  private readonly steps: number;
  /** The product of the lifts up to each stop. */
  private readonly lifts: Float64Array;
  /** Each stop's scaled minimum and maximum, side by side. Those of the two ends are scratch. */
  private readonly ranges: Float64Array;

  /** `index` is that of the route. */
  constructor(table: Figures, clusters: StopLimits, route: Course, index: number, ends: Ends) {
    ({ from: this.from, to: this.to, flow: this.flow } = ends);
    const [start, end] = [table.starts[index], table.starts[index + 1]];
    this.table = table;
    this.index = index;
    this.clusters = clusters;
    this.route = route;
    this.arcs = route.arcs;
    this.steps = route.stops.length - 1;
    this.lifts = table.lifts.subarray(start, end);
    this.ranges = table.ranges.subarray(2 * start, 2 * end);
    this.curve = new DropCurve(table.resistances.subarray(start, end - 1), table.offsets.subarray(start, end - 1));
  }

  /** Turns squared pressure into bar. */
  protected get weight(): number {
    return this.table.weights[this.index];
  }

  propagate(bounds: Bounds): boolean {
    for (let side = 0; side < 2; side++) {
      this.turnTo(side, bounds);
      if (!(this.capEnd(side, bounds) && this.supportStart(side, bounds) && this.capFlow(side, bounds))) return false;
    }
    return true;
  }

  separate(point: Float64Array, bounds: Bounds, cuts: CutSink): void {
    const { curve } = this;
    for (let side = 0; side < 2; side++) {
      this.turnTo(side, bounds);
      const misfit = this.weight * this.worstStretchAt(side, point);
      if (!cuts.wants(misfit, misfit)) continue;
      const whole = curve.first === 0 && curve.last === this.steps;
      this.cutStretch(side, point, bounds, cuts, misfit);
      if (whole) continue;
      curve.first = 0;
      curve.last = this.steps;
      this.cutStretch(side, point, bounds, cuts, misfit);
    }
  }

  misfit(point: Float64Array, bounds: Bounds): number {
    this.turnTo(0, bounds);
    const tooLittle = this.worstStretchAt(0, point);
    this.turnTo(1, bounds);
    return this.weight * Math.max(tooLittle, this.worstStretchAt(1, point));
  }

  split(point: Float64Array, bounds: Bounds): Split {
    const { flow } = this;
    const centre = this.curve.whole().centre();
    const rim = 0.1 * bounds.width(flow);
    const turns = centre > bounds.low(flow) + rim && centre < bounds.high(flow) - rim;
    return turns ? { variable: flow, value: centre } : splitNear(flow, point[flow], bounds);
  }

  /** What the squared pressures at the ends leave over, after the drop that this flow takes. It falls as the flow rises. */
  spareDrop(fromSquare: number, toSquare: number, flow: number): number {
    return fromSquare - toSquare / this.lifts[this.steps] - this.curve.whole().evaluate(flow);
  }

  /** About how fast the drop rises with the flow, were each step's flow `extra` farther from zero. */
  slopeAt(flow: number, extra: number): number {
    const { resistances, offsets } = this.curve;
    let slope = 0;
    for (let step = 0; step < this.steps; step++)
      slope += frictionSlope(resistances[step], flow + offsets[step], extra);
    return slope;
  }

  /** Makes the curve one that never exceeds the true drop on this side, within the bounds. */
  protected turnTo(side: number, _bounds: Bounds): void {
    this.curve.sign = 1 - 2 * side;
  }

  /** Names the bounds that `turnTo` relied on. */
  protected explainCurve(_side: number, _bounds: Bounds): void {}

  /** The highest pressure at the end, from the highest at the start or a stop, and the least flow. */
  private capEnd(side: number, bounds: Bounds): boolean {
    const { sign } = this.curve;
    const flow = sign * bounds.intervals[boundAt(this.flow, side)];
    let top = sign * bounds.intervals[boundAt(this.from, 1 - side)];
    let source = 0;
    for (let stop = 1; stop <= this.steps; stop++) {
      top -= this.curve.stepDrop(stop - 1, flow);
      if (stop < this.steps && top > this.topAt(stop, side)) {
        top = this.topAt(stop, side);
        source = stop;
      }
    }
    const bound = boundAt(this.to, 1 - side);
    const value = sign * top * this.lifts[this.steps];
    if (!bounds.isWorthDeriving(bound, value)) return true;
    if (source === 0) bounds.because(boundAt(this.from, 1 - side));
    bounds.because(boundAt(this.flow, side));
    this.explainCurve(side, bounds);
    return bounds.derive(bound, value, this.limitAt(source, 1 - side));
  }

  /** The least pressure at the start, from the least at the end or a stop, and the least flow. */
  private supportStart(side: number, bounds: Bounds): boolean {
    const { sign } = this.curve;
    const flow = sign * bounds.intervals[boundAt(this.flow, side)];
    let bottom = (sign * bounds.intervals[boundAt(this.to, side)]) / this.lifts[this.steps];
    let source = this.steps;
    for (let stop = this.steps - 1; stop >= 0; stop--) {
      bottom += this.curve.stepDrop(stop, flow);
      if (stop > 0 && bottom < this.bottomAt(stop, side)) {
        bottom = this.bottomAt(stop, side);
        source = stop;
      }
    }
    if (!bounds.isWorthDeriving(boundAt(this.from, side), sign * bottom)) return true;
    if (source === this.steps) bounds.because(boundAt(this.to, side));
    bounds.because(boundAt(this.flow, side));
    this.explainCurve(side, bounds);
    return bounds.derive(boundAt(this.from, side), sign * bottom, this.limitAt(source, side));
  }

  /** The most flow that the pressures can drive. */
  private capFlow(side: number, bounds: Bounds): boolean {
    const { curve, ranges } = this;
    const bound = boundAt(this.flow, 1 - side);
    const [low, high] = [curve.sign * bounds.intervals[oppositeOf(bound)], curve.sign * bounds.intervals[bound]];
    ranges[1 - side] = bounds.intervals[boundAt(this.from, 1 - side)];
    ranges[2 * this.steps + side] = bounds.intervals[boundAt(this.to, side)] / this.lifts[this.steps];
    if (this.worstStretch(side, high) <= 0) return true;
    const room = this.stretchRoom(side) + 1e-9;
    const noFlowFits = curve.evaluate(low) > room;
    const most = curve.sign * (noFlowFits ? low : curve.flowBeyond(room, low, high));
    if (!noFlowFits && !bounds.isWorthDeriving(bound, most)) return true;
    if (curve.last === this.steps) bounds.because(boundAt(this.to, side));
    if (curve.first === 0) bounds.because(boundAt(this.from, 1 - side));
    this.explainCurve(side, bounds);
    if (!noFlowFits) return bounds.derive(bound, most, this.stretchLimit(side));
    bounds.because(oppositeOf(bound));
    return bounds.fail(this.stretchLimit(side));
  }

  private worstStretchAt(side: number, point: Float64Array): number {
    this.ranges[1 - side] = point[this.from];
    this.ranges[2 * this.steps + side] = point[this.to] / this.lifts[this.steps];
    return this.worstStretch(side, this.curve.sign * point[this.flow]);
  }

  /** Sets the curve to the stretch whose drop most exceeds the room between its ends, and returns by how much. */
  private worstStretch(side: number, flow: number): number {
    const { curve } = this;
    let top = this.topAt(0, side);
    let source = 0;
    let worst = -Infinity;
    for (let stop = 1; stop <= this.steps; stop++) {
      top -= curve.stepDrop(stop - 1, flow);
      if (this.bottomAt(stop, side) - top > worst) {
        worst = this.bottomAt(stop, side) - top;
        curve.first = source;
        curve.last = stop;
      }
      if (top > this.topAt(stop, side)) {
        top = this.topAt(stop, side);
        source = stop;
      }
    }
    return worst;
  }

  private bottomAt(stop: number, side: number): number {
    return this.curve.sign * this.ranges[2 * stop + side];
  }

  private topAt(stop: number, side: number): number {
    return this.curve.sign * this.ranges[2 * stop + 1 - side];
  }

  private stretchRoom(side: number): number {
    return this.topAt(this.curve.first, side) - this.bottomAt(this.curve.last, side);
  }

  private cutStretch(side: number, point: Float64Array, bounds: Bounds, cuts: CutSink, misfit: number): void {
    const { curve, weight } = this;
    const bound = boundAt(this.flow, side);
    const [low, high] = [curve.sign * bounds.intervals[bound], curve.sign * bounds.intervals[oppositeOf(bound)]];
    const flow = curve.sign * point[this.flow];
    curve.underestimate(Math.min(Math.max(flow, low), high), low, high);
    if (!cuts.wants(weight * (curve.lineSlope * flow + curve.lineIntercept - this.stretchRoom(side)), misfit)) return;
    bounds.becauseOfEntry(
      curve.lineIsSecant ? bounds.newest[bound] : this.oldestAboveLine(bounds.newest[bound], bounds),
    );
    if (curve.lineIsSecant) bounds.because(oppositeOf(bound));
    this.explainCurve(side, bounds);
    const [fromStart, toEnd] = [curve.first === 0, curve.last === this.steps];
    const top = fromStart ? 0 : this.topAt(curve.first, side);
    const bottom = toEnd ? 0 : this.bottomAt(curve.last, side);
    const scale = curve.sign * weight;
    const most = weight * (top - bottom - curve.lineIntercept);
    const byTo = toEnd ? scale / this.lifts[this.steps] : 0;
    cuts.add(this, fromStart ? -scale : 0, byTo, scale * curve.lineSlope, most, this.stretchLimit(side));
  }

  /** A tangent holds down to any flow at which the curve is still above it. */
  private oldestAboveLine(newest: number, bounds: Bounds): number {
    const { curve } = this;
    let entry = newest;
    for (let older = bounds.entryPrevious[entry]; older >= 0; older = bounds.entryPrevious[entry]) {
      const flow = curve.sign * bounds.entryValue[older];
      if (curve.evaluate(flow) < curve.lineSlope * flow + curve.lineIntercept) break;
      entry = older;
    }
    return entry;
  }

  private stretchLimit(side: number): number {
    const { first, last } = this.curve;
    return last < this.steps ? this.limitAt(last, side) : this.limitAt(first, 1 - side);
  }

  private limitAt(stop: number, side: number): number {
    if (stop === 0 || stop === this.steps) return NO_LIMIT;
    return (side === 0 ? this.clusters.lowLimit : this.clusters.highLimit)[this.route.stops[stop]];
  }
}
