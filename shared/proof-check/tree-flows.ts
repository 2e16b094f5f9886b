import { kgPerSecondPerMW } from "../network/gas.ts";
import type { Space } from "./cell.ts";
import type { Circuit } from "./circuit.ts";
import { type Amount, OUTSIDE } from "./claim.ts";
import { type Form, plus, ZERO } from "./form.ts";

/** Adds what the amounts feed in at each node, in kg/s. */
function addSupplies({ claim }: Space, supplies: Form[], amounts: Amount[], formsMW: Form[]): Form[] {
  const factor = kgPerSecondPerMW(claim.network.gas);
  amounts.forEach(({ out, into }, k) => {
    if (out !== OUTSIDE) supplies[out] = plus(supplies[out], formsMW[k], -factor);
    if (into !== OUTSIDE) supplies[into] = plus(supplies[into], formsMW[k], factor);
  });
  return supplies;
}

export interface TreeFlows {
  /** By node: the loads and moves. */
  supplies: Form[];
  /** By arc, while nothing circulates round the loops. */
  flows: Form[];
  /** What is left over at the root of each part. It must be 0. */
  leftOver: [root: number, form: Form][];
}

export function treeFlows(space: Space, circuit: Circuit, heldFlows: Form[], moves: Form[]): TreeFlows {
  const { claim } = space;
  const { nodes } = claim.network;
  const arcs = circuit.laws;
  const supplies = nodes.map(() => ZERO);
  addSupplies(space, supplies, claim.loads, space.loads);
  addSupplies(space, supplies, claim.moves, moves);
  const flows = arcs.map(() => ZERO);
  const excess = supplies.slice();
  circuit.held.forEach((a, k) => {
    flows[a] = heldFlows[k];
    excess[arcs[a].from] = plus(excess[arcs[a].from], flows[a], -1);
    excess[arcs[a].to] = plus(excess[arcs[a].to], flows[a]);
  });
  const leftOver: [number, Form][] = [];
  for (let k = nodes.length - 1; k >= 0; k--) {
    const node = circuit.order[k];
    const parent = circuit.parent[node];
    const a = circuit.parentArc[node];
    if (parent < 0) leftOver.push([node, excess[node]]);
    else {
      excess[parent] = plus(excess[parent], excess[node]);
      flows[a] = plus(ZERO, excess[node], arcs[a].from === node ? 1 : -1);
    }
  }
  return { supplies, flows, leftOver };
}
