import type { PressureBound } from "../../network/nomination.ts";
import { specialise } from "../../numerics/specialise.ts";
import type { Block } from "./blocks.ts";

/** The nodes whose folded figures no longer hold: those with another load or bound, and all that they hang from. */
export class StaleNodes {
  /** By node, and the first `count` of `nodes` as a list. */
  readonly marks: Uint8Array;
  readonly nodes: Int32Array;
  count = 0;
  /** By node: the one that it is folded into, or −1. */
  private readonly roots: Int32Array;
  private readonly loads: Float64Array;
  private readonly supply: Float64Array;
  private readonly nextChange: (first: number) => number;
  private earlierBounds: PressureBound[] = [];

  /** `loads` always holds the nodes' own supply, and `supply` that with all that is folded into them. */
  constructor(blocks: Block[], loads: Float64Array, supply: Float64Array) {
    this.marks = new Uint8Array(loads.length);
    this.nodes = new Int32Array(loads.length);
    this.roots = new Int32Array(loads.length).fill(-1);
    for (const { root, nodes } of blocks) for (const node of nodes) this.roots[node] = root;
    this.loads = loads;
    this.supply = supply;
    this.nextChange = specialise(changeLoop, loads, loads.length);
  }

  /** Marks what the present loads and these bounds change, and takes each stale node's supply back to its own. */
  find(bounds: PressureBound[]): void {
    const { loads, earlierBounds, nodes, supply } = this;
    for (let node = this.nextChange(0); node >= 0; node = this.nextChange(node + 1)) this.mark(node);
    if (!areSame(bounds, earlierBounds)) {
      for (const { node } of bounds.concat(earlierBounds)) this.mark(node);
      this.earlierBounds = bounds.map(({ node, min, max }) => ({ node, min, max }));
    }
    for (let place = 0; place < this.count; place++) supply[nodes[place]] = loads[nodes[place]];
  }

  /** After a fold that has gone through. One that ends at a conflict leaves its nodes stale. */
  clear(): void {
    this.marks.fill(0);
    this.count = 0;
  }

  private mark(start: number): void {
    for (let node = start; node >= 0 && !this.marks[node]; node = this.roots[node]) {
      this.marks[node] = 1;
      this.nodes[this.count++] = node;
    }
  }
}

/** Gives a function that finds the next node whose load has changed since it was last found, or −1. */
function changeLoop(loads: Float64Array): (first: number) => number {
  const earlier = new Float64Array(loads.length).fill(Number.NaN);
  return (first) => {
    for (let node = first; node < loads.length; node++) {
      if (loads[node] === earlier[node]) continue;
      earlier[node] = loads[node];
      return node;
    }
    return -1;
  };
}

function areSame(first: PressureBound[], second: PressureBound[]): boolean {
  if (first.length !== second.length) return false;
  return first.every(
    ({ node, min, max }, k) => node === second[k].node && min === second[k].min && max === second[k].max,
  );
}
