import { expect, it } from "vitest";
import { checkState } from "../../shared/network/check-state.ts";
import { freshNova } from "../../shared/nova/nova.ts";
import { findDuty } from "../../shared/nova/routine/running-station.ts";
import { active, element, networkOf, pipe } from "../adversary/made-up-networks.ts";
import { randomCase } from "./random-state.ts";

const sending = (flow) => ({
  supply: Float64Array.of(flow, 0, 0, -flow),
  choices: [],
  pressureBounds: [],
  ambientCelsius: 15,
});

// From 70 bar down to 40 bar the station's way carries 100 kg/s, and the pipe beside it √3,300.
const ring = () =>
  networkOf([pipe(0, 1, 0.33), active("station", 1, 2), pipe(2, 3, 0.33), pipe(0, 3, 1)], { 0: { kind: "entry" } });
const MOST = 100 + Math.sqrt(3300);

it("carries a nomination like the last with no descent, and checks its state", () => {
  const valve = element("valve", 1, 2, { differentialMax: 100 });
  const network = networkOf([pipe(0, 1, 0.33), valve, pipe(2, 3, 0.33), pipe(0, 3, 1)], { 0: { kind: "entry" } });
  const nova = freshNova(network);
  const first = nova.decide(sending(100), 20);
  expect(nova.effort).toMatchObject({ step: "descent", routines: 0 });
  const second = nova.decide(sending(101), 20);
  expect(nova.effort).toMatchObject({ step: "routine", routines: 1, descents: 0, stateChecks: 1 });
  expect(checkState(network, sending(101), second.state)).toBeUndefined();
  expect(checkState(network, sending(100), first.state)).toBeUndefined();
});

it("finds the capacity in closed form, whatever it has seen before", () => {
  const nova = freshNova(ring());
  for (const share of [0.3, 0.9, 1.0001, 0.9999, 1.0001, 0.5, 1.2, 0.9999]) {
    expect(nova.rule(sending(share * MOST), 20).verdict, `${share}`).toBe(share < 1 ? "feasible" : "infeasible");
  }
});

it.each([{}, { machines: true }, { choices: true }])("agrees with a NoVa that has seen nothing, with %o", (options) => {
  let byRoutine = 0;
  for (let seed = 0; seed < 20; seed++) {
    const { network, nomination } = randomCase(seed, options);
    const nova = freshNova(network);
    for (const scale of [1, 0.99, 1.01, 1, 0.8]) {
      const scaled = { ...nomination, supply: nomination.supply.map((load) => scale * load) };
      const [warm, cold] = [nova.decide(scaled, 0.05), freshNova(network).rule(scaled, 0.05)];
      if (warm.verdict === "feasible") expect(checkState(network, scaled, warm.state), `seed ${seed}`).toBeUndefined();
      if (warm.verdict !== "unknown" && cold.verdict !== "unknown")
        expect(warm.verdict, `seed ${seed}`).toBe(cold.verdict);
      if (nova.effort.step === "routine") byRoutine++;
    }
  }
  expect(byRoutine).toBeGreaterThan(3);
});

const between = (network, from, to, flow) => ({
  ...sending(0),
  supply: Float64Array.from(network.nodes, (_, node) => (node === from ? flow : node === to ? -flow : 0)),
});

it("turns a fixed resistor's loss with the gas", () => {
  const loop = (from, to, middle) => [
    pipe(from, to, 0.1),
    element("valve", from, middle, { differentialMax: 100 }),
    pipe(middle, to, 0.1),
  ];
  const network = networkOf([...loop(0, 1, 4), element("fixedResistor", 1, 2, { loss: 2 }), ...loop(2, 3, 5)]);
  const nova = freshNova(network);
  nova.rule(between(network, 0, 3, 20), 20);
  const { pressures } = nova.decide(between(network, 3, 0, 20), 20).state;
  expect(nova.effort.step).toBe("routine");
  expect(pressures[2] - pressures[1]).toBeCloseTo(2, 4);
});

it("sends through a second control valve what a pipe behind the first cannot take", () => {
  const arcs = [
    active("controlValve", 0, 1),
    pipe(1, 3, 0.01, { flowMax: 30 }),
    active("controlValve", 0, 2),
    pipe(2, 3, 0.01, { flowMax: 60 }),
  ];
  const network = networkOf(arcs, { 0: { kind: "entry", pressureMin: 60 }, 3: { pressureMax: 50 } });
  const nova = freshNova(network);
  // Only both together carry 62 kg/s, and at 90 both are full.
  nova.rule(between(network, 0, 3, 62), 20);
  const { flows } = nova.decide(between(network, 0, 3, 90), 20).state;
  expect(nova.effort.step).toBe("routine");
  expect([flows[1], flows[3]]).toEqual([expect.closeTo(30, 3), expect.closeTo(60, 3)]);
});

it.each([
  ["keeps the inlet where another ratio works", 100, Infinity],
  ["lowers it in steps of 8 % until the machines are filled", 52, (60 * 0.92 ** 2) / 20],
  ["goes no lower than the precedent", 0, 2],
])("a running station %s", (_, highestInlet, mostInletPerFlow) => {
  const machines = { workableRatio: ({ inlet }) => (inlet <= highestInlet ? 1.3 : 0) };
  const coupling = { ratio: 1.2, mostInletPerFlow: Infinity };
  expect(findDuty({ machines, coupling, ratio: 1.2, inletPerFlow: 2 }, { flow: 20, inlet: 60, outlet: 72 })).toBe(true);
  expect(coupling).toEqual({
    ratio: highestInlet > 0 ? 1.3 : 1.2,
    mostInletPerFlow: expect.closeTo(mostInletPerFlow, 9),
  });
});
