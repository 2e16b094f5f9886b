// The rules on flows, loads and moves. Each is a bound on a linear form over the cell.

import type { DecisionGroup } from "../network/network.ts";
import type { Mode } from "../network/state.ts";
import { type Cell, sumOf } from "./cell.ts";
import type { Circuit } from "./circuit.ts";
import type { Rule } from "./claim.ts";
import { constantForm, type Form, isWithin, plus, type Range, SLACK } from "./form.ts";
import type { Flaw } from "./proof.ts";
import type { TreeFlows } from "./tree-flows.ts";

/** An arc's flow is its form, plus something within `error`. */
export interface Flow {
  form: Form;
  error: Range;
  /** If given, the flow also lies between 0 and this. */
  total?: Form;
}

export const EXACT: Range = [0, 0];

/** Undefined if the form stays within the limits; or else by how much it passes one, and whether that is the upper. */
function breach(cell: Cell, form: Form, min: number, max: number): { excess: Form; above: boolean } | undefined {
  if (!form.slopes && form.constant >= min && form.constant <= max) return undefined;
  if (isWithin(cell.roughRange(form), min, max, SLACK.flow)) return undefined;
  const range = cell.range(form);
  if (isWithin(range, min, max, SLACK.flow)) return undefined;
  const above = range[1] - max > min - range[0];
  return { excess: plus(constantForm(above ? -max : min), form, above ? 1 : -1), above };
}

function flowBreach(cell: Cell, { form, error, total }: Flow, min: number, max: number): ReturnType<typeof breach> {
  if (!total) return breach(cell, form, min - error[0], max - error[1]);
  return (
    breach(cell, total, min === 0 ? 0 : -Infinity, max === 0 ? 0 : Infinity) ??
    breach(cell, form, min === 0 ? -Infinity : min - error[0], max === 0 ? Infinity : max - error[1])
  );
}

export function checkSupplies(cell: Cell, { supplies, leftOver }: TreeFlows): Flaw | undefined {
  const { nodes } = cell.space.claim.network;
  for (const [root, form] of leftOver) {
    const excess = breach(cell, form, 0, 0)?.excess;
    if (excess) return { limit: `the balance of the part around ${nodes[root].id}`, nodes: [root], arcs: [], excess };
  }
  for (let n = 0; n < nodes.length; n++) {
    const excess = breach(cell, supplies[n], nodes[n].supplyMin, nodes[n].supplyMax)?.excess;
    if (excess) return { limit: `the flow limit of ${nodes[n].id}`, nodes: [n], arcs: [], excess };
  }
  return undefined;
}

export function checkMoves(cell: Cell, moves: Form[]): Flaw | undefined {
  const { claim, loads } = cell.space;
  const flawAt = (variable: number, excess: Form): Flaw => {
    const { node, position } = claim.moves[variable - loads.length] ?? claim.loads[variable];
    const name = position?.name ?? claim.network.nodes[node].id;
    return { limit: `the operator's use of ${name}`, nodes: [node], arcs: [], excess };
  };
  const variables = [...loads, ...moves];
  const broken = (rules: Rule[]): Flaw | undefined => {
    for (const rule of rules) {
      const excess = breach(cell, sumOf(rule, variables), rule.min, rule.max)?.excess;
      if (excess) return flawAt(rule.terms[0][0], excess);
    }
    return undefined;
  };
  const ownLimits = claim.moves.map(({ maxMW }, k): Rule => ({ terms: [[loads.length + k, 1]], min: 0, max: maxMW }));
  const unmet = claim.operator.either.find((cases) => cases.every(broken));
  return broken([...ownLimits, ...claim.operator.always]) ?? (unmet && broken(unmet[0]));
}

/** An arc whose flow is not given is left out. */
export function checkFlows(
  cell: Cell,
  { network, laws, roles }: Circuit,
  flows: (Flow | undefined)[],
): Flaw | undefined {
  for (let a = 0; a < flows.length; a++) {
    const flow = flows[a];
    if (!flow || roles[a] === "closed") continue;
    const { flowMin, flowMax } = laws[a];
    const found = flowBreach(cell, flow, roles[a] === "active" ? Math.max(0, flowMin) : flowMin, flowMax);
    if (!found) continue;
    const which = found.above ? "greatest flow" : flowMin > 0 ? "least flow" : "direction of flow";
    return { limit: `the ${which} of ${network.arcs[a].id}`, nodes: [], arcs: [a], excess: found.excess };
  }
  return undefined;
}

export function fitsModes({ orders }: DecisionGroup["decisions"][number], modes: (Mode | undefined)[]): boolean {
  return orders.every(({ arc, closed, mode }) =>
    closed ? modes[arc] === "closed" : modes[arc] !== "closed" && (mode === undefined || mode === modes[arc]),
  );
}

export function checkDecisions(cell: Cell, modes: (Mode | undefined)[], flows: Flow[]): Flaw | undefined {
  for (const { id, decisions } of cell.space.claim.network.decisionGroups) {
    const limit = `the combined decision ${id}`;
    let flaw: Flaw = { limit, nodes: [], arcs: [] };
    const holds = (decision: (typeof decisions)[number]): boolean =>
      fitsModes(decision, modes) &&
      decision.orders.every(({ arc, closed, direction }) => {
        if (closed || direction === undefined) return true;
        const found = flowBreach(cell, flows[arc], direction > 0 ? 0 : -Infinity, direction > 0 ? Infinity : 0);
        if (found) flaw = { limit, nodes: [], arcs: [arc], excess: found.excess };
        return !found;
      });
    if (!decisions.some(holds)) return flaw;
  }
  return undefined;
}
