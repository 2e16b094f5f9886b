import { FRICTIONLESS, friction, pipeLawOf } from "../../hydraulics/pipe-law.ts";
import type { Network } from "../../network/network.ts";
import type { State } from "../../network/state.ts";
import { specialise } from "../../numerics/specialise.ts";
import type { ArcRules } from "../arc-rules.ts";
import type { Block } from "./blocks.ts";
import { isBridge, joinsPressures } from "./plan.ts";
import type { PressureSets } from "./pressure-sets.ts";

/** The short way over the bridges that are pipes, short pipes or always open, as nearly all are. */
export interface HangingPipes {
  /**
   * Folds into the stale nodes, from step `first` on. Returns the first step that it leaves undone: no pipe, or one with
   * gaps or a conflict.
   */
  fold(first: number): number;
  /** Unfolds from step `last` down. Returns the first step that is no pipe, or −1. */
  unfold(last: number): number;
}

/** What the fold works on. */
interface Figures {
  sets: PressureSets;
  supply: Float64Array;
  state: State;
}

/**
 * By step of the fold. Each pipe is turned to point at its root: root² = lift · node² − resistance · s|s|, where s is
 * the supply of its far node.
 */
interface Pipes extends Record<"lifts" | "resistances" | "supplyMin" | "supplyMax", Float64Array> {
  roots: Int32Array;
  /** −1 for a step that is no such bridge. */
  nodes: Int32Array;
  arcs: Int32Array;
  signs: Int8Array;
}

export function hangingPipes(
  network: Network,
  rules: ArcRules,
  blocks: Block[],
  { sets, supply, state }: Figures,
  stale: Uint8Array,
): HangingPipes {
  const [lifts, resistances, supplyMin, supplyMax] = [0, 1, 2, 3].map(() => new Float64Array(blocks.length));
  const [roots, nodes, arcs] = [0, 1, 2].map(() => new Int32Array(blocks.length).fill(-1));
  const signs = new Int8Array(blocks.length);
  blocks.forEach((block, step) => {
    const arc = block.arcs[0];
    const law = joinsPressures(network.arcs[arc], rules.modes[arc]) ? FRICTIONLESS : pipeLawOf(network.arcs[arc]);
    roots[step] = block.root;
    if (!(law && isBridge(block))) return;
    const forward = network.arcs[arc].to === block.root;
    nodes[step] = block.nodes[0];
    arcs[step] = arc;
    signs[step] = forward ? 1 : -1;
    lifts[step] = forward ? law.lift : 1 / law.lift;
    resistances[step] = forward ? law.resistance : law.resistance / law.lift;
    supplyMin[step] = forward ? rules.flowMin[arc] : -rules.flowMax[arc];
    supplyMax[step] = forward ? rules.flowMax[arc] : -rules.flowMin[arc];
  });
  const pipes = { roots, nodes, arcs, signs, lifts, resistances, supplyMin, supplyMax };
  return specialise(pipeLoops, { ...pipes, sets, supply, state, stale, friction }, blocks.length);
}

function pipeLoops(tables: Pipes & Figures & { stale: Uint8Array; friction: typeof friction }): HangingPipes {
  const { roots, nodes, arcs, signs, lifts, resistances, supplyMin, supplyMax, supply, stale, friction } = tables;
  const { low, high, lowLimit, highLimit, gaps } = tables.sets;
  const { pressures, flows } = tables.state;

  function fold(first: number): number {
    let step = first;
    for (; step < nodes.length; step++) {
      const root = roots[step];
      if (!stale[root]) continue;
      const node = nodes[step];
      if (node < 0) break;
      const flow = supply[node];
      if (gaps[node] !== undefined || gaps[root] !== undefined || flow < supplyMin[step] || flow > supplyMax[step])
        break;
      const drop = friction(resistances[step], flow);
      const lowSquare = lifts[step] * (low[node] * low[node]) - drop;
      const highSquare = lifts[step] * (high[node] * high[node]) - drop;
      const least = lowSquare < 0 ? -1 : Math.sqrt(lowSquare);
      const most = highSquare < 0 ? -1 : Math.sqrt(highSquare);
      if (least > high[root] || most < low[root]) break;
      if (least > low[root]) {
        low[root] = least;
        lowLimit[root] = lowLimit[node];
      }
      if (most < high[root]) {
        high[root] = most;
        highLimit[root] = highLimit[node];
      }
      supply[root] += flow;
    }
    return step;
  }

  function unfold(last: number): number {
    let step = last;
    // Most pipes go on from the one before, and its square spares them the wait for a root.
    for (let reached = -1, square = 0; step >= 0 && nodes[step] >= 0; step--) {
      const root = roots[step];
      if (root !== reached || square < 0) square = pressures[root] * pressures[root];
      reached = nodes[step];
      square = (square + friction(resistances[step], supply[reached])) / lifts[step];
      flows[arcs[step]] = signs[step] * supply[reached];
      pressures[reached] = square < 0 ? 0 : Math.sqrt(square);
    }
    return step;
  }

  return { fold, unfold };
}
