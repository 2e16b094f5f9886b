import { newFloats } from "../numerics/float-slab.ts";
import type { Cell } from "./cell.ts";
import { type Range, zeros } from "./form.ts";
import type { LinearMesh } from "./linear-mesh.ts";
import type { Limits } from "./passive-laws.ts";

/** For each two junctions of a mesh, a bound on how far the potential drops from one to the other within a cell. */
export class Drops {
  readonly linear: LinearMesh;
  readonly errors: Range[];
  /** At from · junctions + to, by their places. */
  readonly most: Float64Array;
  private readonly cell: Cell;
  private readonly size: number;

  /** It starts from the arcs' own drops, summed along the best way. `flows` must hold the mesh's true flows. */
  constructor(cell: Cell, linear: LinearMesh, limits: Limits, flows: readonly Range[]) {
    const { circuit, mesh } = linear;
    const { laws, junction, placeOf, parent, parentArc, loopPlace } = circuit;
    this.cell = cell;
    this.linear = linear;
    this.errors = linear.errors(limits, flows);
    this.size = mesh.junctions.length;
    this.most = newFloats(this.size ** 2);
    const { most, size } = this;
    const drops = linear.errors(limits, flows, zeros(flows.length));
    const inTree = new Set<number>();
    for (let own = 1; own < size; own++) {
      const node = mesh.junctions[own];
      const above = placeOf[junction[parent[node]]];
      const drop = drops[loopPlace[parentArc[node]]];
      const pointsUp = laws[parentArc[node]].from === node;
      const up = pointsUp ? drop[1] : -drop[0];
      const down = pointsUp ? -drop[0] : drop[1];
      inTree.add(parentArc[node]);
      for (let other = 0; other < own; other++) {
        most[own * size + other] = up + most[above * size + other];
        most[other * size + own] = most[other * size + above] + down;
      }
    }
    mesh.arcs.forEach((a, k) => {
      if (inTree.has(a) || circuit.roles[a] === "tie") return;
      const [from, to] = [placeOf[junction[laws[a].from]], placeOf[junction[laws[a].to]]];
      this.learn(from, to, drops[k][1]);
      this.learn(to, from, -drops[k][0]);
    });
  }

  /** Bounds one drop as a whole, which knows that not all arcs can have their worst flows at once. True if that helps. */
  sharpen(from: number, to: number): boolean {
    const { linear } = this;
    const weights = linear.weights(linear.mesh.junctions[from], linear.mesh.junctions[to]);
    return this.learn(from, to, this.cell.most(linear.dropBound(weights, this.errors)));
  }

  private learn(from: number, to: number, bound: number): boolean {
    const { most, size } = this;
    if (!(bound < most[from * size + to])) return false;
    for (let first = 0; first < size; first++) {
      const start = most[first * size + from] + bound;
      if (!(start < most[first * size + to])) continue;
      for (let last = 0; last < size; last++) {
        const way = start + most[to * size + last];
        if (way < most[first * size + last] && first !== last) most[first * size + last] = way;
      }
    }
    return true;
  }
}
