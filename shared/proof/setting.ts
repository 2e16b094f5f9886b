import { DisjointSets } from "../graph/disjoint-sets.ts";
import { kgPerSecondPerMW } from "../network/gas.ts";
import type { Mode } from "../network/state.ts";
import { SparseCholesky } from "../numerics/sparse-cholesky.ts";
import { Cell, type Space } from "../proof-check/cell.ts";
import type { Circuit } from "../proof-check/circuit.ts";
import { type Claim, OUTSIDE } from "../proof-check/claim.ts";
import { combine, constantForm, type Form, plus, ZERO } from "../proof-check/form.ts";
import { type TreeFlows, treeFlows } from "../proof-check/tree-flows.ts";
import {
  type Circulation,
  circulationsOf,
  type Loop,
  regionOf,
  regulated,
  regulatorsOf,
  ringsOf,
} from "./regulation.ts";
import { simplexFor } from "./simplex.ts";
import { usualVolume } from "./station-window.ts";
import { type SwapRate, swapForm } from "./swap-steering.ts";

/** The part of a policy that does not depend on the cell: the modes, and how the held flows follow the loads. */
export interface Setting {
  /** The first letter of each arc's mode, or "-". */
  modes: string;
  /** In kg/s: the flows of one state, in the arcs that are or may become held. */
  flows: [arc: number, flow: number][];
  /** In MW, that state's moves. −1 for one that must stay unused. */
  movesMW: number[];
  /** By move, for those of swaps. Without it they stay unused. */
  swapRates?: SwapRate[];
  /**
   * How ways in parallel share a change: so that they reach their lower limits together, or their upper ones, or so
   * that machines keep their flow. With "even" they ignore the state's flows, and share all flow by their sizes.
   */
  sharing: (typeof SHARINGS)[number];
  /** Whether control valves on a ring share their flows as the pipes would, whatever the state did. */
  isRegulated?: boolean;
}

export const SHARINGS = ["even", "down", "up", "steady"] as const;

const MODES: Record<string, Mode> = { o: "open", c: "closed", b: "bypass", a: "active" };

export function lettersOf(modes: (Mode | undefined)[]): string {
  return Array.from(modes, (mode) => mode?.[0] ?? "-").join("");
}

export function modesOf(letters: string): (Mode | undefined)[] {
  return letters.split("").map((letter) => (letter === "-" ? undefined : MODES[letter]));
}

/** A setting's flows, in terms of a space's free loads. */
export interface Steering {
  heldFlows: Form[];
  moves: Form[];
  tree: TreeFlows;
}

/** A held arc or a move, between two passive parts. Part 0 is the world outside. */
interface Way {
  from: number;
  to: number;
  flow: number;
  min: number;
  max: number;
  hasMachines?: boolean;
  /** Its weight where the state's flows are ignored. */
  size?: number;
}

/** A way's flow, as a constant and a factor on each part's supply. */
interface Answer {
  constant: number;
  factors: Float64Array;
}

export type Regions = Map<string, Circulation[]>;

const typicalSpaces = new WeakMap<Claim, Space>();

/** Every exit takes its most, and the entries share that. */
function typicalSpace(claim: Claim): Space {
  const total = (end: "out" | "into"): number =>
    claim.loads.reduce((sum, load) => sum + (load[end] === OUTSIDE ? 0 : load.maxMW), 0);
  const used = Math.min(total("out"), total("into"));
  const [exits, entries] = [used / (total("out") || 1), used / (total("into") || 1)];
  const loadsMW = Float64Array.from(claim.loads, ({ out, maxMW }) => maxMW * (out === OUTSIDE ? entries : exits));
  return Cell.whole(claim, { lowMW: loadsMW, highMW: loadsMW, rules: [] }, simplexFor).space;
}

/** A flow this near to a limit, in kg/s, is at it. */
const AT_LIMIT = 1e-4;

/** How the ways answer what each passive part has left over. */
export class Sharing {
  readonly claim: Claim;
  private readonly circuit: Circuit;
  private readonly swapRates: SwapRate[];
  /** The held arcs whose flows the balances leave open, and that no ring of regulators rules. */
  readonly choices: number[];
  /** The same for all settings of these modes that share alike. */
  readonly key: string;
  /** How far it rests on the flows of one state, from 0 up to less than 1. */
  readonly arbitrariness: number;
  private readonly ways: Way[];
  private readonly open: number[];
  private readonly rule: Setting["sharing"];
  private readonly isRegulated: boolean;
  private readonly rings: Loop[];
  private readonly regions: Regions;
  private ownAnswers: Answer[] | undefined;
  private circulations: Circulation[] | undefined;

  /** `regions` remembers circulations for other settings. The first one to need them decides their last digits. */
  constructor(claim: Claim, circuit: Circuit, setting: Setting, regions: Regions = new Map()) {
    this.regions = regions;
    this.claim = claim;
    this.circuit = circuit;
    this.swapRates = setting.swapRates ?? [];
    const ways = this.waysOf(setting);
    const count = circuit.parts.length + 1;
    const open = [...ways.keys()].filter((w) => ways[w].max > ways[w].min && liesOnRing(ways, w, count));
    this.rings = ringsOf(circuit, regulatorsOf(circuit));
    const onRings = new Set(this.rings.flatMap((ring) => [...ring.keys()]));
    this.ways = ways;
    this.rule = setting.sharing;
    this.isRegulated = !!setting.isRegulated && onRings.size > 0;
    const { weights } = weigh(ways, count, setting.sharing);
    const isRuled = (w: number): boolean => this.isRegulated && onRings.has(circuit.held[w]);
    this.open = open;
    this.choices = open.filter((w) => !isRuled(w)).flatMap((w) => circuit.held[w] ?? []);
    const chosen = open.filter((w) => !isRuled(w) && (ways[w].flow !== 0 || weights[w] !== 0));
    this.key = [this.isRegulated, ...chosen.map((w) => [w, ways[w].flow, weights[w]])].join();
    this.arbitrariness =
      (onRings.size > 0 && !this.isRegulated ? 0.5 : 0) + (chosen.length > 0 && this.rule !== "even" ? 0.25 : 0);
  }

  private answer(): Answer[] {
    const { ways } = this;
    const count = this.circuit.parts.length + 1;
    const { weights, sets } = weigh(ways, count, this.rule);
    // A way on no ring may have any weight, and a tiny one would let rounding upset the balances.
    const greatest = Math.max(...this.open.map((w) => weights[w]), 1);
    for (const w of ways.keys()) if (weights[w] > 0 && !this.open.includes(w)) weights[w] = greatest;
    const laplacian = new SparseCholesky(
      count,
      ways.map(({ from, to }) => [from, to]),
    );
    const inflows = new Float64Array(count);
    ways.forEach(({ from, to, flow }, w) => {
      inflows[from] -= flow;
      inflows[to] += flow;
      if (weights[w] === 0) return;
      laplacian.entries[from] += weights[w];
      laplacian.entries[to] += weights[w];
      laplacian.entries[laplacian.placeOf(from, to)] -= weights[w];
    });
    for (let part = 0; part < count; part++) if (sets.find(part) === part) laplacian.entries[part] = Infinity;
    laplacian.factor();
    return ways.map(({ from, to, flow }, w) => {
      const factors = new Float64Array(count);
      factors[from] += weights[w];
      factors[to] -= weights[w];
      laplacian.solve(factors);
      // Rounding must not tie a flow to loads that cannot reach it.
      for (let part = 0; part < count; part++) if (Math.abs(factors[part]) < 1e-13) factors[part] = 0;
      return { constant: factors.reduce((sum, factor, part) => sum + factor * inflows[part], flow), factors };
    });
  }

  steer(space: Space): Steering {
    const { circuit } = this;
    const { heldFlows: shares, moves } = this.share(space);
    this.circulations ??= this.isRegulated ? this.circulate() : [];
    const heldFlows = regulated(space, circuit, this.circulations, shares, moves);
    return { heldFlows, moves, tree: treeFlows(space, circuit, heldFlows, moves) };
  }

  private circulate(): Circulation[] {
    const { claim, circuit } = this;
    const region = regionOf(circuit, this.rings);
    const known = this.regions.get(region);
    if (known) return known;
    const space = typicalSpaces.get(claim) ?? typicalSpace(claim);
    typicalSpaces.set(claim, space);
    const { heldFlows, moves } = this.share(space);
    const typical = treeFlows(space, circuit, heldFlows, moves).flows.map(({ constant }) => constant);
    const circulations = circulationsOf(circuit, regulatorsOf(circuit), typical);
    this.regions.set(region, circulations);
    return circulations;
  }

  private share(space: Space): Omit<Steering, "tree"> {
    const { claim, circuit } = this;
    this.ownAnswers ??= this.answer();
    const supplies = new Array<Form>(circuit.parts.length + 1).fill(ZERO);
    const perMW = kgPerSecondPerMW(claim.network.gas);
    const swapped = claim.moves.map((move, m) => (move.swap ? swapForm(move, space.loads, this.swapRates[m]) : ZERO));
    const formsMW = space.loads.concat(swapped);
    claim.loads.concat(claim.moves).forEach(({ out, into }, k) => {
      supplies[this.partOf(out)] = plus(supplies[this.partOf(out)], formsMW[k], -perMW);
      supplies[this.partOf(into)] = plus(supplies[this.partOf(into)], formsMW[k], perMW);
    });
    const flows = this.ownAnswers.map(({ constant, factors }) =>
      plus(constantForm(constant), combine(supplies, factors)),
    );
    const heldFlows = flows.slice(0, circuit.held.length);
    const moves = flows.slice(heldFlows.length).map((flow, m) => plus(swapped[m], flow, 1 / perMW));
    return { heldFlows, moves };
  }

  private partOf(node: number): number {
    return node === OUTSIDE ? 0 : this.circuit.partOf[node] + 1;
  }

  private waysOf({ flows, movesMW, sharing }: Setting): Way[] {
    const { network, moves } = this.claim;
    const factor = kgPerSecondPerMW(network.gas);
    const way = (from: number, to: number, flow: number, min: number, max: number): Way => ({
      from: this.partOf(from),
      to: this.partOf(to),
      flow: flow < min + AT_LIMIT ? min : flow > max - AT_LIMIT ? max : flow,
      min,
      max,
    });
    const known = new Map(sharing === "even" ? [] : flows);
    return [
      ...this.circuit.held.map((a) => {
        const { from, to, flowMin, flowMax } = network.arcs[a];
        const flow = known.get(a) ?? 0;
        // A tie beside another is needed only where that one is full.
        if (this.circuit.roles[a] === "tie") return way(from, to, sharing === "up" ? flow : 0, flowMin, flowMax);
        const hasMachines = "machinery" in network.arcs[a];
        const size = sharing === "even" ? (hasMachines ? usualVolume(this.claim, a) : 1) : undefined;
        return { ...way(from, to, flow, Math.max(0, flowMin), flowMax), hasMachines, size };
      }),
      ...moves.map(({ out, into, maxMW, swap }, m) =>
        swap || movesMW[m] < 0
          ? way(OUTSIDE, OUTSIDE, 0, 0, 0)
          : way(out, into, factor * movesMW[m], 0, factor * maxMW),
      ),
    ];
  }
}

function liesOnRing(ways: Way[], own: number, parts: number): boolean {
  const sets = new DisjointSets(parts);
  for (let w = 0; w < ways.length; w++) if (w !== own) sets.join(ways[w].from, ways[w].to);
  return !sets.join(ways[own].from, ways[own].to);
}

/** A way at a limit stays there, unless nothing else connects its parts. */
function weigh(ways: Way[], parts: number, sharing: Setting["sharing"]): { weights: number[]; sets: DisjointSets } {
  const sets = new DisjointSets(parts);
  const weights = ways.map(({ from, to, flow, min, max, hasMachines, size }) => {
    const stays = flow === min || flow === max || (hasMachines && sharing === "steady");
    if (from === to || (size === undefined ? stays : min === max)) return 0;
    sets.join(from, to);
    return size ?? (sharing === "up" && max < Infinity ? max - flow : flow - min);
  });
  const atLimits = [...ways.keys()].filter((w) => weights[w] === 0).sort((a, b) => ways[b].flow - ways[a].flow);
  for (const w of atLimits) if (sets.join(ways[w].from, ways[w].to)) weights[w] = 1;
  return { weights, sets };
}
