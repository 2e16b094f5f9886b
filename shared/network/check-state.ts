// Every test here is written so that it must come out true for a state to pass: NaN then fails it.

import { checkArc } from "./check-arc.ts";
import { type Faults, type Sweeper, sweeperFor } from "./check-sweep.ts";
import type { DecisionGroup, Network, Order } from "./network.ts";
import type { Nomination } from "./nomination.ts";
import type { State } from "./state.ts";
import { TOLERANCE, withinLimits } from "./tolerances.ts";

/** The first rule of the network model that the state breaks, or undefined if it carries the nomination. */
export function checkState(network: Network, nomination: Nomination, state: State): string | undefined {
  return new StateCheck(network).check(nomination, state);
}

/** For many states of one network. */
export class StateCheck {
  private readonly network: Network;
  private readonly sweeper: Sweeper;

  constructor(network: Network) {
    this.network = network;
    this.sweeper = sweeperFor(network);
  }

  /** As `checkState`. */
  check(nomination: Nomination, state: State): string | undefined {
    const { network, sweeper } = this;
    if (state.pressures.length !== network.nodes.length || state.flows.length !== network.arcs.length) {
      return "the state does not have one pressure for each node and one flow for each arc";
    }
    sweeper.supply.set(nomination.supply);
    sweeper.pressures.set(state.pressures);
    sweeper.flows.set(state.flows);
    const badLoad =
      addChosenLoads(nomination, state, sweeper.supply) ?? addSwappedLoads(nomination, state, sweeper.supply);
    if (badLoad !== undefined) return badLoad;
    const faults = sweeper.sweep(state.modes);
    return (
      this.checkNodes(faults) ??
      checkPressureBounds(network, nomination, state) ??
      checkConservation(network, faults) ??
      checkArcs(network, faults, state, nomination.ambientCelsius) ??
      checkDecisions(network, state)
    );
  }

  private checkNodes({ beyondPressure, beyondSupply }: Faults): string | undefined {
    const { network, sweeper } = this;
    if (beyondPressure >= 0 && !(beyondSupply >= 0 && beyondSupply < beyondPressure)) {
      const { id, pressureMin, pressureMax } = network.nodes[beyondPressure];
      return `${id}: the pressure ${sweeper.pressures[beyondPressure]} bar is outside [${pressureMin}, ${pressureMax}]`;
    }
    if (beyondSupply < 0) return undefined;
    const { id, supplyMin, supplyMax } = network.nodes[beyondSupply];
    return `${id}: the supply ${sweeper.supply[beyondSupply]} kg/s is outside [${supplyMin}, ${supplyMax}]`;
  }
}

function checkConservation({ nodes }: Network, { unbalanced, leftOver }: Faults): string | undefined {
  return unbalanced < 0 ? undefined : `${nodes[unbalanced].id}: flow is not conserved, ${leftOver} kg/s are left over`;
}

function checkArcs(
  network: Network,
  { doubtfulArcs }: Faults,
  state: State,
  ambientCelsius: number,
): string | undefined {
  for (const a of doubtfulArcs) {
    const broken = checkArc(network, a, state, ambientCelsius);
    if (broken !== undefined) return `${network.arcs[a].id}: ${broken}`;
  }
  return undefined;
}

function addChosenLoads({ choices }: Nomination, state: State, supply: Float64Array): string | undefined {
  for (let c = 0; c < choices.length; c++) {
    const { nodes, sign, max } = choices[c];
    const amounts = state.chosen[c];
    if (amounts?.length !== nodes.length) return `choice ${c}: the state does not give a load for each of its nodes`;
    let sum = 0;
    for (let k = 0; k < nodes.length; k++) {
      if (!(amounts[k] >= -TOLERANCE.limit)) return `choice ${c}: the load ${amounts[k]} kg/s is negative`;
      supply[nodes[k]] += sign * amounts[k];
      sum += amounts[k];
    }
    if (!withinLimits(sum, 0, max)) return `choice ${c}: the load ${sum} kg/s is outside [0, ${max}]`;
  }
  return undefined;
}

function addSwappedLoads({ swaps }: Nomination, { swapped }: State, supply: Float64Array): string | undefined {
  if (!swaps || !swapped) return undefined;
  const takenFrom = new Map<number, number>();
  for (const [s, { from, to, sign, max }] of swaps.entries()) {
    const amounts = swapped[s];
    if (amounts?.from.length !== from.length || amounts.to.length !== to.length) {
      return `swap ${s}: the state does not give a load for each of its nodes`;
    }
    if (![...amounts.from, ...amounts.to].every((load) => load >= -TOLERANCE.limit))
      return `swap ${s}: a load is negative`;
    const [taken, given] = [amounts.from, amounts.to].map((loads) => loads.reduce((sum, load) => sum + load, 0));
    if (!withinLimits(taken, 0, max)) return `swap ${s}: the load ${taken} kg/s is outside [0, ${max}]`;
    if (!(Math.abs(taken - given) <= TOLERANCE.equation)) return `swap ${s}: it takes ${taken} kg/s and gives ${given}`;
    for (const [k, { node, max: nominated }] of from.entries()) {
      const total = (takenFrom.get(node) ?? 0) + amounts.from[k];
      if (!withinLimits(total, 0, nominated)) return `swap ${s}: ${total} kg/s are taken where ${nominated} may be`;
      takenFrom.set(node, total);
      supply[node] -= sign * amounts.from[k];
    }
    for (const [k, node] of to.entries()) supply[node] += sign * amounts.to[k];
  }
  return undefined;
}

function checkPressureBounds({ nodes }: Network, nomination: Nomination, { pressures }: State): string | undefined {
  for (const { node, min, max } of nomination.pressureBounds) {
    if (!withinLimits(pressures[node], min, max)) {
      return `${nodes[node].id}: the pressure ${pressures[node]} bar is outside the nominated [${min}, ${max}]`;
    }
  }
  return undefined;
}

function checkDecisions({ decisionGroups }: Network, state: State): string | undefined {
  for (const group of decisionGroups) {
    if (!someDecisionHolds(group, state)) return `${group.id}: none of the group's decisions holds`;
  }
  return undefined;
}

function someDecisionHolds(group: DecisionGroup, state: State): boolean {
  for (const { orders } of group.decisions) {
    let obeyed = 0;
    while (obeyed < orders.length && isObeyed(orders[obeyed], state)) obeyed++;
    if (obeyed === orders.length) return true;
  }
  return false;
}

function isObeyed(order: Order, state: State): boolean {
  const mode = state.modes[order.arc];
  if (order.closed) return mode === "closed";
  if (mode === "closed" || (order.mode !== undefined && mode !== order.mode)) return false;
  return order.direction === undefined || order.direction * state.flows[order.arc] >= -TOLERANCE.limit;
}
