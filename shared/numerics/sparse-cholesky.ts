import { specialise } from "./specialise.ts";

/** Solves symmetric positive definite systems of one fixed pattern, by L D Lᵀ in minimum degree order. */
export class SparseCholesky {
  /** The diagonal by variable, then the entries below it by column. Fill it through `placeOf`; `factor` overwrites it. */
  readonly entries: Float64Array;
  /** A right side that is solved here need not be copied. */
  readonly vector: Float64Array;
  private readonly order: Int32Array;
  private readonly rank: Int32Array;
  /** By rank: where the column starts in `entries`. */
  private readonly starts: Int32Array;
  /** By place: the variable of the row. */
  private readonly rows: Int32Array;
  private readonly loops: Loops;

  /** Variables that share a clique may have a nonzero entry. */
  constructor(size: number, cliques: number[][]) {
    const neighbours = Array.from({ length: size }, () => new Set<number>());
    for (const clique of cliques) connect(neighbours, clique);
    this.order = eliminate(neighbours);
    this.rank = new Int32Array(size);
    for (const [rank, variable] of this.order.entries()) this.rank[variable] = rank;
    const columns = Array.from(this.order, (variable) =>
      [...neighbours[variable]].sort((a, b) => this.rank[a] - this.rank[b]),
    );
    this.starts = new Int32Array(size + 1).fill(size);
    for (const [rank, column] of columns.entries()) this.starts[rank + 1] = this.starts[rank] + column.length;
    this.rows = Int32Array.from([...neighbours.keys(), ...columns.flat()]);
    this.entries = new Float64Array(this.rows.length);
    this.vector = new Float64Array(size);
    const targets = new Int32Array(columns.reduce((sum, { length }) => sum + (length * (length + 1)) / 2, 0));
    let count = 0;
    for (const column of columns) {
      for (let first = 0; first < column.length; first++) {
        targets[count++] = column[first];
        // The column that is updated holds the same rows in the same order, among others.
        for (let second = first + 1, place = this.starts[this.rank[column[first]]]; second < column.length; second++) {
          while (this.rows[place] !== column[second]) place++;
          targets[count++] = place;
        }
      }
    }
    const { entries, vector, order, starts, rows } = this;
    this.loops = specialise(choleskyLoops, { entries, vector, order, starts, rows, targets }, size);
  }

  placeOf(first: number, second: number): number {
    if (first === second) return first;
    const column = Math.min(this.rank[first], this.rank[second]);
    return this.rows.indexOf(first + second - this.order[column], this.starts[column]);
  }

  factor(): void {
    this.loops.factor();
  }

  /** Overwrites the right side with the solution. */
  solve(vector: Float64Array = this.vector): void {
    if (vector !== this.vector) this.vector.set(vector);
    this.loops.solve();
    if (vector !== this.vector) vector.set(this.vector);
  }
}

interface Tables {
  entries: Float64Array;
  vector: Float64Array;
  order: Int32Array;
  starts: Int32Array;
  rows: Int32Array;
  /** For each pair of entries of each column in turn, the place that their product is taken from. */
  targets: Int32Array;
}

type Loops = Record<"factor" | "solve", () => void>;

function choleskyLoops(tables: Tables): Loops {
  const { entries, vector, order, starts, rows, targets } = tables;
  function factor(): void {
    let target = 0;
    for (let rank = 0; rank < order.length; rank++) {
      // Rounding can eat a tiny pivot. An infinite one keeps that variable where it is.
      if (!(entries[order[rank]] > 0)) entries[order[rank]] = Infinity;
      const inverse = 1 / entries[order[rank]];
      const end = starts[rank + 1];
      for (let first = starts[rank]; first < end; first++) {
        const share = entries[first] * inverse;
        for (let second = first; second < end; second++) entries[targets[target++]] -= share * entries[second];
        entries[first] = share;
      }
    }
  }

  function solve(): void {
    for (let rank = 0, place = starts[0]; rank < order.length; rank++) {
      const value = vector[order[rank]];
      for (const end = starts[rank + 1]; place < end; place++) vector[rows[place]] -= entries[place] * value;
    }
    for (let rank = order.length - 1; rank >= 0; rank--) {
      let value = vector[order[rank]] / entries[order[rank]];
      for (let place = starts[rank], end = starts[rank + 1]; place < end; place++) {
        value -= entries[place] * vector[rows[place]];
      }
      vector[order[rank]] = value;
    }
  }

  return { factor, solve };
}

function connect(neighbours: Set<number>[], clique: number[]): void {
  for (const first of clique) for (const second of clique) if (first !== second) neighbours[first].add(second);
}

/** Returns the order, and leaves each variable with the neighbours that it had when its turn came. */
function eliminate(neighbours: Set<number>[]): Int32Array {
  const degrees = Float64Array.from(neighbours, (set) => set.size);
  return Int32Array.from(neighbours, () => {
    let next = 0;
    for (let variable = 1; variable < degrees.length; variable++)
      if (degrees[variable] < degrees[next]) next = variable;
    const clique = [...neighbours[next]];
    connect(neighbours, clique);
    for (const other of clique) {
      neighbours[other].delete(next);
      degrees[other] = neighbours[other].size;
    }
    degrees[next] = Infinity;
    return next;
  });
}
