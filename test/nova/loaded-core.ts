import { expect } from "vitest";
import { deriveArcRules, modeName } from "../../shared/nova/arc-rules.ts";
import { Core } from "../../shared/nova/core/core.ts";
import { layOut } from "../../shared/nova/core/layout.ts";
import { Fold } from "../../shared/nova/fold/fold.ts";

export function loadedCore({ network, nomination }, simplified) {
  const rules = deriveArcRules(network);
  const fold = new Fold(network, rules, [], simplified);
  expect(fold.fold(nomination)).toBeUndefined();
  const gapped = fold.plan.coreNodes.filter((node) => fold.sets.gaps[node]);
  const core = new Core(network, rules, fold, layOut(network, rules, fold, gapped, simplified), { choices: [] });
  expect(core.layout.clusters.load()).toBe(-1);
  core.load(nomination);
  return core;
}

/** The state in the core's variables. */
export function valuesOf(core, { network, state }) {
  const { junctions, clusters, routes } = core.layout;
  const values = new Float64Array(core.bounds.variables);
  for (const [junction, cluster] of junctions.entries())
    values[junction] = state.pressures[clusters.members[cluster][0]] ** 2;
  for (const [link, { arcs, signs }] of routes.entries())
    values[core.junctions + link] = signs[0] * state.flows[arcs[0]];
  for (const { arcs, regimes, flow, firstFlag } of core.switches) {
    const fits = ({ mode, flowMin, flowMax }) =>
      modeName(network.arcs[arcs[0]], mode) === state.modes[arcs[0]] &&
      values[flow] >= flowMin - 1e-9 &&
      values[flow] <= flowMax + 1e-9;
    values[firstFlag + regimes.findLastIndex(fits)] = 1;
  }
  const obeyed = ({ link, regimes, direction }) =>
    direction * values[link.flow] >= 0 &&
    link.regimes.some((_, at) => regimes & (1 << at) && values[link.firstFlag + at] === 1);
  for (const { firstFlag, decisions } of core.groups)
    values[firstFlag + decisions.findIndex((orders) => orders.every(obeyed))] = 1;
  return values;
}
