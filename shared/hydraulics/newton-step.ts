import { SparseCholesky } from "../numerics/sparse-cholesky.ts";
import { specialise } from "../numerics/specialise.ts";

/** Of the steepest link's slope. Lets links without resistance conduct without ruining the matrix. */
const LEAST_SLOPE = 1e-10;

/**
 * One step of Newton's method for the flows in a network, whatever the laws of its links. Each link's flow changes by
 * (misfit + rise at from − rise at to) / slope, with the rises of squared pressure that make every node balance.
 * The matrix's pattern is analysed once, and serves every choice of what is held.
 */
export class NewtonStep {
  /** By link: the squared pressure that its law leaves over, and how fast that falls with the flow. */
  readonly misfits: Float64Array;
  /** An infinite slope holds the link's flow. */
  readonly slopes: Float64Array;
  /** By node: 1 where the pressure is held, and the node takes any flow. */
  readonly held: Uint8Array;
  /** By node: before `solve`, the supply that the flows do not yet carry off; after it, the rise. */
  readonly rises: Float64Array;
  /** By link: the change of flow that `solve` found. */
  readonly changes: Float64Array;
  readonly solve: () => void;

  constructor(nodes: number, links: { from: number; to: number }[]) {
    const ends = links.map(({ from, to }) => [from, to]);
    const cholesky = new SparseCholesky(nodes, ends);
    const [from, to] = [0, 1].map((side) => Int32Array.from(ends, (pair) => pair[side]));
    const entryOf = Int32Array.from(ends, ([start, end]) => cholesky.placeOf(start, end));
    [this.misfits, this.slopes, this.changes] = [0, 1, 2].map(() => new Float64Array(links.length));
    this.held = new Uint8Array(nodes);
    this.rises = cholesky.vector;
    this.solve = specialise(stepLoop, { step: this, cholesky, from, to, entryOf, leastSlope: LEAST_SLOPE }, nodes);
  }
}

interface Tables {
  step: NewtonStep;
  cholesky: SparseCholesky;
  /** By link: its nodes, and their entry in the matrix. */
  from: Int32Array;
  to: Int32Array;
  entryOf: Int32Array;
  leastSlope: number;
}

function stepLoop(tables: Tables): () => void {
  const { step, cholesky, from, to, entryOf, leastSlope } = tables;
  const { misfits, slopes, held, rises, changes } = step;
  const { entries } = cholesky;
  return () => {
    let steepest = 0;
    for (let link = 0; link < slopes.length; link++) {
      if (slopes[link] > steepest && slopes[link] < Infinity) steepest = slopes[link];
    }
    const least = leastSlope * steepest || 1;
    entries.fill(0);
    for (let link = 0; link < slopes.length; link++) {
      const conductance = 1 / Math.max(slopes[link], least);
      const start = from[link];
      const end = to[link];
      changes[link] = conductance;
      if (start === end) continue;
      entries[start] += conductance;
      entries[end] += conductance;
      entries[entryOf[link]] -= conductance;
      rises[start] -= conductance * misfits[link];
      rises[end] += conductance * misfits[link];
    }
    for (let node = 0; node < held.length; node++) if (held[node]) entries[node] = Infinity;
    cholesky.factor();
    cholesky.solve();
    for (let link = 0; link < slopes.length; link++)
      changes[link] *= misfits[link] + (rises[from[link]] - rises[to[link]]);
  };
}
