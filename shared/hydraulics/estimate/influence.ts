import type { Forest } from "../../graph/forest.ts";
import { newFloats } from "../../numerics/float-slab.ts";
import { specialise } from "../../numerics/specialise.ts";
import type { Branches } from "./branches.ts";
import { type Circulation, NO_FLOW } from "./circulation.ts";

/** In a slope, no flow counts as a smaller share of the largest, so that none is 0. */
const LEAST_FLOW = 1e-3;

/** The nodes whose influence is wanted. Only the paths to them are walked. */
export interface Watch {
  nodes: Int32Array;
  /** The branches on the way from a root to one of them, and 1 for each node that those reach. */
  branches: Int32Array;
  reached: Uint8Array;
}

/**
 * For each watched node, how much supply there adds to the drop from one node to another of its island: 1 at the first
 * and 0 at the second. By reciprocity these are the potentials of a unit of flow between the two. The next call
 * overwrites the result. A search asks many times with the same array, which must not change in between.
 */
export interface Influence {
  /** Under the law drop = slope · q. */
  under(slopes: Float64Array, from: number, to: number, watch: Watch): Float64Array;
  /** Under the quadratic law, linearised at some flows. */
  at(flows: Float64Array, from: number, to: number, watch: Watch): Float64Array;
}

/** What is kept of some slopes or flows. */
interface Tangent {
  leastFlow: number;
  chainSlopes: Float64Array;
}

interface Tables {
  forest: Forest;
  branches: Branches;
  circulation: Circulation;
  resistances: Float64Array;
  leastShare: number;
  noFlow: number;
  newFloats: typeof newFloats;
}

export function watchOver({ parent }: Forest, { children }: Branches, nodes: Iterable<number>): Watch {
  const reached = new Uint8Array(parent.length);
  const watched = Int32Array.from(new Set(nodes));
  for (const start of watched)
    for (let node = start; parent[node] >= 0 && !reached[node]; node = parent[node]) reached[node] = 1;
  return {
    nodes: watched,
    branches: children.map((_, branch) => branch).filter((branch) => reached[children[branch]]),
    reached,
  };
}

export function createInfluence(tables: Omit<Tables, "leastShare" | "noFlow" | "newFloats">): Influence {
  return specialise(
    influenceLoops,
    { ...tables, leastShare: LEAST_FLOW, noFlow: NO_FLOW, newFloats },
    tables.resistances.length,
  );
}

function influenceLoops(tables: Tables): Influence {
  const { forest, branches, circulation, resistances, leastShare, noFlow, newFloats } = tables;
  const { parent, parentLink, depth } = forest;
  const { children, parents, arcs, upward } = branches;
  const { chainOf, wayOf, drops, amounts } = circulation;
  const inCycles = chainOf.map((_, arc) => arc).filter((arc) => chainOf[arc] >= 0);
  // By arc, by chain and by node. `given` are slopes, or flows of which none counts as less than `leastFlow`.
  const given = new Float64Array(resistances.length);
  const unitFlows = new Float64Array(resistances.length);
  const potentials = new Float64Array(parent.length);
  const weights = new Float64Array(parent.length);
  const tangents = new WeakMap<Float64Array, Tangent>();
  const latest = {
    given: given as Float64Array,
    areFlows: false,
    leastFlow: Number.NaN,
    chainSlopes: given as Float64Array,
  };

  function slopeOf(arc: number): number {
    return latest.areFlows ? 2 * resistances[arc] * Math.max(Math.abs(given[arc]), latest.leastFlow) : given[arc];
  }

  function take(values: Float64Array, areFlows: boolean): void {
    if (values === latest.given) return;
    given.set(values);
    latest.given = values;
    latest.areFlows = areFlows;
    const tangent = tangents.get(values) ?? findTangent();
    tangents.set(values, tangent);
    latest.leastFlow = tangent.leastFlow;
    latest.chainSlopes = tangent.chainSlopes;
  }

  function findTangent(): Tangent {
    let largest = 0;
    for (let arc = 0; arc < given.length; arc++) if (Math.abs(given[arc]) > largest) largest = Math.abs(given[arc]);
    latest.leastFlow = Math.max(1e-9, leastShare * largest);
    const chainSlopes = newFloats(amounts.length);
    for (let place = 0; place < inCycles.length; place++)
      chainSlopes[chainOf[inCycles[place]]] += slopeOf(inCycles[place]);
    return { leastFlow: latest.leastFlow, chainSlopes };
  }

  /** Sets the flow on the forest's path between two nodes, and adds its drops to those of the chains. */
  function send(from: number, to: number, amount: number): void {
    for (let start = from, end = to; start !== end; ) {
      const rises = depth[start] >= depth[end];
      const node = rises ? start : end;
      const arc = parentLink[node];
      unitFlows[arc] = (rises ? amount : -amount) * forest.upward(node);
      if (amount !== 0 && chainOf[arc] >= 0) drops[chainOf[arc]] += wayOf[arc] * slopeOf(arc) * unitFlows[arc];
      if (rises) start = parent[start];
      else end = parent[end];
    }
  }

  function dropOver(arc: number): number {
    const flow = unitFlows[arc] + (chainOf[arc] < 0 ? 0 : wayOf[arc] * amounts[chainOf[arc]]);
    return Math.abs(flow) > noFlow ? slopeOf(arc) * flow : 0;
  }

  function potentialOf(start: number, reached: Uint8Array): number {
    let rise = 0;
    let node = start;
    for (; parent[node] >= 0 && !reached[node]; node = parent[node])
      rise += forest.upward(node) * dropOver(parentLink[node]);
    return potentials[node] + rise;
  }

  function between(from: number, to: number, { nodes, branches: walked, reached }: Watch): Float64Array {
    if (from === to) return weights.fill(0);
    drops.fill(0);
    send(from, to, 1);
    circulation.slopes.set(latest.chainSlopes);
    circulation.circulate();
    for (let place = 0; place < walked.length; place++) {
      const branch = walked[place];
      potentials[children[branch]] = potentials[parents[branch]] + upward[branch] * dropOver(arcs[branch]);
    }
    const low = potentialOf(to, reached);
    const scale = 1 / (potentialOf(from, reached) - low);
    for (let place = 0; place < nodes.length; place++) weights[nodes[place]] = (potentials[nodes[place]] - low) * scale;
    send(from, to, 0);
    return weights;
  }

  return {
    under(slopes, from, to, watch) {
      take(slopes, false);
      return between(from, to, watch);
    },
    at(flows, from, to, watch) {
      take(flows, true);
      return between(from, to, watch);
    },
  };
}
