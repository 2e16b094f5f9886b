import { Forest } from "../../graph/forest.ts";
import type { Arc, Network } from "../../network/network.ts";
import { copyFloats } from "../../numerics/float-slab.ts";
import { specialise } from "../../numerics/specialise.ts";
import { onceEach } from "../../store/memo.ts";
import { friction } from "../pipe-law.ts";
import { type Branches, branchesOf } from "./branches.ts";
import { type Circulation, createCirculation } from "./circulation.ts";
import { createInfluence, type Influence, type Watch, watchOver } from "./influence.ts";

/** What an arc without resistance is given, as a share of the mean, so that every cycle has one flow. */
const LEAST_RESISTANCE = 1e-8;

type TreeFlows = (supply: Float64Array) => void;

/**
 * The flows in a network with every element open that can be. They are exact on bridges. In cycles they obey
 * Δp² = r q|q|, heights and fixed losses aside, which is good enough to steer a search but proves nothing.
 * Where an island's supply does not balance, its root makes up the difference.
 */
export class FlowEstimate {
  readonly network: Network;
  /** Prefers passive arcs, and those of least resistance, so that its paths are the ones that pressure surely takes. */
  readonly forest: Forest;
  readonly resistances: Float64Array;
  readonly restSlopes: Float64Array;
  readonly branches: Branches;
  /** The nodes' own pressure limits. */
  readonly minima: Float64Array;
  readonly maxima: Float64Array;
  /** The arcs that gas may take: all but those that are always closed and have a way round them. */
  readonly usable: number[];
  readonly influences: Influence;
  private readonly everyNode: Watch;
  private readonly circulation: Circulation;
  private readonly setTreeFlows: TreeFlows;
  /** By arc. */
  private readonly scratch: Float64Array;

  constructor(network: Network) {
    const { nodes, arcs } = network;
    const own = Float64Array.from(arcs, resistanceOf);
    const least = LEAST_RESISTANCE * (own.reduce((sum, r) => sum + r, 0) / arcs.length || 1);
    const resistances = own.map((r) => Math.max(r, least));
    const closed = alwaysClosed(network);
    const ranks = arcs.map((arc, a) => (closed.has(a) ? 3 : Number(isSwitchable(arc)) + Number(arc.kind === "valve")));
    const preferred = [...arcs.keys()].sort((a, b) => ranks[a] - ranks[b] || resistances[a] - resistances[b]);
    this.network = network;
    this.resistances = resistances;
    this.restSlopes = resistances.map(Math.sqrt);
    this.forest = new Forest(nodes.length, arcs, preferred);
    const inTrees = new Set(this.forest.parentLink);
    const isUsable = (arc: number): boolean => inTrees.has(arc) || !closed.has(arc);
    this.forest.grow(preferred.filter(isUsable));
    this.usable = [...arcs.keys()].filter(isUsable);
    this.branches = branchesOf(this.forest);
    this.minima = Float64Array.from(nodes, ({ pressureMin }) => pressureMin);
    this.maxima = Float64Array.from(nodes, ({ pressureMax }) => pressureMax);
    this.scratch = new Float64Array(arcs.length);
    const { forest, branches, restSlopes, scratch: flows } = this;
    this.circulation = createCirculation(forest, { flows, resistances, restSlopes });
    this.influences = createInfluence({ forest, branches, circulation: this.circulation, resistances });
    this.everyNode = this.watch(nodes.keys());
    this.setTreeFlows = specialise(treeFlowLoop, { branches, flows, nodes: nodes.length }, nodes.length);
  }

  isBridge(arc: number): boolean {
    return this.circulation.chainOf[arc] < 0;
  }

  /** The next call overwrites them. */
  flows(supply: Float64Array): Float64Array {
    this.setTreeFlows(supply);
    this.circulation.addQuadratic();
    return this.scratch;
  }

  /** The flows under the law drop = slope · q, with the slopes at rest. */
  linearFlows(supply: Float64Array): Float64Array {
    this.setTreeFlows(supply);
    this.circulation.addLinear();
    return copyFloats(this.scratch);
  }

  /** What friction takes of the squared pressure on the forest's path between two nodes. */
  drop(flows: Float64Array, from: number, to: number): number {
    const { forest, resistances } = this;
    const { parent, parentLink, depth } = forest;
    let drop = 0;
    for (let start = from, end = to; start !== end; ) {
      const rises = depth[start] >= depth[end];
      const node = rises ? start : end;
      drop += (rises ? 1 : -1) * forest.upward(node) * friction(resistances[parentLink[node]], flows[parentLink[node]]);
      if (rises) start = parent[start];
      else end = parent[end];
    }
    return drop;
  }

  /** The `Influence` of every node, as an array of its own. */
  influence(from: number, to: number, slopes = this.restSlopes): Float64Array {
    return copyFloats(this.influences.under(slopes, from, to, this.everyNode));
  }

  watch(nodes: Iterable<number>): Watch {
    return watchOver(this.forest, this.branches, nodes);
  }
}

/** Gives a function that sets the flows on the forest's arcs, and 0 on all others. */
function treeFlowLoop(tables: { branches: Branches; flows: Float64Array; nodes: number }): TreeFlows {
  const { branches, flows, nodes } = tables;
  const { children, parents, arcs, upward } = branches;
  const surplus = new Float64Array(nodes);
  return (supply) => {
    surplus.set(supply);
    flows.fill(0);
    for (let branch = arcs.length - 1; branch >= 0; branch--) {
      const flow = surplus[children[branch]];
      flows[arcs[branch]] = upward[branch] * flow;
      surplus[parents[branch]] += flow;
    }
  };
}

/** The arcs that a group with a single decision closes. */
function alwaysClosed({ decisionGroups }: Network): Set<number> {
  const orders = decisionGroups.flatMap(({ decisions }) => (decisions.length === 1 ? decisions[0].orders : []));
  return new Set(orders.filter(({ closed }) => closed).map(({ arc }) => arc));
}

/** One for all classes and trials on a network. No answer depends on the calls before it. */
export const flowEstimateOf = onceEach((network: Network) => new FlowEstimate(network));

export function isSwitchable({ kind }: Arc): boolean {
  return kind === "valve" || kind === "controlValve" || kind === "station";
}

function resistanceOf(arc: Arc): number {
  if (arc.kind === "pipe") return arc.resistance;
  return arc.kind === "dragResistor" ? 2 * arc.drag : 0;
}
