import type { Network } from "../../network/network.ts";
import { specialise } from "../../numerics/specialise.ts";
import type { Fold } from "../fold/fold.ts";

/** bar. Stands in for a missing maximum, far beyond where the gas law means anything. */
const MOST_PRESSURE = 1e4;

/** The core's nodes, with those that short pipes and open valves join taken as one. */
export class Clusters {
  /** By node; −1 outside the core. */
  readonly of: Int32Array;
  /** Each in the order in which its tree of joining arcs reaches them. */
  readonly members: number[][] = [];
  readonly supply: Float64Array;
  readonly low: Float64Array;
  readonly high: Float64Array;
  readonly lowLimit: Int32Array;
  readonly highLimit: Int32Array;
  /** About how much squared pressure makes one bar there. */
  readonly units: Float64Array;
  /** Of a state that is being written: each cluster's squared pressure, and what the routes leave over at each node. */
  readonly squares: Float64Array;
  readonly surplus: Float64Array;
  /** Takes the loads and limits of the folded nomination. Returns a cluster whose limits contradict, or −1. */
  readonly load: () => number;
  /** Gives the members their cluster's pressure, and sends each one's `surplus`, which it uses up, along the joining arcs. */
  readonly writeState: () => void;
  private readonly network: Network;
  /** By node: the joining arc that reached it, the node at its other end, and 1 if it points there, else −1. */
  private readonly reachedBy: Int32Array;
  private readonly reachedFrom: Int32Array;
  private readonly signs: Int8Array;

  constructor(network: Network, fold: Fold, joins: number[]) {
    this.network = network;
    this.of = new Int32Array(network.nodes.length).fill(-1);
    this.reachedBy = new Int32Array(network.nodes.length);
    this.reachedFrom = new Int32Array(network.nodes.length);
    this.signs = new Int8Array(network.nodes.length);
    const joinsAt: number[][] = network.nodes.map(() => []);
    for (const arc of joins) {
      joinsAt[network.arcs[arc].from].push(arc);
      joinsAt[network.arcs[arc].to].push(arc);
    }
    for (const node of fold.plan.coreNodes) if (this.of[node] < 0) this.gather(node, joinsAt);
    const count = this.members.length;
    const nodes = new Int32Array(this.members.flat());
    const starts = new Int32Array(count + 1);
    for (let cluster = 0; cluster < count; cluster++)
      starts[cluster + 1] = starts[cluster] + this.members[cluster].length;
    this.units = new Float64Array(count);
    this.supply = new Float64Array(count);
    this.low = new Float64Array(count);
    this.high = new Float64Array(count);
    this.lowLimit = new Int32Array(count);
    this.highLimit = new Int32Array(count);
    this.squares = new Float64Array(count);
    this.surplus = new Float64Array(network.nodes.length);
    const { reachedBy, reachedFrom, signs } = this;
    const tables = { nodes, starts, reachedBy, reachedFrom, signs, clusters: this, fold, mostPressure: MOST_PRESSURE };
    ({ load: this.load, writeState: this.writeState } = specialise(clusterLoops, tables, count));
  }

  private gather(start: number, joinsAt: number[][]): void {
    const members = [start];
    this.of[start] = this.members.length;
    for (const node of members) {
      for (const arc of joinsAt[node]) {
        const other = this.network.arcs[arc].from + this.network.arcs[arc].to - node;
        if (this.of[other] >= 0) continue;
        this.of[other] = this.members.length;
        this.reachedBy[other] = arc;
        this.reachedFrom[other] = node;
        this.signs[other] = this.network.arcs[arc].from === other ? 1 : -1;
        members.push(other);
      }
    }
    this.members.push(members);
  }
}

interface Tables {
  /** All members, cluster after cluster, and where each cluster starts among them. */
  nodes: Int32Array;
  starts: Int32Array;
  reachedBy: Int32Array;
  reachedFrom: Int32Array;
  signs: Int8Array;
  clusters: Clusters;
  fold: Fold;
  mostPressure: number;
}

function clusterLoops(tables: Tables): Pick<Clusters, "load" | "writeState"> {
  const { nodes, starts, reachedBy, reachedFrom, signs, mostPressure } = tables;
  const { supply, low, high, lowLimit, highLimit, units, squares, surplus } = tables.clusters;
  const { supply: supplyAt, sets, state } = tables.fold;
  const { low: lowAt, high: highAt, lowLimit: lowLimitAt, highLimit: highLimitAt } = sets;
  const { pressures, flows } = state;

  function load(): number {
    for (let cluster = 0; cluster < supply.length; cluster++) {
      let lowest = nodes[starts[cluster]];
      let highest = lowest;
      let sum = supplyAt[lowest];
      for (let place = starts[cluster] + 1; place < starts[cluster + 1]; place++) {
        const node = nodes[place];
        sum += supplyAt[node];
        if (lowAt[node] > lowAt[lowest]) lowest = node;
        if (highAt[node] < highAt[highest]) highest = node;
      }
      const least = lowAt[lowest];
      const most = Math.min(highAt[highest], Math.max(mostPressure, 2 * least));
      supply[cluster] = sum;
      low[cluster] = least;
      high[cluster] = most;
      lowLimit[cluster] = lowLimitAt[lowest];
      highLimit[cluster] = highLimitAt[highest];
      units[cluster] = Math.max(1, least + Math.min(most, least + 100));
      if (least > most) return cluster;
    }
    return -1;
  }

  function writeState(): void {
    for (let cluster = 0; cluster < squares.length; cluster++) {
      const pressure = squares[cluster] < 0 ? 0 : Math.sqrt(squares[cluster]);
      pressures[nodes[starts[cluster]]] = pressure;
      for (let place = starts[cluster + 1] - 1; place > starts[cluster]; place--) {
        const node = nodes[place];
        pressures[node] = pressure;
        flows[reachedBy[node]] = signs[node] * surplus[node];
        surplus[reachedFrom[node]] += surplus[node];
      }
    }
  }

  return { load, writeState };
}
