import type { Station } from "../network/network.ts";
import type { PressureBound } from "../network/nomination.ts";
import type { Claim } from "../proof-check/claim.ts";
import { combine, type Form, plus, type Range, ZERO } from "../proof-check/form.ts";
import type { Limits } from "../proof-check/passive-laws.ts";
import type { StationPolicy } from "../proof-check/proof.ts";
import type { Passage } from "../proof-check/reach.ts";
import { type Coupling, couplingsOf, ratioCouplings } from "./couplings.ts";
import { type Leg, Levels } from "./levels.ts";
import { dropAlong, routeOf, type Setback } from "./setback.ts";
import { configurationsOf, type End, type Running, ratioRange, Window } from "./station-window.ts";
import { LEVELS, TIGHTNESS, WINDOW } from "./tuning.ts";

export interface PressurePlan {
  pressures: PressureBound[];
  stations: StationPolicy[];
  /** By mesh. */
  pairs: [number, number][][];
  tightness: number;
}

interface Fit {
  policy: StationPolicy;
  limits: Limits;
  high: Levels;
  margin: number;
}

/** The chains of drops that stand in the way, the worst first, and what to say if their bounds are as sharp as can be. */
interface Impasse {
  chains: Leg[][];
  /** The one that found no window, if that is the impasse. */
  station?: number;
  setback(): Setback;
}

/** Finds ranges for the pressures at the ends of the active elements, within which these and the passive parts hold. */
export class PressurePlanner {
  private readonly claim: Claim;
  private readonly passage: Passage;
  private readonly treeFlows: Form[];
  private readonly limits: Limits;
  private readonly couplings: Coupling[];
  /** The stations whose machines run. */
  private readonly running: number[];
  private readonly pairs: [number, number][][];

  constructor(claim: Claim, passage: Passage, treeFlows: Form[], limits: Limits) {
    this.claim = claim;
    this.passage = passage;
    this.treeFlows = treeFlows;
    this.limits = limits;
    this.couplings = couplingsOf(passage.circuit, passage.flows, limits);
    const { held, roles, network } = passage.circuit;
    this.running = held.filter((a) => roles[a] === "active" && (network.arcs[a] as Station).machinery);
    this.pairs = passage.drops.map(() => []);
  }

  /** Sharpens the drops that stand in the way, unless the cell is a point, where they are sharp already. */
  plan(isPoint: boolean): PressurePlan | Setback {
    for (let left = isPoint ? 0 : LEVELS.sharpenings; ; left--) {
      const found = this.planOnce();
      if (!("chains" in found)) return found;
      const [worst, ...others] = found.chains;
      if (left === 0 || !this.sharpen(worst)) return found.setback();
      for (const legs of others) this.sharpen(legs);
    }
  }

  /** Whether a bound has become sharper. */
  private sharpen(legs: Leg[]): boolean {
    const fresh = routeOf(this.passage.circuit, legs).crossings.filter(
      ([mesh, from, to]) => !this.pairs[mesh].some((pair) => pair[0] === from && pair[1] === to),
    );
    for (const [mesh, from, to] of fresh) this.pairs[mesh].push([from, to]);
    return fresh.filter(([mesh, from, to]) => this.passage.drops[mesh].sharpen(from, to)).length > 0;
  }

  private planOnce(): PressurePlan | Impasse {
    const { passage, couplings, claim, limits, running } = this;
    const { network, junction } = passage.circuit;
    const high = new Levels(passage, couplings, limits, 1);
    if (high.broken.length > 0) return this.lackOfPressure(high);
    const plan = this.planWindows(running, [], high);
    if (!("chains" in plan) || running.length < 2) return plan;

    // The first machines may have taken the room that a later one needs. So each now knows the others' ratios.
    const low = new Levels(passage, couplings, limits, -1);
    const ratios = running.flatMap((a) => {
      const arc = network.arcs[a] as Station;
      const inlets = [low, high].map(({ reach }) => reach.pressureAt(junction[arc.from]));
      const range = ratioRange(arc, configurationsOf(claim, a), passage.flows[a], inlets);
      return range ? ratioCouplings(a, junction[arc.from], junction[arc.to], range) : [];
    });
    const coupled = new Levels(passage, [...couplings, ...ratios], limits, 1);
    if (coupled.broken.length > 0) return plan;
    const second = this.planWindows(running, ratios, coupled);
    if (!("chains" in second) || second.station === undefined || second.station === running[0]) return second;
    // And the one that found no room may choose first.
    const third = this.planWindows([second.station, ...running.filter((a) => a !== second.station)], ratios, coupled);
    return "chains" in third ? second : third;
  }

  private planWindows(running: number[], ratios: Coupling[], first: Levels): PressurePlan | Impasse {
    const { passage } = this;
    let { limits } = this;
    let high = first;
    const stations: StationPolicy[] = [];
    let tightness = first.tightness(passage.circuit.parts);
    for (const k of running.keys()) {
      const couplings = [...this.couplings, ...ratios.filter((own) => running.indexOf(own.arc) > k)];
      if (ratios.length > 0) high = new Levels(passage, couplings, limits, 1);
      const fitted = this.fit(this.inParallel(running.slice(k)), couplings, limits, high);
      if ("chains" in fitted) return fitted;
      ({ limits, high } = fitted);
      stations.push(fitted.policy);
      tightness += 1 / (Math.min(1, fitted.margin / WINDOW.ample) + TIGHTNESS.least) - 1 / (1 + TIGHTNESS.least);
    }
    const ends = new Set(this.couplings.flatMap(({ capped, other }) => [capped, other]));
    const pressures = [...ends].map((node) => {
      const max = high.limits[node];
      return { node, min: Math.min(max, Math.max(limits.min[node], high.reach.pressureAt(node))), max };
    });
    return { pressures, stations, pairs: this.pairs, tightness };
  }

  /** The first of these stations, and the others that lie between the same two junctions. */
  private inParallel(stations: number[]): Running[] {
    const { claim, passage } = this;
    const { junction } = passage.circuit;
    const all = stations.map((arc) => {
      const station = claim.network.arcs[arc] as Station;
      return { arc, station, flow: passage.flows[arc], models: configurationsOf(claim, arc) };
    });
    const { from, to } = all[0].station;
    return all.filter(
      ({ station }) => junction[station.from] === junction[from] && junction[station.to] === junction[to],
    );
  }

  /** Narrows the limits to a window for the first of some stations in parallel. */
  private fit(parallel: Running[], couplings: Coupling[], limits: Limits, high: Levels): Fit | Impasse {
    const { passage } = this;
    const { arc: a, station: arc, models } = parallel[0];
    const ends = [passage.circuit.junction[arc.from], passage.circuit.junction[arc.to]];
    const low = new Levels(passage, couplings, limits, -1);
    const endsBy = (needed: Levels, kept: Levels): End[] =>
      ends.map((node) => ({ needed: needed.reach.pressureAt(node), kept: kept.reach.pressureAt(node) }));
    const narrowedTo = (ranges: Range[]): Limits => {
      const own = { min: limits.min.slice(), max: limits.max.slice() };
      ranges.forEach(([min, max], k) => {
        own.min[ends[k]] = Math.max(min, k === 1 && ends[0] === ends[1] ? own.min[ends[0]] : 0);
        own.max[ends[k]] = Math.min(max, own.max[ends[k]]);
      });
      return own;
    };
    const fitOf = (window: Window): Fit | "clash" | undefined => {
      const policy = window.policy(this.claim);
      if (!policy) return undefined;
      const narrowed = narrowedTo([window.from, window.to]);
      const levels = new Levels(passage, couplings, narrowed, 1);
      return levels.broken.length > 0 ? "clash" : { policy, limits: narrowed, high: levels, margin: window.margin };
    };
    let impasse: Impasse | undefined;
    let nearest: { window: Window; high: Levels; low: Levels } | undefined;
    for (const model of models) {
      let tried = { window: new Window(parallel, model, endsBy(low, high)), high, low };
      let fitted = fitOf(tried.window);
      if (fitted === "clash") {
        // The network ties the two ends, so the outlet's range depends on the inlet that is chosen.
        const pinned = narrowedTo([tried.window.from]);
        const [needed, kept] = [new Levels(passage, couplings, pinned, -1), new Levels(passage, couplings, pinned, 1)];
        tried = { window: new Window(parallel, model, endsBy(needed, kept)), high: kept, low: needed };
        fitted = fitOf(tried.window);
      }
      if (fitted === "clash") {
        // Nor need the ends be held at one pressure: they may lie as far below it as the network lets them sink.
        const { from, to } = tried.window;
        const capped = narrowedTo([from, to].map(([, max], k): Range => [limits.min[ends[k]], max]));
        const kept = new Levels(passage, couplings, capped, 1);
        if (kept.broken.length > 0) impasse ??= this.lackOfPressure(kept);
        else {
          const forced = ends.map((node) => ({ needed: kept.limits[node], kept: kept.reach.pressureAt(node) }));
          tried = { window: new Window(parallel, model, forced), high: kept, low };
          fitted = fitOf(tried.window);
        }
      }
      if (typeof fitted === "object") return fitted;
      if (!nearest || tried.window.margin > nearest.window.margin) nearest = tried;
    }
    return impasse ?? this.lackOfWindow(a, nearest?.window, nearest?.high ?? high, nearest?.low ?? low);
  }

  private lackOfPressure(high: Levels): Impasse {
    const chains = high.broken.slice(0, LEVELS.chainsAtOnce).map((node) => high.chainTo(node));
    const setback = (): Setback => {
      const [junction] = high.broken;
      const node = this.tightestAt(junction);
      const limit = `the pressure limits of ${this.claim.network.nodes[node].id}`;
      const drop = dropAlong(this.passage, this.treeFlows, chains[0].legs);
      // Without a drop, it is an element's drag or power that grows with its flow.
      const held = chains[0].arcs.map((arc) => this.treeFlows[arc]);
      const flows = combine(
        held,
        held.map(() => 1),
      );
      const strain = drop.strain.slopes ? drop.strain : flows;
      const lack = drop.strain.slopes ? high.lackAt(junction) : undefined;
      const terms = (): Form[] => (drop.strain.slopes ? this.dropsOf(chains[0].legs, 1) : []);
      return {
        ...drop,
        terms,
        limit,
        nodes: [node],
        arcs: chains[0].arcs,
        strain,
        lack,
        junction,
        isRing: high.isRing,
      };
    };
    return { chains: chains.map(({ legs }) => legs), setback };
  }

  private dropsOf(legs: Leg[], factor: number): Form[] {
    return legs.map((leg) => plus(ZERO, dropAlong(this.passage, this.treeFlows, [leg]).strain, factor));
  }

  /** The node of a junction that has the highest minimum. */
  private tightestAt(junction: number): number {
    const { nodes } = this.claim.network;
    let tightest = junction;
    this.passage.circuit.junction.forEach((own, node) => {
      if (own === junction && nodes[node].pressureMin > nodes[tightest].pressureMin) tightest = node;
    });
    return tightest;
  }

  /** The strain is the machines' lack of margin, as far as the flow and the drops behind their pressures make it. */
  private lackOfWindow(first: number, window: Window | undefined, high: Levels, low: Levels): Impasse {
    const { network, junction } = this.passage.circuit;
    const { arc, gradient } = window?.tightest() ?? { arc: first, gradient: [0, 0, 0] };
    const { id, from, to } = network.arcs[arc] as Station;
    const [byFlow, ...byPressure] = gradient;
    const ends = [junction[from], junction[to]].map((node, k) => {
      const levels = byPressure[k] > 0 ? high : low;
      const pressure = levels.reach.pressureAt(node);
      const own = (k === 0 ? window?.from : window?.to) ?? [0, 0];
      const isPinned = Math.abs(own[byPressure[k] > 0 ? 0 : 1] - pressure) < LEVELS.pinned;
      return { legs: isPinned ? levels.chainTo(node).legs : [], weight: Math.abs(byPressure[k]) / (2 * pressure) };
    });
    const setback = (): Setback => {
      const flow = this.treeFlows[arc];
      const [least, most] = this.passage.flows[arc];
      const drops = ends.map(({ legs }) => dropAlong(this.passage, this.treeFlows, legs));
      const weights = ends.map(({ weight }) => weight);
      const lack = window && window.margin < 0 ? -window.margin : undefined;
      // One window serves all flows, so all of each range counts.
      const looseness: Setback["looseness"] = () => [
        { form: flow, weight: (Math.abs(byFlow) + (lack ? 0 : 1 / most)) * (most - least) },
        ...drops.map(({ strain }, k) => ({ form: strain, weight: weights[k], isRate: true })),
        // The drops behind all machines' pressures narrow the windows, even where they pin none.
        ...this.running.flatMap((own) =>
          [network.arcs[own].from, network.arcs[own].to].flatMap((node) =>
            [high, low].map((levels) => ({
              form: dropAlong(this.passage, this.treeFlows, levels.chainTo(junction[node]).legs).strain,
              weight: WINDOW.unpinnedDrop * Math.max(...weights),
              isRate: true,
            })),
          ),
        ),
        // The other machines' windows have taken room, and the more the wider their flows range.
        ...this.running
          .filter((other) => other !== arc)
          .map((other) => {
            const [low, high] = this.passage.flows[other];
            return { form: this.treeFlows[other], weight: ((lack ?? 0) * (high - low)) / high };
          }),
      ];
      return {
        limit: `the range of the machines of ${id}`,
        nodes: [],
        arcs: [arc],
        strain: combine([flow, ...drops.map(({ strain }) => strain)], [-byFlow, ...weights]),
        terms: () => [plus(ZERO, flow, -byFlow), ...ends.flatMap(({ legs, weight }) => this.dropsOf(legs, weight))],
        lack,
        wantsFlow: Math.sign(byFlow),
        pipes: drops.flatMap(({ pipes }) => pipes),
        through: drops.flatMap(({ through }) => through),
        looseness,
      };
    };
    return { chains: [ends.flatMap(({ legs }) => legs)], station: arc, setback };
  }
}
