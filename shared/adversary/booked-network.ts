import { type Booking, owesPressure } from "../booking/booking.ts";
import type { Commitment } from "../booking/commitment.ts";
import { type Direction, directionOf } from "../booking/direction.ts";
import type { BookingSolver } from "../booking/extension.ts";
import type { NominationFrame } from "../booking/nominator.ts";
import { Forest } from "../graph/forest.ts";
import { type FlowEstimate, flowEstimateOf, isSwitchable } from "../hydraulics/estimate/flow-estimate.ts";
import type { Watch } from "../hydraulics/estimate/influence.ts";
import { kgPerSecondPerMW } from "../network/gas.ts";
import type { Network } from "../network/network.ts";
import { type Cut, cutsOf } from "./cuts.ts";
import { directionsWithRecourse } from "./recourse.ts";
import { createSensitivities, type Sensitivities } from "./sensitivities.ts";
import type { StressTest } from "./stress-test.ts";
import { weightsWithSwaps } from "./swap-weights.ts";
import { CACHED_DIRECTIONS, LARGE_MESH } from "./tuning.ts";

/** A pressure limit at a node. One with a site holds only while that site carries load. */
export interface Limit {
  node: number;
  bar: number;
  site?: number;
}

export interface Limits {
  maxima: Limit[];
  minima: Limit[];
}

/** What the adversary knows of one class before it sees a scenario: the network and its booking. */
export class BookedNetwork {
  readonly network: Network;
  readonly solver: BookingSolver;
  readonly booking: Booking;
  readonly frame: NominationFrame;
  readonly estimate: FlowEstimate;
  /** The nodes whose weights a direction reads. */
  private readonly weighed: Watch;
  readonly sensitivities: Sensitivities;
  /** Two nodes have the same number here if the adversary cannot change the flows between them. */
  readonly fixedParts: Int32Array;
  /** The network's own pressure limits. */
  readonly ownMaxima: Limit[];
  readonly ownMinima: Limit[];
  /** The sites that bring a pressure. */
  readonly pressureSites: number[];
  /** Those of them whose least use is next to nothing and forces nothing else, so that any nomination can add it. */
  readonly tokenSites: number[];
  /** The valves, control valves and stations whose flow the adversary can change. */
  readonly switchableArcs: number[];
  readonly cuts: Cut[];
  /** The cuts whose flow the adversary can change, and those of them with a station or a control valve. */
  readonly liveCuts: number[];
  readonly workingCuts: number[];
  readonly hasInterruptible: boolean;
  /** Whether an interruptible position brings a pressure, which the operator may avoid by using another. */
  readonly maySparePressure: boolean;
  /** Whether the adversary can change the flow in a cycle. */
  readonly meshed: boolean;
  /** A mesh so large that each nomination is costly, and that a breach in the flow estimate means little. */
  readonly large: boolean;
  readonly passive: boolean;
  /** Those that the operator may answer with. */
  readonly swaps: Commitment[];
  /** The directions of the stress tests of the kind "order", which every scenario applies. */
  readonly orderDirections = new WeakMap<StressTest, Direction>();
  /** By node. It holds nothing from one call to the next. */
  readonly scratch: Float64Array;
  private readonly cached = new Map<string, Direction[]>();

  constructor(network: Network, solver: BookingSolver, ambientCelsius: number, swaps: Commitment[] = []) {
    const { booking } = solver;
    const { sites, unsettled, binaries } = booking;
    this.network = network;
    this.swaps = swaps;
    this.solver = solver;
    this.booking = booking;
    this.frame = { nodes: network.nodes.length, kgPerSecondPerMW: kgPerSecondPerMW(network.gas), ambientCelsius };
    this.scratch = new Float64Array(network.nodes.length);
    this.estimate = flowEstimateOf(network);
    const swapNodes = swaps.flatMap(({ nodes, to }) => [...nodes, ...to]);
    this.weighed = this.estimate.watch([...sites.map(({ node }) => node), ...swapNodes]);
    this.sensitivities = createSensitivities(this.estimate, booking, this.frame.kgPerSecondPerMW);
    const arcs = this.estimate.usable;
    const live = arcs.filter((arc) => this.sensitivities.arcs[arc]);
    const fixed = arcs.filter((arc) => !this.sensitivities.arcs[arc]);
    this.fixedParts = new Forest(network.nodes.length, network.arcs, fixed).root;
    this.switchableArcs = live.filter((arc) => isSwitchable(network.arcs[arc]));
    this.cuts = this.switchableArcs.length > 0 ? cutsOf(this.estimate) : [];
    this.liveCuts = [...this.cuts.keys()].filter((cut) =>
      this.cuts[cut].arcs.some((arc) => this.sensitivities.arcs[arc]),
    );
    this.workingCuts = this.liveCuts.filter((cut) =>
      this.cuts[cut].arcs.some((arc) => network.arcs[arc].kind !== "valve"),
    );
    this.meshed = live.some((arc) => !this.estimate.isBridge(arc));
    this.large = this.meshed && network.nodes.length >= LARGE_MESH;
    this.passive = !network.arcs.some(isSwitchable);
    this.ownMaxima = network.nodes.map(({ pressureMax }, node) => ({ node, bar: pressureMax, site: undefined }));
    this.ownMinima = network.nodes.map(({ pressureMin }, node) => ({ node, bar: pressureMin, site: undefined }));
    this.hasInterruptible = sites.some(({ interruptible }) => interruptible);
    this.pressureSites = [...sites.keys()].filter((site) => owesPressure(unsettled[sites[site].holding].position));
    this.maySparePressure = this.pressureSites.some((site) => sites[site].interruptible);
    this.tokenSites = this.pressureSites.filter((site) => {
      const { holding, interruptible } = sites[site];
      const { pool } = unsettled[holding];
      return (
        !interruptible && !binaries.some((other) => other === holding || (pool > 0 && unsettled[other].pool === pool))
      );
    });
  }

  sharesOf(cut: number): Float64Array {
    return this.cuts[cut].shares();
  }

  /**
   * How supply at the nodes that a direction reads adds to the drop between two nodes, at given flows or else at rest.
   * The next call overwrites it.
   */
  dropWeights(from: number, to: number, flows?: Float64Array): Float64Array {
    const { influences, restSlopes } = this.estimate;
    return flows ? influences.at(flows, from, to, this.weighed) : influences.under(restSlopes, from, to, this.weighed);
  }

  /** The directions among whose optima is the adversary's best for these weights of the nodes' supply. */
  directions(weights: Float64Array): Direction[] {
    return weightsWithSwaps(weights, this.swaps).flatMap((own) =>
      this.hasInterruptible
        ? directionsWithRecourse(this.booking, own)
        : [directionOf(this.booking, ({ node }) => own[node])],
    );
  }

  /** The same, kept for later scenarios. The key must settle the weights. */
  keptDirections(key: string, weights: () => Float64Array): Direction[] {
    const kept = this.cached.get(key);
    if (kept) return kept;
    if (this.cached.size >= CACHED_DIRECTIONS) this.cached.clear();
    const directions = this.directions(weights());
    this.cached.set(key, directions);
    return directions;
  }

  /** The directions of the largest drop between two nodes of one island, at rest, before any flow is known. */
  dropDirections(from: number, to: number): Direction[] {
    return this.keptDirections(`${from}>${to}`, () => this.dropWeights(from, to));
  }
}
