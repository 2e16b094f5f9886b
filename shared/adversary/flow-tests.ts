import type { FlowRanges } from "../hydraulics/estimate/reach.ts";
import { friction } from "../hydraulics/pipe-law.ts";
import type { Arc, Network } from "../network/network.ts";
import { newFloats, newIntegers } from "../numerics/float-slab.ts";
import { inRisingOrder } from "../numerics/rising-order.ts";
import { onceEach } from "../store/memo.ts";
import type { BookedNetwork } from "./booked-network.ts";
import type { ScenarioSearch } from "./scenario-search.ts";
import type { StressTest } from "./stress-test.ts";

/** The largest flow along an arc (way 1) or against it (−1). */
function extremeFlow({ from, to }: Arc, way: number): StressTest {
  return { kind: "drop", args: way > 0 ? [from, to] : [to, from], mustUse: [] };
}

const flowLimitsOf = onceEach(({ arcs }: Network): FlowRanges => {
  const isOneWay = (arc: Arc): boolean => "hasBypass" in arc && !arc.hasBypass;
  return {
    least: Float64Array.from(arcs, (arc) => Math.max(arc.flowMin, isOneWay(arc) ? 0 : -Infinity)),
    most: Float64Array.from(arcs, ({ flowMax }) => flowMax),
  };
});

/** Stress tests for the flow limits of nodes and arcs that the envelope passes, and for unbalancing an island. Worst first. */
export function flowBreaches({ booked, envelope }: ScenarioSearch): StressTest[] {
  const { network, sensitivities, estimate } = booked;
  const found: { test: StressTest; excess: number }[] = [];
  for (const node of sensitivities.nodes.keys()) {
    const over = envelope.mostSupply[node] - network.nodes[node].supplyMax;
    const under = network.nodes[node].supplyMin - envelope.leastSupply[node];
    if (over > 1e-9) found.push({ test: { kind: "node", args: [node, 1], mustUse: [] }, excess: over });
    if (under > 1e-9) found.push({ test: { kind: "node", args: [node, -1], mustUse: [] }, excess: under });
  }
  const { least, most } = flowLimitsOf(network);
  for (const arc of arcsBeyond(envelope, least, most)) {
    const over = envelope.most[arc] - most[arc];
    const under = least[arc] - envelope.least[arc];
    if (!sensitivities.arcs[arc]) continue;
    // In a cycle the operator may send the gas another way, so those come last.
    const rank = (excess: number): number => (estimate.isBridge(arc) ? excess : -1 / excess);
    if (over > 1e-9) found.push({ test: extremeFlow(network.arcs[arc], 1), excess: rank(over) });
    if (under > 1e-9) found.push({ test: extremeFlow(network.arcs[arc], -1), excess: rank(under) });
  }
  return [...islandTests(booked), ...found.sort((a, b) => b.excess - a.excess).map(({ test }) => test)];
}

function arcsBeyond(flows: FlowRanges, least: Float64Array, most: Float64Array): number[] {
  const arcs: number[] = [];
  for (let arc = 0; arc < least.length; arc++)
    if (flows.most[arc] > most[arc] || flows.least[arc] < least[arc]) arcs.push(arc);
  return arcs;
}

function islandTests({ sensitivities, estimate }: BookedNetwork): StressTest[] {
  const roots = new Set([...sensitivities.nodes.keys()].map((node) => estimate.forest.root[node]));
  if (roots.size < 2) return [];
  return [...roots].flatMap((root) =>
    [1, -1].map((sign): StressTest => ({ kind: "island", args: [root, sign], mustUse: [] })),
  );
}

/** Both extreme flows of each element that can be switched, the stations first. */
export const switchableExtremes = onceEach(({ network, switchableArcs }: BookedNetwork): StressTest[] => {
  const arcs = switchableArcs.map((arc) => network.arcs[arc]);
  return (["station", "controlValve", "valve"] as const).flatMap((kind) =>
    arcs.filter((arc) => arc.kind === kind).flatMap((arc) => [extremeFlow(arc, 1), extremeFlow(arc, -1)]),
  );
});

/** The extreme flows of the arcs that can lose the most pressure, one for each sensitivity and way. */
export function bottlenecks({ booked, envelope }: ScenarioSearch, count: number): StressTest[] {
  const { resistances } = booked.estimate;
  const { arcs } = booked.sensitivities;
  // By twice the sensitivity's index, and one more for its own way.
  const losses = newFloats(2 * booked.sensitivities.count);
  const passages = newIntegers(losses.length);
  const keys: number[] = [];
  for (let arc = 0; arc < arcs.length; arc++) {
    const sensitivity = arcs[arc];
    if (!sensitivity) continue;
    for (let way = 1; way >= -1; way -= 2) {
      const loss = friction(resistances[arc], way > 0 ? envelope.most[arc] : -envelope.least[arc]);
      const key = 2 * sensitivity.index + Number(way === sensitivity.sign);
      if (!(loss > losses[key])) continue;
      if (losses[key] === 0) keys.push(key);
      losses[key] = loss;
      passages[key] = 2 * arc + Number(way > 0);
    }
  }
  const places = newIntegers(keys.length);
  const ranks = newFloats(keys.length);
  for (let place = 0; place < keys.length; place++) {
    places[place] = place;
    ranks[place] = -losses[keys[place]];
  }
  const tests: StressTest[] = [];
  for (const place of inRisingOrder(places, ranks)) {
    if (tests.length >= count) break;
    const passage = passages[keys[place]];
    tests.push(extremeFlow(booked.network.arcs[passage >> 1], passage & 1 ? 1 : -1));
  }
  return tests;
}
