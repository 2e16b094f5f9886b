// The state check's walk over all nodes and arcs. As there, every test must come out true for a state to pass.

import { specialise } from "../numerics/specialise.ts";
import { pipeLawHolds } from "./check-arc.ts";
import type { Arc, Network, NetworkNode } from "./network.ts";
import type { State } from "./state.ts";
import { TOLERANCE } from "./tolerances.ts";

/** The figures under test. */
type Candidate = Record<"supply" | "pressures" | "flows", Float64Array>;

/** What a sweep finds. Nodes are the first of their kind, or −1. */
export interface Faults {
  beyondPressure: number;
  beyondSupply: number;
  /** With the kg/s that are left over there. */
  unbalanced: number;
  leftOver: number;
  /** The arcs that need a closer look: all but the pipes, short pipes and valves that keep every rule. */
  doubtfulArcs: Int32Array;
}

type Sweep = (modes: State["modes"]) => Faults;

export interface Sweeper extends Candidate {
  sweep: Sweep;
}

const KINDS = { other: 0, pipe: 1, shortPipe: 2, valve: 3 };

interface Tables extends Candidate {
  byNode: Record<"pressureMin" | "pressureMax" | "supplyMin" | "supplyMax", Float64Array>;
  byArc: Record<"flowMin" | "flowMax" | "lifts" | "resistances" | "differentialMax", Float64Array> &
    Record<"from" | "to" | "kinds", Int32Array>;
  kindCodes: typeof KINDS;
  tolerance: typeof TOLERANCE;
  pipeLawHolds: typeof pipeLawHolds;
}

export function sweeperFor({ nodes, arcs }: Network): Sweeper {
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
  const tables: Tables = { ...candidate, byNode, byArc, kindCodes: KINDS, tolerance: TOLERANCE, pipeLawHolds };
  return { ...candidate, sweep: specialise(sweepLoop, tables, nodes.length) };
}

/** One function, with few calls: V8 would copy a short one into its caller, and have no room left there for the laws. */
function sweepLoop(tables: Tables): Sweep {
  const { supply, pressures, flows, byNode, byArc, kindCodes, tolerance, pipeLawHolds } = tables;
  const { pressureMin, pressureMax, supplyMin, supplyMax } = byNode;
  const { from, to, kinds, flowMin, flowMax, lifts, resistances, differentialMax } = byArc;
  const { pipe, shortPipe, valve } = kindCodes;
  const { limit, equation } = tolerance;
  const left = new Float64Array(supply.length);
  const doubtful = new Int32Array(flows.length);

  return (modes) => {
    let beyondPressure = -1;
    let beyondSupply = -1;
    for (let n = supply.length - 1; n >= 0; n--) {
      const p = pressures[n];
      if (!(p >= 0 && p < Infinity && p >= pressureMin[n] - limit && p <= pressureMax[n] + limit)) beyondPressure = n;
      if (!(supply[n] >= supplyMin[n] - limit && supply[n] <= supplyMax[n] + limit)) beyondSupply = n;
    }
    left.set(supply);
    let count = 0;
    for (let a = 0; a < flows.length; a++) {
      const flow = flows[a];
      const start = pressures[from[a]];
      const end = pressures[to[a]];
      left[from[a]] -= flow;
      left[to[a]] += flow;
      let holds = flow >= flowMin[a] - limit && flow <= flowMax[a] + limit;
      if (kinds[a] === pipe) holds &&= pipeLawHolds(lifts[a], resistances[a], start, end, flow);
      else if (kinds[a] === valve && modes[a] === "closed") {
        holds = Math.abs(flow) <= equation && Math.abs(start - end) <= differentialMax[a] + limit;
      } else if (kinds[a] === shortPipe || (kinds[a] === valve && modes[a] === "open")) {
        holds &&= Math.abs(start - end) <= equation;
      } else holds = false;
      if (!holds) doubtful[count++] = a;
    }
    let unbalanced = -1;
    for (let n = left.length - 1; n >= 0; n--) if (!(Math.abs(left[n]) <= equation)) unbalanced = n;
    const leftOver = unbalanced < 0 ? 0 : left[unbalanced];
    return { beyondPressure, beyondSupply, unbalanced, leftOver, doubtfulArcs: doubtful.subarray(0, count) };
  };
}
