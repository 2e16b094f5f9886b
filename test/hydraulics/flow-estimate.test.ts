import { expect, test } from "vitest";
import { FlowEstimate } from "../../shared/hydraulics/estimate/flow-estimate.ts";
import { pressureProfile } from "../../shared/hydraulics/estimate/profile.ts";
import { active, element, networkOf, pipe } from "../adversary/made-up-networks.ts";

const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));
const nominationOf = (supply, pressureBounds = []) => ({
  supply: Float64Array.from(supply),
  choices: [],
  pressureBounds,
  ambientCelsius: 15,
});
const conflictAt = (...nodes) => ({ limit: "", reason: "", nodes, arcs: [] });

test("flows obey the quadratic law around a ring", () => {
  // 4² = (1 + 3) · 2²
  const estimate = new FlowEstimate(networkOf([pipe(0, 1, 1), pipe(2, 1, 1), pipe(2, 0, 3)]));
  expect([...estimate.flows(Float64Array.of(6, -6, 0))]).toEqual(near([4, 2, -2], 3));
  // With 1 taken at node 2: 2 · 3² = 2 · 1² + 4 · 2².
  const loaded = new FlowEstimate(networkOf([pipe(0, 1, 2), pipe(2, 1, 2), pipe(0, 2, 4)]));
  expect([...loaded.flows(Float64Array.of(5, -4, -1))]).toEqual(near([3, 1, 2], 3));
});

test("the drops cancel around every cycle of a grid", () => {
  const arcs = [...Array(16).keys()].flatMap((node) => [
    ...(node % 4 < 3 ? [pipe(node, node + 1, 1 + (node % 3))] : []),
    ...(node < 12 ? [pipe(node + 4, node, 1 + (node % 5))] : []),
  ]);
  const flows = new FlowEstimate(networkOf(arcs)).flows(Float64Array.of(15, ...Array(15).fill(-1)));
  const drop = (from, to) => {
    const arc = arcs.findIndex((own) => own.from === from && own.to === to);
    return arcs[arc].resistance * flows[arc] * Math.abs(flows[arc]);
  };
  for (const corner of [0, 1, 2, 4, 5, 6, 8, 9, 10]) {
    const [right, below, across] = [corner + 1, corner + 4, corner + 5];
    expect(drop(corner, right) - drop(across, right) - drop(below, across) + drop(below, corner)).toBeCloseTo(0, 1);
  }
});

test("the gradient of a drop divides as the slopes along a ring do", () => {
  // The flows are 4, 2 and 2, so the slopes 2 r q are 8 directly, and 12 and then 4 by way of node 2.
  const estimate = new FlowEstimate(
    networkOf([pipe(0, 1, 1), pipe(2, 1, 1), pipe(2, 0, 3), pipe(1, 3, 2), pipe(2, 4, 9)]),
  );
  const flows = Float64Array.of(4, 2, -2, 1, 0);
  const gradient = (from, to) => {
    const weights = estimate.influences.at(flows, from, to, estimate.watch([0, 1, 4]));
    return [weights[0], weights[1], weights[4]];
  };
  expect(gradient(0, 1)).toEqual(near([1, 0, 1 / 4], 9));
  // The ring's 16/3 lie in series with the 4 of the pipe to node 3.
  expect(gradient(0, 3)).toEqual(near([1, 3 / 7, 4 / 7], 9));
  expect(gradient(3, 0)).toEqual(near([0, 4 / 7, 3 / 7], 9));
});

test("a ring without resistance shares the flow", () => {
  const estimate = new FlowEstimate(networkOf([element("shortPipe", 0, 1), element("valve", 0, 1), pipe(1, 2, 1)]));
  expect([...estimate.flows(Float64Array.of(6, 0, -6))]).toEqual(near([3, 3, 6], 6));
});

test("the profile follows the path that fails", () => {
  const network = networkOf([pipe(0, 1, 13), pipe(2, 1, 11), pipe(1, 3, 1)]);
  const nomination = nominationOf([10, 0, -10, 0], [{ node: 2, min: 55, max: 99 }]);
  expect(pressureProfile(network, nomination, conflictAt(2, 0))).toEqual({
    exact: true,
    steps: [
      { node: 0, distance: 0, pressure: 70, min: 40, max: 70 },
      { node: 1, arc: 0, distance: 1000, pressure: 60, min: 40, max: 70 },
      { node: 2, arc: 1, distance: 2000, pressure: 50, min: 55, max: 70 },
    ],
  });
  expect(pressureProfile(network, nominationOf([10, 0, -10, 0]), conflictAt(2, 0)).steps).toEqual([]);
});

test("a profile through a station is an estimate, and shows 0 where the pressure runs out", () => {
  const network = networkOf([active("station", 0, 1, { pressureOutMax: 60 }), pipe(1, 2, 50)]);
  const { steps, exact } = pressureProfile(network, nominationOf([10, 0, -10]), conflictAt(2));
  expect(steps.map(({ pressure }) => pressure)).toEqual([70, 60, 0]);
  expect(exact).toBe(false);
});

test("a ring that leads to no load carries exactly nothing", () => {
  const live = [pipe(0, 1, 1), pipe(1, 2, 3), pipe(0, 2, 7), pipe(2, 3, 2), pipe(3, 1, 5)];
  const ring = [element("valve", 2, 4), element("shortPipe", 4, 5), element("valve", 5, 2), pipe(4, 5, 0.3)];
  const flows = new FlowEstimate(networkOf([...live, ...ring])).flows(Float64Array.of(61.3, -7.1, -23, -31.2, 0, 0));
  expect([...flows.subarray(live.length)].map(Math.abs)).toEqual([0, 0, 0, 0]);
});

test("no gas takes a valve that the only decision of a group closes, unless there is no other way", () => {
  const valve = (from, to) => element("valve", from, to);
  const network = networkOf([pipe(0, 1, 1), valve(0, 1), valve(1, 2)]);
  const closing = (...arcs) => ({ id: "d", orders: arcs.map((arc) => ({ arc, closed: true })) });
  const flowsWith = (...decisions) => [
    ...new FlowEstimate({ ...network, decisionGroups: [{ id: "g", decisions }] }).flows(Float64Array.of(6, -4, -2)),
  ];
  expect(flowsWith(closing(1, 2))).toEqual(near([6, 0, 2], 9));
  expect(flowsWith(closing(1), closing(2))).toEqual(near([0, 6, 2], 2));
});
