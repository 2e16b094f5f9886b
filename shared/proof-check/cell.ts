import type { Claim, Domain, Rule } from "./claim.ts";
import { combine, constantForm, type Form, type Range, zeros } from "./form.ts";

/** min ≤ Σ slope · free load ≤ max */
export interface Row {
  slopes: number[];
  min: number;
  max: number;
}

export interface Polytope {
  low: number[];
  high: number[];
  rows: Row[];
}

/**
 * Suggests a price for each row, with which to bound sign · Σ slope · load from above. It is not trusted: any prices
 * give a true bound, and poor ones only a weak one.
 */
export interface Pricer {
  prices(slopes: number[], sign: number): ArrayLike<number>;
}

/** What the cells of one proof share. */
export interface Space {
  claim: Claim;
  /** The loads that can vary, by their number in the claim. */
  free: number[];
  /** How many of them, from the first on, are statistical. */
  statistical: number;
  /** Each load of the claim, in terms of those. */
  loads: Form[];
  pricerFor(polytope: Polytope): Pricer;
}

/** The share of a sum's terms that is added to cover its rounding. */
const ROUNDING = 1e-14;
/** A scenario may miss the booking by rounding, so a cell counts as empty only if it misses a rule by more MW. */
const EMPTY_BY = 2e-8;

/** Some of the booking's nominations: a polytope of the free loads. */
export class Cell implements Polytope {
  readonly space: Space;
  readonly low: number[];
  readonly high: number[];
  readonly rows: Row[];
  private readonly ranges = new Map<number[], Range>();
  /** This cell with only its rows on the statistical loads. Many cells share one, and so the ranges of such loads. */
  private readonly statistical: Cell | undefined;
  /** Each setting has its own copy of a form, so these ranges go by a sum of their slopes. */
  private readonly equals = new Map<number, { slopes: number[]; range: Range }>();
  /** Of a statistical cell: the last one that was cut from it. Its sister cells get the same further rules. */
  private sequel: Cell | undefined;
  private ownPricer: Pricer | undefined;

  constructor(space: Space, { low, high, rows }: Polytope, statistical?: Cell) {
    this.statistical = statistical;
    this.space = space;
    this.low = low;
    this.high = high;
    this.rows = rows;
  }

  /** All that the claim's shippers may nominate in the domain, and more: it ignores their `either` rules. */
  static whole(claim: Claim, domain: Domain, pricerFor: Space["pricerFor"]): Cell {
    const low = claim.loads.map((_, k) => domain.lowMW[k] ?? 0);
    const high = claim.loads.map(({ maxMW }, k) => domain.highMW[k] ?? maxMW);
    const free = [...low.keys()].filter((k) => low[k] !== high[k]);
    const loads = low.map(constantForm);
    const box = { low: zeros(free.length), high: zeros(free.length), rows: [] };
    free.forEach((k, place) => {
      loads[k] = { constant: 0, scale: 1, slopes: zeros(free.length).fill(1, place, place + 1) };
      box.low[place] = low[k];
      box.high[place] = high[k];
    });
    const statistical = free.filter((k) => k < domain.lowMW.length).length;
    const space = { claim, free, statistical, loads, pricerFor };
    return new Cell(space, box, statistical > 1 ? new Cell(space, box) : undefined).keeping([
      ...claim.shippers.always,
      ...domain.rules,
    ]);
  }

  get pricer(): Pricer {
    this.ownPricer ??= this.space.pricerFor(this);
    return this.ownPricer;
  }

  keeping(rules: Rule[]): Cell {
    return this.cutBy(
      rules.flatMap((rule) => {
        const { constant, slopes } = sumOf(rule, this.space.loads);
        if (slopes) return [{ slopes, min: rule.min - constant, max: rule.max - constant }];
        const holds = constant >= rule.min - EMPTY_BY && constant <= rule.max + EMPTY_BY;
        return holds ? [] : [{ slopes: zeros(this.low.length), min: rule.min - constant, max: rule.max - constant }];
      }),
    );
  }

  cutBy(rows: Row[]): Cell {
    const polytope = { low: this.low.slice(), high: this.high.slice(), rows: [...this.rows, ...rows] };
    for (const { slopes, min, max } of polytope.rows) {
      if (max !== Infinity) tighten(polytope, slopes, 1, max);
      if (min !== -Infinity) tighten(polytope, slopes, -1, -min);
    }
    let { statistical } = this;
    for (const row of rows) if (this.isStatistical(row.slopes)) statistical = statistical?.followedBy(row);
    return new Cell(this.space, polytope, statistical);
  }

  private followedBy(row: Row): Cell {
    const last = this.sequel?.rows.at(-1);
    const isKnown = last?.min === row.min && last.max === row.max && areEqual(last.slopes, row.slopes);
    if (!this.sequel || !isKnown) this.sequel = this.cutBy([row]);
    return this.sequel;
  }

  isEmpty(): boolean {
    const nothing = zeros(this.low.length);
    const prices = Array.from(this.pricer.prices(nothing, 1));
    return this.bound(nothing, 1, prices) < -EMPTY_BY * Math.max(0, ...prices.map(Math.abs));
  }

  range(form: Form): Range {
    const { slopes } = form;
    if (!slopes) return [form.constant, form.constant];
    let range = this.ranges.get(slopes);
    if (!range) {
      range = ((this.isStatistical(slopes) && this.statistical) || this).rangeOf(slopes);
      this.ranges.set(slopes, range);
    }
    return scaled(form, range);
  }

  /** The upper end of the range, for half the work. */
  most({ constant, scale, slopes }: Form): number {
    if (!slopes) return constant;
    const sign = scale < 0 ? -1 : 1;
    return constant + Math.abs(scale) * this.bound(slopes, sign, this.pricer.prices(slopes, sign));
  }

  /** From the limits of each load alone. */
  roughRange(form: Form): Range {
    const { slopes } = form;
    if (!slopes) return [form.constant, form.constant];
    const { low, high } = this;
    let middle = 0;
    let spread = 0;
    for (let k = 0; k < slopes.length; k++) {
      middle += slopes[k] * (high[k] + low[k]);
      spread += Math.abs(slopes[k] * (high[k] - low[k]));
    }
    return scaled(form, [(middle - spread) / 2, (middle + spread) / 2]);
  }

  private isStatistical(slopes: number[]): boolean {
    for (let k = this.space.statistical; k < slopes.length; k++) if (slopes[k] !== 0) return false;
    return true;
  }

  private rangeOf(slopes: number[]): Range {
    let key = 0;
    for (let k = 0; k < slopes.length; k++) key = 1.0137 * key + slopes[k];
    const known = this.equals.get(key);
    if (known && areEqual(known.slopes, slopes)) return known.range;
    const least = -this.bound(slopes, -1, this.pricer.prices(slopes, -1));
    const range: Range = [least, this.bound(slopes, 1, this.pricer.prices(slopes, 1))];
    this.equals.set(key, { slopes, range });
    return range;
  }

  /** Weak duality: the rows are paid for at their prices, and what is left of each slope takes its load's limit. */
  private bound(slopes: number[], sign: number, prices: ArrayLike<number>): number {
    const { low, high, rows } = this;
    const left = slopes.slice();
    let sum = 0;
    let size = 0;
    for (let r = 0; r < rows.length; r++) {
      const price = prices[r];
      if (price === 0) continue;
      const row = rows[r];
      const paid = price * (price > 0 ? row.max : row.min);
      sum += paid;
      size += Math.abs(paid);
      for (let k = 0; k < left.length; k++) {
        const part = sign * price * row.slopes[k];
        left[k] -= part;
        size += Math.abs(part) * high[k];
      }
    }
    for (let k = 0; k < left.length; k++) {
      const slope = sign * left[k];
      sum += slope * (slope > 0 ? high[k] : low[k]);
      size += Math.abs(slope) * high[k];
    }
    return sum + ROUNDING * size;
  }
}

export function sumOf({ terms }: Rule, variables: Form[]): Form {
  return combine(
    terms.map(([variable]) => variables[variable]),
    terms.map(([, factor]) => factor),
  );
}

function areEqual(one: number[], other: number[]): boolean {
  for (let k = 0; k < one.length; k++) if (one[k] !== other[k]) return false;
  return true;
}

function scaled({ constant, scale }: Form, range: Range): Range {
  const one = constant + scale * range[0];
  const other = constant + scale * range[1];
  return scale < 0 ? [other, one] : [one, other];
}

function leastSum({ low, high }: Polytope, slopes: number[], sign: number): number {
  let sum = 0;
  for (let k = 0; k < slopes.length; k++) sum += sign * slopes[k] * (sign * slopes[k] > 0 ? low[k] : high[k]);
  return sum;
}

/** Narrows each load's limits to what sign · Σ slope · load ≤ most leaves it. So an unused position owes no pressure. */
function tighten(polytope: Polytope, slopes: number[], sign: number, most: number): void {
  const { low, high } = polytope;
  const least = leastSum(polytope, slopes, sign);
  const room = Math.max(0, most - least) + ROUNDING * Math.abs(least);
  for (let k = 0; k < slopes.length; k++) {
    const slope = sign * slopes[k];
    if (slope > 0) high[k] = Math.min(high[k], low[k] + room / slope);
    else if (slope < 0) low[k] = Math.max(low[k], high[k] + room / slope);
  }
}
