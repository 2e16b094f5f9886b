// The state check's walks over all nodes and arcs. As there, every test must come out true for a state to pass.

import { specialise } from "../numerics/specialise.ts";
import { isZero, pipeLawHolds } from "./check-arc.ts";
import type { Arc, Network, NetworkNode } from "./network.ts";
import type { State } from "./state.ts";
import { withinLimits } from "./tolerances.ts";

/** The figures under test. */
type Candidate = Record<"supply" | "pressures" | "flows", Float64Array>;

/** Each search gives −1 if it finds nothing. */
interface Searches {
  keepsPressure(node: number): boolean;
  /** A node whose pressure or supply is beyond its limits. */
  firstBeyondLimits(): number;
  /** Leaves in `supply` what is left over at each node. */
  firstUnbalanced(): number;
  /** The next arc from `first` on that is not a pipe, a short pipe or a valve within all its rules. */
  passPlainArcs(first: number, modes: State["modes"]): number;
}

export type Sweeps = Candidate & Searches;

const KINDS = { other: 0, pipe: 1, shortPipe: 2, valve: 3 };
const LAWS = { isZero, pipeLawHolds, withinLimits };

interface Tables extends Candidate {
  byNode: Record<"pressureMin" | "pressureMax" | "supplyMin" | "supplyMax", Float64Array>;
  byArc: Record<"flowMin" | "flowMax" | "lifts" | "resistances" | "differentialMax", Float64Array> &
    Record<"from" | "to" | "kinds", Int32Array>;
  kindCodes: typeof KINDS;
  laws: typeof LAWS;
}

export function sweepsOver({ nodes, arcs }: Network): Sweeps {
  const ofNodes = (figure: (node: NetworkNode) => number): Float64Array => new Float64Array(nodes.map(figure));
  const ofArcs = (figure: (arc: Arc) => number): Float64Array => new Float64Array(arcs.map(figure));
  const candidate = {
    supply: new Float64Array(nodes.length),
    pressures: new Float64Array(nodes.length),
    flows: new Float64Array(arcs.length),
  };
  const byNode = {
    pressureMin: ofNodes((node) => node.pressureMin),
    pressureMax: ofNodes((node) => node.pressureMax),
    supplyMin: ofNodes((node) => node.supplyMin),
    supplyMax: ofNodes((node) => node.supplyMax),
  };
  const byArc = {
    from: new Int32Array(arcs.map(({ from }) => from)),
    to: new Int32Array(arcs.map(({ to }) => to)),
    kinds: new Int32Array(arcs.map(({ kind }) => (kind in KINDS ? KINDS[kind as keyof typeof KINDS] : KINDS.other))),
    flowMin: ofArcs((arc) => arc.flowMin),
    flowMax: ofArcs((arc) => arc.flowMax),
    lifts: ofArcs((arc) => (arc.kind === "pipe" ? arc.lift : 0)),
    resistances: ofArcs((arc) => (arc.kind === "pipe" ? arc.resistance : 0)),
    differentialMax: ofArcs((arc) => (arc.kind === "valve" ? arc.differentialMax : 0)),
  };
  const tables: Tables = { ...candidate, byNode, byArc, kindCodes: KINDS, laws: LAWS };
  return { ...candidate, ...specialise(searchLoops, tables, nodes.length) };
}

function searchLoops({ supply, pressures, flows, byNode, byArc, kindCodes, laws }: Tables): Searches {
  const { pressureMin, pressureMax, supplyMin, supplyMax } = byNode;
  const { from, to, kinds, flowMin, flowMax, lifts, resistances, differentialMax } = byArc;
  const { pipe, shortPipe, valve } = kindCodes;
  const { isZero, pipeLawHolds, withinLimits } = laws;

  function keepsPressure(n: number): boolean {
    return pressures[n] >= 0 && pressures[n] < Infinity && withinLimits(pressures[n], pressureMin[n], pressureMax[n]);
  }

  function firstBeyondLimits(): number {
    for (let n = 0; n < supply.length; n++) {
      if (!(keepsPressure(n) && withinLimits(supply[n], supplyMin[n], supplyMax[n]))) return n;
    }
    return -1;
  }

  function firstUnbalanced(): number {
    for (let a = 0; a < flows.length; a++) {
      supply[from[a]] -= flows[a];
      supply[to[a]] += flows[a];
    }
    for (let n = 0; n < supply.length; n++) if (!isZero(supply[n])) return n;
    return -1;
  }

  function passPlainArcs(first: number, modes: State["modes"]): number {
    for (let a = first; a < kinds.length; a++) {
      const start = pressures[from[a]];
      const end = pressures[to[a]];
      if (kinds[a] === valve && modes[a] === "closed") {
        if (isZero(flows[a]) && withinLimits(Math.abs(start - end), 0, differentialMax[a])) continue;
        return a;
      }
      const lawHolds =
        kinds[a] === pipe
          ? pipeLawHolds(lifts[a], resistances[a], start, end, flows[a])
          : (kinds[a] === shortPipe || (kinds[a] === valve && modes[a] === "open")) && isZero(start - end);
      if (!(lawHolds && withinLimits(flows[a], flowMin[a], flowMax[a]))) return a;
    }
    return -1;
  }

  return { keepsPressure, firstBeyondLimits, firstUnbalanced, passPlainArcs };
}
