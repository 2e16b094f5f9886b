// The simplex method in solver/ gives no prices, which the checker needs, and takes three times as long on cells.

import { newFloats, newIntegers } from "../numerics/float-slab.ts";
import { dot } from "../numerics/vectors.ts";
import type { Cell, Polytope, Pricer } from "../proof-check/cell.ts";

/** MW by which a vertex may break a row. The checker's test of an empty cell is finer. */
const BROKEN = 1e-7;
const LEAST_PIVOT = 1e-9;
/** After this many pivots the tableau starts afresh, which rids it of their rounding. */
const FRESH_AFTER = 150;
const BASES = 4;

let multiplications = 0;

/** About how many this thread has done here. The difference over one piece of work is the same on any machine. */
export function simplexWork(): number {
  return multiplications;
}

/** What all bases of a polytope share. The limits go by variable: the loads, and then the rows' sums. */
interface Table {
  low: Float64Array;
  high: Float64Array;
  /** At load · rows + row. */
  columns: Float64Array;
}

function tableOf({ low, high, rows }: Polytope): Table {
  const size = low.length;
  const table = {
    low: newFloats(size + rows.length),
    high: newFloats(size + rows.length),
    columns: newFloats(size * rows.length),
  };
  table.low.set(low);
  table.high.set(high);
  for (let r = 0; r < rows.length; r++) {
    const { slopes, min, max } = rows[r];
    let least = 0;
    let most = 0;
    for (let k = 0; k < size; k++) {
      const slope = slopes[k];
      table.columns[k * rows.length + r] = slope;
      least += slope * (slope > 0 ? low[k] : high[k]);
      most += slope * (slope > 0 ? high[k] : low[k]);
    }
    table.low[size + r] = Math.min(max, Math.max(min, least));
    table.high[size + r] = Math.max(min, Math.min(max, most));
  }
  return table;
}

/**
 * Maximises one linear objective after another over a polytope, by the dual simplex method. Each row's sum is a
 * variable too, and all variables have two limits, so the last basis is a valid start for the next objective. Few rows
 * bind at once, so the tableau has lines only for the loads that those rows hold between their limits.
 */
class Simplex {
  private readonly polytope: Polytope;
  private readonly size: number;
  /** These go by variable: the loads, and then the rows' sums. */
  private readonly low: Float64Array;
  private readonly high: Float64Array;
  private readonly point: Float64Array;
  /** The place of a variable that is not basic, or −1. */
  private readonly placeOf: Int32Array;
  /** By row: its sum at the present loads. */
  private readonly sums: Float64Array;
  private readonly columns: Float64Array;
  /** Each basic load as a sum over the variables that are not basic. */
  private lines: { load: number; factors: Float64Array }[] = [];
  private readonly spare: Float64Array[] = [];
  /** These go by the place of a variable that is not basic. */
  private readonly others: Int32Array;
  private readonly values: Float64Array;
  private readonly gains: Float64Array;
  /** The variable that is to leave the basis, as a sum over them. */
  private readonly leaving: Float64Array;
  private readonly ratios: Float64Array;
  private readonly candidates: Int32Array;
  private readonly rowPrices: Float64Array;
  private pivots = Infinity;

  constructor(polytope: Polytope, { low, high, columns }: Table) {
    const size = polytope.low.length;
    this.polytope = polytope;
    this.size = size;
    this.low = low;
    this.high = high;
    this.columns = columns;
    this.point = newFloats(low.length);
    this.placeOf = newIntegers(low.length);
    this.sums = newFloats(polytope.rows.length);
    this.others = newIntegers(size);
    this.values = newFloats(size);
    this.gains = newFloats(size);
    this.leaving = newFloats(size);
    this.ratios = newFloats(size);
    this.candidates = newIntegers(size);
    this.rowPrices = newFloats(polytope.rows.length);
  }

  /** The next call overwrites them. Of an empty polytope they are the prices that show it. */
  prices(slopes: number[], sign: number): Float64Array {
    const { rowPrices, polytope, size, others } = this;
    const stuck = this.solve(slopes, sign);
    const side = stuck < 0 ? 0 : Math.sign(this.shortfall(stuck));
    rowPrices.fill(0);
    for (let j = 0; j < size; j++) {
      if (others[j] >= size) rowPrices[others[j] - size] = stuck < 0 ? this.gains[j] : side * this.leaving[j];
    }
    if (stuck >= size) rowPrices[stuck - size] = -side;
    // A limit that the variables' own imply needs no price.
    for (let row = 0; row < rowPrices.length; row++) {
      const { min, max } = polytope.rows[row];
      if (rowPrices[row] > 0 ? this.high[size + row] < max : this.low[size + row] > min) rowPrices[row] = 0;
    }
    return rowPrices;
  }

  /** Where sign · Σ slope · variable is greatest. */
  vertex(slopes: number[], sign: number): number[] {
    if (this.solve(slopes, sign) >= 0) this.mostBroken();
    return slopes.map((_, k) => Math.min(Math.max(this.point[k], this.low[k]), this.high[k]));
  }

  /** Σ slope · load at the latest vertex. */
  sumAtVertex(slopes: number[]): number {
    let sum = 0;
    for (let k = 0; k < slopes.length; k++) sum += slopes[k] * this.point[k];
    return sum;
  }

  private restart(): void {
    this.spare.push(...this.lines.map(({ factors }) => factors));
    this.lines = [];
    this.point.fill(0);
    this.sums.fill(0);
    this.placeOf.fill(-1);
    for (let k = 0; k < this.size; k++) this.others[k] = this.placeOf[k] = k;
    this.pivots = 0;
  }

  /** Gives a basic variable that cannot keep its limits, or −1. */
  private solve(slopes: number[], sign: number): number {
    if (this.pivots > FRESH_AFTER) this.restart();
    const { others, gains, low, high, point, size } = this;
    this.express(slopes, gains);
    for (let j = 0; j < size; j++) {
      const variable = others[j];
      gains[j] *= sign;
      const isHigh = gains[j] > 0 || (gains[j] === 0 && point[variable] === high[variable]);
      this.set(variable, isHigh ? high[variable] : low[variable]);
    }
    for (let left = 30 + 10 * this.rowPrices.length; ; left--) {
      const variable = this.mostBroken();
      if (variable < 0 || left === 0) return -1;
      const shortfall = this.shortfall(variable);
      const line = this.lines.find(({ load }) => load === variable);
      if (line) this.leaving.set(line.factors);
      else this.express(this.polytope.rows[variable - size].slopes, this.leaving);
      const entering = this.ratioTest(shortfall);
      if (entering < 0) return variable;
      this.pivot(variable, entering);
      this.set(variable, shortfall > 0 ? low[variable] : high[variable]);
    }
  }

  /** Writes a sum over the loads as one over the variables that are not basic. */
  private express(slopes: number[], sum: Float64Array): void {
    const { others, size, lines } = this;
    for (let j = 0; j < size; j++) sum[j] = others[j] < size ? slopes[others[j]] : 0;
    for (let l = 0; l < lines.length; l++) addTo(sum, slopes[lines[l].load], lines[l].factors);
  }

  private set(variable: number, value: number): void {
    const { point, columns, size, sums } = this;
    const change = value - point[variable];
    point[variable] = value;
    if (change === 0 || variable >= size) return;
    const count = sums.length;
    for (let r = 0, at = variable * count; r < count; r++, at++) sums[r] += change * columns[at];
  }

  /** Works out the basic variables, and gives the one that is furthest beyond its limits, or −1. */
  private mostBroken(): number {
    const { point, others, size, lines, placeOf, sums, values } = this;
    for (let j = 0; j < size; j++) values[j] = point[others[j]];
    multiplications += (lines.length + 2) * (3 * size + sums.length);
    let broken = -1;
    let worst = BROKEN;
    for (let l = 0; l < lines.length; l++) {
      const { load, factors } = lines[l];
      this.set(load, dot(factors, values, size));
      const short = Math.abs(this.shortfall(load));
      if (short <= worst) continue;
      broken = load;
      worst = short;
    }
    for (let variable = size; variable < point.length; variable++) {
      if (placeOf[variable] >= 0) continue;
      point[variable] = sums[variable - size];
      const short = Math.abs(this.shortfall(variable));
      if (short <= worst) continue;
      broken = variable;
      worst = short;
    }
    return broken;
  }

  /** What a variable must gain to keep its limits. */
  private shortfall(variable: number): number {
    const value = this.point[variable];
    if (value < this.low[variable]) return this.low[variable] - value;
    return value > this.high[variable] ? this.high[variable] - value : 0;
  }

  /** Moves the cheapest variables to their other limits, and gives the one that makes up the rest of the shortfall. */
  private ratioTest(shortfall: number): number {
    const { others, point, gains, ratios, candidates, low, high, leaving } = this;
    let count = 0;
    for (let j = 0; j < leaving.length; j++) {
      const entry = shortfall > 0 ? leaving[j] : -leaving[j];
      const variable = others[j];
      const helps =
        entry > LEAST_PIVOT
          ? point[variable] < high[variable]
          : entry < -LEAST_PIVOT && point[variable] > low[variable];
      if (!helps) continue;
      // Among equal ratios, a large pivot goes first.
      ratios[count] = (Math.abs(gains[j]) + 1e-16) / Math.abs(entry);
      candidates[count++] = j;
    }
    for (let left = Math.abs(shortfall); count > 0; count--) {
      let least = 0;
      for (let c = 1; c < count; c++) if (ratios[c] < ratios[least]) least = c;
      const j = candidates[least];
      const variable = others[j];
      left -= Math.abs(leaving[j]) * (high[variable] - low[variable]);
      if (left <= BROKEN) return j;
      this.set(variable, point[variable] === low[variable] ? high[variable] : low[variable]);
      ratios[least] = ratios[count - 1];
      candidates[least] = candidates[count - 1];
    }
    return -1;
  }

  private pivot(variable: number, entering: number): void {
    const { lines, others, leaving, placeOf, size } = this;
    const inverse = 1 / leaving[entering];
    leaving[entering] = -1;
    for (let j = 0; j < size; j++) leaving[j] *= -inverse;
    const own = lines.findIndex(({ load }) => load === variable);
    if (own >= 0) this.spare.push(lines.splice(own, 1)[0].factors);
    for (let l = 0; l <= lines.length; l++) {
      const factors = l < lines.length ? lines[l].factors : this.gains;
      const factor = factors[entering];
      factors[entering] = 0;
      addTo(factors, factor, leaving);
    }
    if (others[entering] < size) {
      const factors = this.spare.pop() ?? newFloats(size);
      factors.set(leaving);
      lines.push({ load: others[entering], factors });
    }
    placeOf[others[entering]] = -1;
    placeOf[variable] = entering;
    others[entering] = variable;
    this.pivots++;
  }
}

function addTo(sum: Float64Array, factor: number, line: Float64Array): void {
  if (factor === 0) return;
  // Four at a time, since the engine checks both lists anew in each turn of a loop.
  const { length } = sum;
  let j = 0;
  for (; j + 3 < length; j += 4) {
    sum[j] += factor * line[j];
    sum[j + 1] += factor * line[j + 1];
    sum[j + 2] += factor * line[j + 2];
    sum[j + 3] += factor * line[j + 3];
  }
  for (; j < length; j++) sum[j] += factor * line[j];
}

/** Objectives come in opposite pairs, and the way across a polytope is long. So each starts from the best of a few bases. */
export class Bases implements Pricer {
  private readonly polytope: Polytope;
  private readonly table: Table;
  private readonly bases: Simplex[] = [];

  constructor(polytope: Polytope) {
    this.table = tableOf(polytope);
    this.polytope = polytope;
  }

  prices(slopes: number[], sign: number): Float64Array {
    return this.nearest(slopes, sign).prices(slopes, sign);
  }

  vertex(slopes: number[], sign: number): number[] {
    return this.nearest(slopes, sign).vertex(slopes, sign);
  }

  private nearest(slopes: number[], sign: number): Simplex {
    const { bases, polytope } = this;
    if (bases.length < Math.min(BASES, polytope.rows.length || 1))
      return bases[bases.push(new Simplex(polytope, this.table)) - 1];
    let [best, greatest] = [bases[0], -Infinity];
    for (const basis of bases) {
      const value = sign * basis.sumAtVertex(slopes);
      if (value > greatest) [best, greatest] = [basis, value];
    }
    return best;
  }
}

export function simplexFor(polytope: Polytope): Bases {
  return new Bases(polytope);
}

/** For a cell whose space has `simplexFor`. */
export function vertexOf(cell: Cell, slopes: number[], sign: number): number[] {
  return (cell.pricer as Bases).vertex(slopes, sign);
}
