import type { Network } from "../../network/network.ts";
import type { ArcRules } from "../arc-rules.ts";
import { type ChainWork, chainWork } from "./chain-work.ts";
import type { CoreLayout, Route } from "./layout.ts";

/**
 * The figures of all chains, stop after stop. A step has the place of the stop that it starts from. A drag resistor is a
 * chain of one step, with residuals of its own.
 */
export class ChainTable {
  /** By route: its first stop. A switch has none. */
  readonly starts: Int32Array;
  /** By route: what turns its squared pressures into bar. */
  readonly weights: Float64Array;
  /** By route: to² = endLift · (from² − drop), with the drops and their slopes by the flow as `findDrops` left them. */
  readonly endLifts: Float64Array;
  readonly drops: Float64Array;
  readonly slopes: Float64Array;
  readonly totalResistances: Float64Array;
  /** By stop: the product of the lifts up to it. */
  readonly lifts: Float64Array;
  /** Each stop's minimum and maximum, squared and divided by its lift, side by side. */
  readonly ranges: Float64Array;
  /** By step, as in `DropCurve`. */
  readonly resistances: Float64Array;
  readonly offsets: Float64Array;
  /** The routes that are no switch, and those of them that are pipes. */
  readonly passive: Int32Array;
  readonly piped: Int32Array;
  /** By route. */
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** By stop. */
  readonly clusterAt: Int32Array;
  /** By step, with the flow limits along the route. */
  readonly arcs: Int32Array;
  readonly signs: Int8Array;
  readonly flowMin: Float64Array;
  readonly flowMax: Float64Array;
  /** By step: the nodes that it leaves and reaches. */
  readonly tails: Int32Array;
  readonly heads: Int32Array;
  readonly work: ChainWork;

  /** The flow of a route is the variable `junctions` + its index. `flows` are those of the state, by arc. */
  constructor(
    network: Network,
    rules: ArcRules,
    { routes, clusters, junctionOf }: CoreLayout,
    junctions: number,
    flows: Float64Array,
  ) {
    this.passive = Int32Array.from(routes.keys()).filter((index) => routes[index].kind !== "switch");
    this.piped = this.passive.filter((index) => routes[index].kind === "chain");
    this.from = Int32Array.from(routes, ({ stops }) => junctionOf[stops[0]]);
    this.to = Int32Array.from(routes, ({ stops }) => junctionOf[stops[stops.length - 1]]);
    this.weights = new Float64Array(routes.length);
    this.totalResistances = new Float64Array(routes.length);
    this.endLifts = new Float64Array(routes.length).fill(1);
    this.drops = new Float64Array(routes.length);
    this.slopes = new Float64Array(routes.length);
    this.starts = new Int32Array(routes.length + 1);
    for (const [index, { kind, stops }] of routes.entries())
      this.starts[index + 1] = this.starts[index] + (kind === "switch" ? 0 : stops.length);
    const stops = this.starts[routes.length];
    this.lifts = new Float64Array(stops).fill(1);
    this.ranges = new Float64Array(2 * stops);
    this.resistances = new Float64Array(stops);
    this.offsets = new Float64Array(stops);
    this.clusterAt = new Int32Array(stops);
    this.arcs = new Int32Array(stops);
    this.tails = new Int32Array(stops);
    this.heads = new Int32Array(stops);
    this.signs = new Int8Array(stops);
    this.flowMin = new Float64Array(stops);
    this.flowMax = new Float64Array(stops);
    for (const index of this.passive) this.enter(network, rules, routes[index], index);
    this.work = chainWork(this, clusters, junctions, flows);
  }

  private enter(network: Network, rules: ArcRules, route: Route, index: number): void {
    const { lifts, resistances } = this;
    const start = this.starts[index];
    this.clusterAt.set(route.stops, start);
    this.arcs.set(route.arcs, start);
    this.signs.set(route.signs, start);
    for (let step = start; step < start + route.arcs.length; step++) {
      const arc = network.arcs[this.arcs[step]];
      const along = this.signs[step] > 0;
      this.tails[step] = along ? arc.from : arc.to;
      this.heads[step] = along ? arc.to : arc.from;
      const lift = arc.kind === "pipe" ? arc.lift : 1;
      lifts[step + 1] = along ? lifts[step] * lift : lifts[step] / lift;
      if (arc.kind === "pipe") resistances[step] = arc.resistance / lifts[along ? step + 1 : step];
      if (arc.kind === "dragResistor") resistances[step] = 2 * arc.drag;
      this.endLifts[index] = lifts[step + 1];
      this.totalResistances[index] += resistances[step];
      this.flowMin[step] = along ? rules.flowMin[this.arcs[step]] : -rules.flowMax[this.arcs[step]];
      this.flowMax[step] = along ? rules.flowMax[this.arcs[step]] : -rules.flowMin[this.arcs[step]];
    }
  }
}
