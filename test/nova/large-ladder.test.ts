// A network large enough for all the loops that get a copy of their own.

import { expect, it } from "vitest";
import { openNoticeboard } from "../../cli/engine/thread-noticeboard.ts";
import { FlowEstimate } from "../../shared/hydraulics/estimate/flow-estimate.ts";
import { estimateState, leastMargin } from "../../shared/hydraulics/estimate/margin.ts";
import { checkState } from "../../shared/network/check-state.ts";
import { createNova } from "../../shared/nova/nova.ts";
import { element, networkOf, pipe } from "../adversary/made-up-networks.ts";

// Fifty loops in a row, and then fifty pipes. A loop's ways have the resistances 9 r and 9 r / 4, which together make r.
// The first and the last have a valve. So from 70 bar down to 40 bar the line carries √(3,300 / (100 r)) = 100 kg/s.
const R = 0.0033;
const TOWN = 100;
const loops = Array.from({ length: 50 }, (_, k) => [
  pipe(k, k + 1, 9 * R),
  pipe(k === 0 ? 101 : k, k + 1, (9 * R) / 4),
]);
const line = Array.from({ length: 50 }, (_, k) => pipe(50 + k, 51 + k, R));
const lastValve = [element("valve", 49, 102, { differentialMax: 100 }), pipe(102, 50, (9 * R) / 4)];
const arcs = [...loops.flat().slice(0, -1), ...lastValve, ...line, element("valve", 0, 101, { differentialMax: 100 })];
const network = networkOf(arcs, { 0: { kind: "entry" } });

const sending = (flow) => ({
  supply: Float64Array.from(network.nodes, (_, node) => (node === 0 ? flow : node === TOWN ? -flow : 0)),
  choices: [],
  pressureBounds: [],
  ambientCelsius: 15,
});

it("the flow estimate divides the gas as 1 to 2, and leaves the town its pressure", () => {
  const estimate = new FlowEstimate(network);
  const state = estimateState(estimate, sending(90));
  expect([state.flows[10], state.flows[11]]).toEqual([expect.closeTo(30, 4), expect.closeTo(60, 4)]);
  expect(leastMargin(state)).toBeCloseTo(Math.sqrt(70 ** 2 - 100 * R * 90 ** 2) - 40, 4);
  const flows = state.flows.slice();
  expect(estimate.influences.at(flows, 0, TOWN, estimate.watch([25]))[25]).toBeCloseTo(0.75, 6);
});

it("NoVa finds the capacity, by routines once it has a state", async () => {
  const nova = await createNova(network);
  const steps = [99.9, 50, 100.1, 99.99, 80].map((flow) => {
    const verdict = nova.decide(sending(flow), 20);
    expect(verdict.verdict, `${flow}`).toBe(flow < 100 ? "feasible" : "infeasible");
    if (flow > 100) return "refuted";
    const { pressures } = verdict.state;
    expect(pressures[0] ** 2 - pressures[TOWN] ** 2).toBeCloseTo(100 * R * flow ** 2, 1);
    const shifted = { ...verdict.state, pressures: pressures.with(70, pressures[70] + 0.01) };
    expect(checkState(network, sending(flow), shifted)).toMatch(/do not fit the flow/);
    return nova.effort.step;
  });
  expect(steps.slice(1)).toEqual(["routine", "refuted", "routine", "routine"]);
});

it("a NoVa learns from those on its noticeboard, and from no other", async () => {
  const boards = ["one run", "one run", "another run"].map(openNoticeboard);
  try {
    const steps = [];
    for (const board of boards) {
      const nova = await createNova(network, board);
      expect(nova.rule(sending(95), 20).verdict).toBe("feasible");
      steps.push(nova.effort.step === "routine");
    }
    expect(steps).toEqual([false, true, false]);
  } finally {
    for (const board of boards) board.close();
  }
});
