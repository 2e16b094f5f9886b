import { Forest } from "../../graph/forest.ts";
import { specialise } from "../../numerics/specialise.ts";
import { NewtonStep } from "../newton-step.ts";
import { findChains } from "./chains.ts";

/** A smaller share of the largest flow is rounding. Valves may close only where the flow is 0. */
export const NO_FLOW = 1e-9;

const SETTINGS = {
  /** Newton's method stops after a step of this share of the largest flow. The error left is near its square. */
  accuracy: 1e-2,
  mostSteps: 60,
  mostHalvings: 40,
  noFlow: NO_FLOW,
};

/**
 * Turns the flows of a spanning forest into those of the whole network, by adding what circulates in its cycles.
 * There is one unknown for each chain, and the equations are those of the junctions: a tenth of a real network's nodes.
 */
export interface Circulation extends Loops {
  /** By arc: its chain, or −1 for a bridge, and 1 if it points along the chain. */
  chainOf: Int32Array;
  wayOf: Float64Array;
  /** By chain: the slope and the drop that `circulate` goes by, and what it finds to circulate. */
  slopes: Float64Array;
  drops: Float64Array;
  amounts: Float64Array;
}

interface Loops {
  /** Adds to the flows under the law drop = slope · q, with the slopes at rest. */
  addLinear(): void;
  /** The same under the law drop = r q|q|. */
  addQuadratic(): void;
  /** Under a linear law, given the chains' slopes and the drops of the forest's flows. */
  circulate(): void;
}

interface Tables extends Readonly<typeof SETTINGS> {
  /** By arc. */
  flows: Float64Array;
  /** The arcs in cycles, chain by chain. Chain c has the places from `starts[c]` to `starts[c + 1]`. */
  starts: Int32Array;
  arcs: Int32Array;
  ways: Float64Array;
  resistances: Float64Array;
  restSlopes: Float64Array;
  /** By chain. */
  drops: Float64Array;
  amounts: Float64Array;
  /** Of the junctions and the chains. */
  forest: Forest;
  step: NewtonStep;
}

/** It works on `flows`. All three arrays are by arc. */
export function createCirculation(
  forest: Forest,
  { flows, resistances, restSlopes }: Pick<Tables, "flows" | "resistances" | "restSlopes">,
): Circulation {
  const { chains, junctions } = findChains(forest);
  const passages = chains.flatMap((chain) => chain.passages);
  const starts = new Int32Array(chains.length + 1);
  const chainOf = new Int32Array(flows.length).fill(-1);
  const wayOf = new Float64Array(flows.length);
  chains.forEach((chain, c) => {
    starts[c + 1] = starts[c] + chain.passages.length;
    for (const { arc, way } of chain.passages) {
      chainOf[arc] = c;
      wayOf[arc] = way;
    }
  });
  const chordsLast = [...chains.keys()].sort((a, b) => Number(chains[a].hasChord) - Number(chains[b].hasChord));
  const tables: Tables = {
    ...SETTINGS,
    flows,
    starts,
    arcs: new Int32Array(passages.map(({ arc }) => arc)),
    ways: new Float64Array(passages.map(({ way }) => way)),
    resistances: new Float64Array(passages.map(({ arc }) => resistances[arc])),
    restSlopes: new Float64Array(passages.map(({ arc }) => restSlopes[arc])),
    drops: new Float64Array(chains.length),
    amounts: new Float64Array(chains.length),
    forest: new Forest(junctions, chains, chordsLast),
    step: new NewtonStep(junctions, chains),
  };
  const { step, drops, amounts } = tables;
  step.held.set(tables.forest.parent.map((parent) => Number(parent < 0)));
  return { chainOf, wayOf, slopes: step.slopes, drops, amounts, ...specialise(cycleLoops, tables, passages.length) };
}

function cycleLoops(tables: Tables): Loops {
  const { flows, starts, arcs, ways, resistances, restSlopes, drops, amounts, forest, step } = tables;
  const { accuracy, mostSteps, mostHalvings, noFlow } = tables;
  const { order, parent, parentLink, chords, chordCount, from, to } = forest;
  const { slopes, misfits, rises, changes } = step;
  // By place, the forest's flow along the chain; by chain, what circulates under the linear law; and by junction.
  const treeFlows = new Float64Array(arcs.length);
  const linearAmounts = new Float64Array(amounts.length);
  const scratch = new Float64Array(order.length);

  function circulate(): void {
    amounts.fill(0);
    findMisfits();
    findStep();
    move(1);
  }

  /** Solves the linear law, and returns the largest flow in a cycle. */
  function spread(): number {
    for (let chain = 0, place = 0; chain < drops.length; chain++) {
      let drop = 0;
      let slope = 0;
      for (const end = starts[chain + 1]; place < end; place++) {
        const flow = ways[place] * flows[arcs[place]];
        treeFlows[place] = flow;
        slope += restSlopes[place];
        drop += restSlopes[place] * flow;
      }
      drops[chain] = drop;
      slopes[chain] = slope;
    }
    circulate();
    linearAmounts.set(amounts);
    let largest = 0;
    for (let chain = 0, place = 0; chain < drops.length; chain++) {
      for (const end = starts[chain + 1]; place < end; place++) {
        const flow = Math.abs(treeFlows[place] + amounts[chain]);
        if (flow > largest) largest = flow;
      }
    }
    return largest;
  }

  /** A step below `roughly` kg/s is the last. */
  function converge(roughly: number): void {
    const leastFlow = roughly / 10;
    let error = evaluate(leastFlow);
    for (let round = 0; round < mostSteps && error > 0; round++) {
      findStep();
      if (move(1) < roughly) return;
      const before = error;
      error = evaluate(leastFlow);
      for (let halvings = 1; halvings < mostHalvings && !(error < before); halvings++) {
        move(-(0.5 ** halvings));
        error = evaluate(leastFlow);
      }
      if (!(error < before)) return;
    }
  }

  /** Sets the chains' drops and slopes, the latter as if each flow were `leastFlow` farther from zero. */
  function evaluate(leastFlow: number): number {
    for (let chain = 0, place = 0; chain < drops.length; chain++) {
      const amount = amounts[chain];
      let drop = 0;
      let slope = 0;
      for (const end = starts[chain + 1]; place < end; place++) {
        const flow = treeFlows[place] + amount;
        drop += resistances[place] * flow * Math.abs(flow);
        slope += resistances[place] * (Math.abs(flow) + leastFlow);
      }
      drops[chain] = drop;
      slopes[chain] = 2 * slope;
    }
    return findMisfits();
  }

  /** Sets what the drops leave over around each chord's cycle, and returns the sum of the squares. */
  function findMisfits(): number {
    for (let place = 0; place < order.length; place++) {
      const node = order[place];
      const chain = parentLink[node];
      if (chain < 0) scratch[node] = 0;
      else scratch[node] = scratch[parent[node]] + (to[chain] === node ? -drops[chain] : drops[chain]);
    }
    let error = 0;
    for (let index = 0; index < chordCount; index++) {
      const chain = chords[index];
      misfits[chain] = scratch[from[chain]] - drops[chain] - scratch[to[chain]];
      error += misfits[chain] * misfits[chain];
    }
    return error;
  }

  function findStep(): void {
    rises.fill(0);
    step.solve();
  }

  /** Takes a share of the step, and returns the largest change of a chord's flow in all of it. */
  function move(share: number): number {
    let largest = 0;
    for (let index = 0; index < chordCount; index++) {
      const chain = chords[index];
      amounts[chain] += share * changes[chain];
      if (Math.abs(changes[chain]) > largest) largest = Math.abs(changes[chain]);
    }
    forest.balance(scratch.fill(0), amounts);
    return largest;
  }

  /** An arc that is idle under the linear law stays so. */
  function write(largest: number): void {
    const noise = noFlow * largest;
    for (let chain = 0, place = 0; chain < amounts.length; chain++) {
      for (const end = starts[chain + 1]; place < end; place++) {
        const isIdle = Math.abs(treeFlows[place] + linearAmounts[chain]) <= noise;
        flows[arcs[place]] = isIdle ? 0 : ways[place] * (treeFlows[place] + amounts[chain]);
      }
    }
  }

  function addLinear(): void {
    if (arcs.length > 0) write(spread());
  }

  function addQuadratic(): void {
    if (arcs.length === 0) return;
    const largest = spread();
    if (largest > 0) converge(accuracy * largest);
    write(largest);
  }

  return { addLinear, addQuadratic, circulate };
}
