import { specialise } from "../../numerics/specialise.ts";
import { onceEach } from "../../store/memo.ts";
import { pipeLawOf } from "../pipe-law.ts";
import type { Branches } from "./branches.ts";
import type { FlowEstimate } from "./flow-estimate.ts";
import { carryPressure, NO_FLOW, type Operation } from "./pressure.ts";

/** The range of each arc's flow. */
export interface FlowRanges {
  least: Float64Array;
  most: Float64Array;
}

/** For each node, the highest pressure that the rest of its island lets it have, and the node whose limit sets that. */
export interface Reach {
  pressures: Float64Array;
  sources: Int32Array;
}

const NOT_TIED: readonly number[] = [];

/** What a walk is given, and what it leaves. */
interface Walk extends FlowRanges, Reach {
  maxima: Float64Array;
  /** By arc: 1 if it is open or in bypass, whatever the operation. */
  tied: Uint8Array;
}

interface Tables extends Walk, Branches {
  /** By branch: on the way up a pipe leaves gain · p² − resistance · q|q|. The gain is 0 for an arc with another law. */
  gains: Float64Array;
  resistances: Float64Array;
  /** By branch: the least flow that a valve must be open for, and then changes no pressure. Infinite for other arcs. */
  opensAt: Float64Array;
  carry(arc: number, way: number, flow: number, pressure: number, operation: Operation): number;
}

const walkOf = onceEach(({ network, branches }: FlowEstimate): Walk & { run(operation: Operation): void } => {
  const { nodes, arcs, gas } = network;
  const [gains, resistances, opensAt] = [0, 1, 2].map(() => new Float64Array(branches.arcs.length));
  branches.arcs.forEach((arc, branch) => {
    const law = pipeLawOf(arcs[arc]);
    opensAt[branch] = arcs[arc].kind === "valve" ? NO_FLOW : Infinity;
    if (!law) return;
    gains[branch] = branches.upward[branch] > 0 ? law.lift : 1 / law.lift;
    resistances[branch] = branches.upward[branch] > 0 ? law.resistance : law.resistance / law.lift;
  });
  const walk: Walk = {
    least: new Float64Array(arcs.length),
    most: new Float64Array(arcs.length),
    tied: new Uint8Array(arcs.length),
    maxima: new Float64Array(nodes.length),
    pressures: new Float64Array(nodes.length),
    sources: new Int32Array(nodes.length),
  };
  const carry: Tables["carry"] = (arc, way, flow, pressure, operation) =>
    carryPressure(arcs[arc], way, flow, pressure, operation, gas);
  return {
    ...walk,
    run: specialise(walkLoop, { ...walk, ...branches, gains, resistances, opensAt, carry }, nodes.length),
  };
});

/** Up from the leaves and then down from the roots. It goes by signed squares, in which the pipe law needs no root. */
function walkLoop(tables: Tables): (operation: Operation) => void {
  const { children, parents, arcs, upward, gains, resistances, opensAt, carry } = tables;
  const { least, most, tied, maxima, pressures: squares, sources } = tables;
  const downGains = gains.map((gain) => 1 / gain);
  // By node: the second lowest arrival, its source, and the neighbour from which the lowest came.
  const seconds = new Float64Array(squares.length);
  const secondSources = new Int32Array(squares.length);
  const vias = new Int32Array(squares.length);
  const signedRoot = (square: number): number => (square < 0 ? -Math.sqrt(-square) : Math.sqrt(square));

  /** The most along the arc or the least against it, without a branch that the processor would often guess wrong. */
  function worstFlow(arc: number, way: number): number {
    return 0.5 * ((way + 1) * most[arc] + (way - 1) * least[arc]);
  }

  function overElement(branch: number, way: number, flow: number, square: number, operation: Operation): number {
    if (Math.abs(flow) > opensAt[branch] || tied[arcs[branch]]) return square;
    const start = signedRoot(square);
    const end = carry(arcs[branch], way, flow, start, operation);
    return end === start ? square : end * Math.abs(end);
  }

  function arrive(far: number, near: number, square: number, source: number): void {
    if (square < squares[far]) {
      seconds[far] = squares[far];
      secondSources[far] = sources[far];
      squares[far] = square;
      sources[far] = source;
      vias[far] = near;
    } else if (square < seconds[far]) {
      seconds[far] = square;
      secondSources[far] = source;
    }
  }

  return (operation) => {
    squares.fill(Infinity);
    seconds.fill(Infinity);
    sources.fill(-1);
    secondSources.fill(-1);
    vias.fill(-1);
    for (let branch = arcs.length - 1; branch >= 0; branch--) {
      const near = children[branch];
      const far = parents[branch];
      const own = maxima[near] * Math.abs(maxima[near]);
      const isOwn = own <= squares[near];
      const source = isOwn ? near : sources[near];
      let square = isOwn ? own : squares[near];
      const flow = worstFlow(arcs[branch], upward[branch]);
      if (gains[branch] > 0) square = gains[branch] * square - resistances[branch] * flow * Math.abs(flow);
      else square = overElement(branch, upward[branch], flow, square, operation);
      arrive(far, near, square, source);
    }
    for (let branch = 0; branch < arcs.length; branch++) {
      const near = parents[branch];
      const far = children[branch];
      const turnsBack = vias[near] === far;
      let square = turnsBack ? seconds[near] : squares[near];
      let source = turnsBack ? secondSources[near] : sources[near];
      const own = maxima[near] * Math.abs(maxima[near]);
      if (own <= square) {
        square = own;
        source = near;
      }
      const flow = worstFlow(arcs[branch], -upward[branch]);
      if (gains[branch] > 0) square = (square - resistances[branch] * flow * Math.abs(flow)) * downGains[branch];
      else square = overElement(branch, -upward[branch], flow, square, operation);
      arrive(far, near, square, source);
    }
    for (let node = 0; node < squares.length; node++) squares[node] = signedRoot(squares[node]);
  };
}

/**
 * Carries the nodes' greatest pressures along every path of the spanning forest, each arc at its worst flow for the
 * way of travel. A path never turns back, so a node keeps the two lowest arrivals from different neighbours.
 * The `tied` arcs are open or in bypass, whatever the operation. The next call overwrites the result.
 */
export function highestPressures(
  estimate: FlowEstimate,
  { least, most }: FlowRanges,
  maxima: Float64Array,
  operation: Operation,
  tied: readonly number[] = NOT_TIED,
): Reach {
  const walk = walkOf(estimate);
  walk.least.set(least);
  walk.most.set(most);
  walk.maxima.set(maxima);
  walk.tied.fill(0);
  for (const arc of tied) walk.tied[arc] = 1;
  walk.run(operation);
  return walk;
}
