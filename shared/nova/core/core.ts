import { Forest } from "../../graph/forest.ts";
import type { Gas, Network, Station } from "../../network/network.ts";
import type { Nomination, Recourse } from "../../network/nomination.ts";
import { ACTIVE, type ArcRules, orderedModes } from "../arc-rules.ts";
import type { Fold } from "../fold/fold.ts";
import { DECISIONS, FLOW_RANGE, limitOf, NO_LIMIT } from "../limits.ts";
import { LimitedRange } from "../machines/limited-range.ts";
import { MachineRange } from "../machines/machine-range.ts";
import type { StationRange } from "../machines/station-range.ts";
import { FLOW_MARGIN } from "../margins.ts";
import { MODEL } from "../tuning.ts";
import { Bounds } from "./bounds.ts";
import { Chain } from "./chain.ts";
import { ChainTable } from "./chain-table.ts";
import { Compression } from "./compression.ts";
import { Drag } from "./drag.ts";
import { Feeds } from "./feeds.ts";
import type { CoreLayout, Route } from "./layout.ts";
import type { Link, ResidualSink } from "./link.ts";
import { regimesOf } from "./regimes.ts";
import { Switch } from "./switch.ts";

/** kg/s. Stands in for a missing flow limit; the world's largest pipelines carry a thousandth of it. */
const MOST_FLOW = 1e6;

/** What a decision demands of one switch. */
export interface SwitchOrder {
  link: Switch;
  /** One bit for each regime that obeys. */
  regimes: number;
  direction: number;
}

/** A group that has several decisions. Each has a variable that is 1 if it is the one. */
export interface Group {
  limit: number;
  firstFlag: number;
  decisions: SwitchOrder[][];
}

/** Squared pressures that a junction cannot have: all above `from` and below `to`. */
export interface JunctionGap {
  junction: number;
  from: number;
  to: number;
  limit: number;
}

/** What propagation and certificates need of a core, and what a sketch has too. */
export type FlowSystem = Pick<
  Core,
  "junctions" | "reals" | "links" | "switches" | "linksAt" | "bounds" | "supply" | "units" | "forest"
>;

/**
 * What is left of a network after folding, as variables and links between them. The variables are each junction's
 * squared pressure, then each link's flow (together the reals), then the flags of regimes and decisions.
 */
export class Core {
  readonly layout: CoreLayout;
  readonly junctions: number;
  readonly reals: number;
  readonly links: Link[];
  readonly switches: Switch[];
  readonly chains: ChainTable;
  readonly groups: Group[];
  readonly bounds: Bounds;
  /** The links at each junction, but for loops. */
  readonly linksAt: Link[][];
  /** By junction: what leaves through its links, less what arrives. */
  readonly supply: Float64Array;
  /** By real variable: about how much of it weighs as much as one bar. */
  readonly units: Float64Array;
  readonly forest: Forest;
  readonly gaps: JunctionGap[] = [];
  private readonly network: Network;
  private readonly rules: ArcRules;
  private readonly fold: Fold;
  private readonly drags: Drag[];
  private readonly feeds: Feeds;

  constructor(network: Network, rules: ArcRules, fold: Fold, layout: CoreLayout, recourse: Recourse) {
    this.network = network;
    this.rules = rules;
    this.fold = fold;
    this.layout = layout;
    this.junctions = layout.junctions.length + Feeds.junctionCount(recourse);
    this.chains = new ChainTable(network, rules, layout, this.junctions, fold.state.flows);
    const routed = layout.routes.map((route, index) => this.createLink(route, index));
    const junctionOf = (node: number): number => layout.junctionOf[layout.clusters.of[node]];
    this.feeds = new Feeds(recourse, junctionOf, layout.junctions.length, this.junctions + routed.length);
    this.links = [...routed, ...this.feeds.links];
    this.drags = routed.filter((link) => link instanceof Drag);
    this.switches = routed.filter((link) => link instanceof Switch);
    this.reals = this.junctions + this.links.length;
    let variables = this.reals;
    for (const link of this.switches) {
      link.firstFlag = variables;
      variables += link.regimes.length;
    }
    this.groups = rules.undecidedGroups.map((index) => {
      const group = this.createGroup(index, variables);
      variables += group.decisions.length;
      return group;
    });
    this.bounds = new Bounds(variables);
    this.supply = new Float64Array(this.junctions);
    this.units = new Float64Array(this.reals).fill(1);
    this.forest = new Forest(this.junctions, this.links);
    this.linksAt = Array.from(this.supply, () => []);
    for (const link of this.links.filter(({ from, to }) => from !== to)) {
      this.linksAt[link.from].push(link);
      this.linksAt[link.to].push(link);
    }
  }

  /** Starts all bounds from a nomination that the fold and the clusters have taken. */
  load(nomination: Nomination): void {
    const { bounds, supply } = this;
    bounds.clear();
    this.loadJunctions();
    this.loadGaps();
    this.chains.work.load(bounds, supply, MOST_FLOW);
    this.weighFlows(flowUnitOf(this.fold.totalLoad, nomination));
    for (const link of this.switches) this.loadSwitch(link, nomination);
    for (let flag = this.reals; flag < bounds.variables; flag++) bounds.start(flag, 0, 1, NO_LIMIT, NO_LIMIT);
    if (this.feeds.links.length === 0) return;
    const { reservoir } = this.feeds;
    this.feeds.load(this.network, nomination, bounds, MOST_FLOW);
    for (let junction = 0; junction < reservoir; junction++) {
      if (this.forest.areConnected(junction, reservoir)) supply[reservoir] -= supply[junction];
    }
  }

  /** Sets the flow, in kg/s, that weighs as much as one bar. */
  weighFlows(unit: number): void {
    this.units.fill(unit, this.junctions);
    for (const link of this.switches) link.flowWeight = 1 / unit;
  }

  /** Those of all links, with each switch in its chosen regime. */
  addResiduals(point: Float64Array, residuals: ResidualSink): void {
    this.chains.work.addResiduals(point, residuals);
    for (const link of this.drags) link.addResiduals(point, residuals);
    for (const link of this.switches) link.addResiduals(point, residuals);
  }

  /** Writes the core's part of the fold's state, with each switch in its chosen regime. It leaves the other arcs' modes alone. */
  writeState(nomination: Nomination, point: Float64Array): void {
    const { clusters, junctions } = this.layout;
    const { squares, surplus } = clusters;
    const { state, supply } = this.fold;
    for (let junction = 0; junction < junctions.length; junction++) squares[junctions[junction]] = point[junction];
    surplus.set(supply);
    this.chains.work.writeState(point);
    state.stations.clear();
    for (const link of this.switches) link.writeState(point, state, surplus);
    state.chosen = this.feeds.chosen(nomination, point, surplus);
    if (nomination.swaps) state.swapped = this.feeds.swapped(nomination.swaps, point, surplus);
    clusters.writeState();
  }

  private createLink(route: Route, place: number): Link {
    const flow = this.junctions + place;
    const { network, rules, layout } = this;
    const ends = { from: layout.junctionOf[route.stops[0]], to: layout.junctionOf[route.stops.at(-1) as number], flow };
    if (route.kind !== "switch")
      return new (route.kind === "drag" ? Drag : Chain)(this.chains, layout.clusters, route, place, ends);
    const [index] = route.arcs;
    const arc = network.arcs[index];
    const range = arc.kind === "station" && rules.modes[index] & ACTIVE ? rangeOf(network.gas, arc) : undefined;
    const compression = range && new Compression(range, index);
    return new Switch(arc, index, regimesOf(arc, index, rules), compression, ends);
  }

  private createGroup(index: number, firstFlag: number): Group {
    const decisions = this.network.decisionGroups[index].decisions.map(({ orders }) =>
      orders.map((order) => {
        const link = this.switches.find(({ arcs }) => arcs[0] === order.arc) as Switch;
        const regimes = link.regimes.reduce(
          (bits, { mode }, at) => (mode & orderedModes(order) ? bits | (1 << at) : bits),
          0,
        );
        return { link, regimes, direction: order.closed ? 0 : (order.direction ?? 0) };
      }),
    );
    return { limit: limitOf(DECISIONS, index), firstFlag, decisions };
  }

  private loadJunctions(): void {
    const { clusters, junctions } = this.layout;
    this.supply.fill(0);
    for (let junction = 0; junction < junctions.length; junction++) {
      const cluster = junctions[junction];
      const low = clusters.low[cluster];
      const high = clusters.high[cluster];
      this.bounds.start(junction, low * low, high * high, clusters.lowLimit[cluster], clusters.highLimit[cluster]);
      this.supply[junction] = clusters.supply[cluster];
      this.units[junction] = clusters.units[cluster];
    }
    for (let feed = junctions.length; feed < this.junctions; feed++) this.bounds.start(feed, 0, 1, NO_LIMIT, NO_LIMIT);
  }

  private loadGaps(): void {
    const { junctionOf, clusters } = this.layout;
    this.gaps.length = 0;
    for (const node of this.fold.sets.gapped()) {
      if (clusters.of[node] < 0) continue;
      for (const { from, to, toLimit } of this.fold.sets.gaps[node] ?? []) {
        this.gaps.push({ junction: junctionOf[clusters.of[node]], from: from ** 2, to: to ** 2, limit: toLimit });
      }
    }
  }

  private loadSwitch(link: Switch, nomination: Nomination): void {
    const limit = limitOf(FLOW_RANGE, link.arcs[0]);
    const low = Math.max(link.flowMin, -MOST_FLOW) - FLOW_MARGIN;
    this.bounds.start(link.flow, low, Math.min(link.flowMax, MOST_FLOW) + FLOW_MARGIN, limit, limit);
    link.squareWeight = 1 / Math.min(this.units[link.from], this.units[link.to]);
    link.compression?.load(nomination.ambientCelsius);
  }
}

/** An ideal station has none. */
function rangeOf(gas: Gas, { machinery, limits }: Station): StationRange | undefined {
  return machinery ? new MachineRange(gas, machinery) : limits && new LimitedRange(gas, limits);
}

/** The flow that weighs as much as one bar grows with the loads, so that small and large networks are searched alike. */
function flowUnitOf(total: number, { choices, swaps }: Nomination): number {
  return Math.min(Math.max(total / MODEL.flowUnitsInAllLoads, choices.length > 0 || swaps ? 0.1 : 0.01), 10);
}
