import { type Bounds, boundAt, highOf, lowOf, oppositeOf, signOf } from "../core/bounds.ts";
import type { CutSink, Ends, Link, Split } from "../core/link.ts";
import { NO_LIMIT } from "../limits.ts";
import type { Way } from "./strokes.ts";

/** kg/s. A gate is divided at this flow, and a smaller one is let through whatever the pressures. */
export const TRICKLE = 1e-3;
/** bar², given away by every rule. It covers the margin on pressures up to 500 bar. */
const SLACK = 1e-3;

/** While gas passes one way, the squared pressure at `upper` is at most `factor` times that at `lower`. */
interface Rule {
  /** The flow's lower bound for the way forward, and its upper bound for the way back. */
  least: number;
  upper: number;
  lower: number;
  factor: number;
  limit: number;
}

/** The switches between two junctions as one link. It has no regimes: the direction of its flow says what holds. */
export class Gate implements Link {
  readonly from: number;
  readonly to: number;
  readonly flow: number;
  readonly arcs: number[] = [];
  readonly ways: (Way | undefined)[];
  private readonly weight: number;
  private readonly rules: Rule[] = [];
  /** By side: the rule on how far the pressure may rise. */
  private readonly lifts: Rule[] = [];

  /** `weight` turns squared pressure into bar. */
  constructor(ends: Ends, ways: (Way | undefined)[], weight: number) {
    ({ from: this.from, to: this.to, flow: this.flow } = ends);
    this.ways = ways;
    this.weight = weight;
    for (const [side, way] of ways.entries()) {
      if (!way) continue;
      const least = boundAt(this.flow, side);
      const [before, after] = side === 0 ? [this.from, this.to] : [this.to, this.from];
      this.lifts[side] = {
        least,
        upper: after,
        lower: before,
        factor: way.most,
        limit: way.station?.limit ?? NO_LIMIT,
      };
      this.rules.push(this.lifts[side]);
      if (way.least > 0)
        this.rules.push({ least, upper: before, lower: after, factor: 1 / way.least, limit: NO_LIMIT });
    }
  }

  /** Fits a station's lift to the bounds. What it finds holds only within them, so it must follow each backtrack. */
  rate({ intervals }: Bounds): void {
    for (const [side, way] of this.ways.entries()) {
      if (!way?.station) continue;
      const rule = this.lifts[side];
      const flow = Math.max(0, signOf(rule.least) * intervals[rule.least]);
      rule.factor = Math.min(way.most, way.station.highestRatio(flow, Math.sqrt(intervals[highOf(rule.lower)])) ** 2);
    }
  }

  /** Whether the bounds leave it open if gas passes forward (side 0) or backward. */
  isUndecided(side: number, { intervals }: Bounds): boolean {
    const least = boundAt(this.flow, side);
    return signOf(least) * intervals[least] < TRICKLE && signOf(least) * intervals[oppositeOf(least)] > TRICKLE;
  }

  propagate(bounds: Bounds): boolean {
    const { intervals } = bounds;
    const derive = (bound: number, value: number, limit: number): boolean =>
      !bounds.isWorthDeriving(bound, value) || bounds.derive(bound, value, limit);
    for (const { least, upper, lower, factor, limit } of this.rules) {
      if (factor === Infinity) continue;
      const top = factor * bounds.high(lower) + SLACK;
      const sign = signOf(least);
      if (bounds.low(upper) > top) {
        if (!bounds.derive(oppositeOf(least), (sign * TRICKLE) / 2, limit)) return false;
      } else if (sign * intervals[least] >= TRICKLE) {
        if (!derive(highOf(upper), top, limit)) return false;
        if (!derive(lowOf(lower), (bounds.low(upper) - SLACK) / factor, limit)) return false;
      }
    }
    return true;
  }

  /** Where gas need not pass, a rule may be broken by all that the bounds allow, but not at all at the greatest flow. */
  separate(point: Float64Array, bounds: Bounds, cuts: CutSink): void {
    const { weight } = this;
    for (const { least, upper, lower, factor, limit } of this.rules) {
      const most = bounds.intervals[oppositeOf(least)];
      if (factor === Infinity || signOf(least) * most <= TRICKLE) continue;
      const passes = signOf(least) * bounds.intervals[least] >= TRICKLE;
      const leeway = passes ? 0 : Math.max(0, bounds.high(upper) - factor * bounds.low(lower));
      const misfit = weight * (point[upper] - factor * point[lower] - SLACK);
      if (!cuts.wants(misfit - weight * leeway * (1 - point[this.flow] / most), misfit)) continue;
      const [byFrom, byTo] = upper === this.from ? [1, -factor] : [-factor, 1];
      cuts.add(this, weight * byFrom, weight * byTo, (weight * leeway) / most, weight * (leeway + SLACK), limit);
    }
  }

  misfit(point: Float64Array): number {
    let worst = 0;
    for (const { least, upper, lower, factor } of this.rules) {
      if (factor < Infinity && signOf(least) * point[this.flow] > TRICKLE)
        worst = Math.max(worst, point[upper] - factor * point[lower]);
    }
    return this.weight * worst;
  }

  split(point: Float64Array): Split {
    return { variable: this.flow, value: point[this.flow] < 0 ? -TRICKLE : TRICKLE };
  }
}
