import { describe, expect, it } from "vitest";
import { checkState } from "../../shared/network/check-state.ts";
import { highOf, lowOf } from "../../shared/nova/core/bounds.ts";
import { noEffort } from "../../shared/nova/effort.ts";
import { freshNova } from "../../shared/nova/nova.ts";
import { logicOf } from "../../shared/nova/search/logic.ts";
import { Nogoods } from "../../shared/nova/search/nogoods.ts";
import { Propagation } from "../../shared/nova/search/propagation.ts";
import { drawCore, rootBoundsOf } from "../../shared/nova/sketch/draw-core.ts";
import { refute } from "../../shared/nova/sketch/refute.ts";
import { Sketch } from "../../shared/nova/sketch/sketch.ts";
import { leaving, linesInParallel } from "../../shared/nova/sketch/strokes.ts";
import { active, element, networkOf, pipe } from "../adversary/made-up-networks.ts";
import { loadedCore, valuesOf } from "./loaded-core.ts";
import { limitStations } from "./random-limits.ts";
import { seededRandom } from "./random-machine.ts";
import { randomCase } from "./random-state.ts";

const SEEDS = Number(process.env.FIRMCAP_SEEDS ?? 60);
const [ENTRY, TOWN] = [0, 1];
const [ENTRY_MAX, TOWN_MIN] = [50, 40];

function isRefuted(core, drawing) {
  const turns = refute(new Sketch(drawing, core.units[core.junctions]), noEffort());
  for (;;) {
    const { done, value } = turns.next();
    if (done) return value !== undefined;
  }
}

/** Four one-way valves let the station between them work in either direction. */
function turnableStation(before, inlet, outlet, after, ratioMax) {
  const valve = (from, to) => element("valve", from, to, { flowMin: 0, differentialMax: 200 });
  const limits = { ratioMax, powerMaxKW: Infinity, efficiency: 0.8 };
  const station = active("station", inlet, outlet, { flowMin: 0, hasBypass: true, limits });
  return [valve(before, inlet), valve(after, inlet), station, valve(outlet, before), valve(outlet, after)];
}

/**
 * Lines side by side from an entry to a town. Each section has a station, a regulator for each direction, and two pipes
 * in parallel. With all stations at their limits the town's squared pressure is a − b q², which gives a line's capacity.
 */
function sideBySide(seed, lines, sections) {
  const random = seededRandom(seed);
  const arcs = [];
  let [nodes, capacity] = [2, 0];
  for (let line = 0; line < lines; line++) {
    let [a, b, before] = [ENTRY_MAX ** 2, 0, ENTRY];
    for (let section = 0; section < sections; section++) {
      const [inlet, outlet, after, regulated] = [nodes++, nodes++, nodes++, nodes++];
      const end = section === sections - 1 ? TOWN : nodes++;
      const [ratio, lift] = [random.between(1.05, 1.2), random.between(0.97, 1.03)];
      const resistances = [random.between(0.1, 0.3), random.between(0.1, 0.3)];
      const regulator = (from, to) => active("controlValve", from, to, { flowMin: 0, hasBypass: true });
      arcs.push(
        ...turnableStation(before, inlet, outlet, after, ratio),
        regulator(after, regulated),
        regulator(regulated, after),
        pipe(regulated, end, resistances[0], { lift }),
        pipe(end, regulated, resistances[1] / lift, { lift: 1 / lift }),
      );
      a = lift * ratio ** 2 * a;
      b = lift * ratio ** 2 * b + (resistances[0] ** -0.5 + resistances[1] ** -0.5) ** -2;
      before = end;
    }
    capacity += Math.sqrt((a - TOWN_MIN ** 2) / b);
  }
  const limits = Array.from({ length: nodes }, () => ({ pressureMin: 1, pressureMax: 100 }));
  limits[ENTRY] = { kind: "entry", pressureMin: 1, pressureMax: ENTRY_MAX };
  limits[TOWN] = { pressureMin: TOWN_MIN, pressureMax: 100 };
  const network = networkOf(arcs, limits);
  const nominationOf = (share) => {
    const supply = new Float64Array(nodes);
    supply.set([share * capacity, -share * capacity]);
    return { supply, choices: [], pressureBounds: [], ambientCelsius: 15 };
  };
  return { network, nominationOf };
}

describe("a sketch", () => {
  it.each([
    ["ideal stations", {}],
    ["machines", { machines: true }],
    ["ratio and power limits", { limits: true }],
  ])("is not refuted if its bounds hold a valid state, with %s", { timeout: 1000 * SEEDS }, (_, options) => {
    let links = 0;
    for (let seed = 0; seed < SEEDS; seed++) {
      const made = randomCase(seed, { ...options, mostNodes: 30 });
      if (options.limits) limitStations(made.network, made.state, seed);
      const core = loadedCore(made, seed % 3 > 0);
      const values = valuesOf(core, made);
      const root = rootBoundsOf(core);
      const random = seededRandom(seed);
      // The closer the bounds, the less a wrong rule or cut can go unnoticed.
      const closeness = random.pick([0.3, 0.7, 1]);
      for (let variable = 0; variable < core.reals; variable++) {
        if (random.chance(closeness)) root.intervals[lowOf(variable)] = values[variable] - 1e-6;
        if (random.chance(closeness)) root.intervals[highOf(variable)] = values[variable] + 1e-6;
      }
      const whole = drawCore(core, root);
      const part = whole.cutOut(new Set([...whole.stops.keys()].filter(() => random.chance(0.7))));
      expect([isRefuted(core, whole), isRefuted(core, part)], `seed ${seed}`).toEqual([false, false]);
      links += whole.strokes.length + part.strokes.length;
    }
    expect(links).toBeGreaterThan(5 * SEEDS);
  });

  it.each([1, 2, 3])("refutes a fiftieth more than %i lines of stations carry, and no less", (lines) => {
    for (let seed = 0; seed < 4; seed++) {
      const { network, nominationOf } = sideBySide(seed, lines, 3);
      const refutes = (share) => {
        const core = loadedCore({ network, nomination: nominationOf(share) }, true);
        const nogoods = new Nogoods(core.bounds, core.reals, logicOf(core));
        expect(nogoods.restart() && new Propagation(core, nogoods).run()).toBe(true);
        const drawing = drawCore(core, rootBoundsOf(core));
        // Each section has become one gate and one pipe.
        expect(drawing.strokes.length).toBeLessThanOrEqual(2 * 3 * lines);
        return isRefuted(core, drawing);
      };
      expect([refutes(1), refutes(1.02)], `seed ${seed}`).toEqual([false, true]);
    }
  });

  it("lets a station's losses lower the pressure", () => {
    const loss = { fixed: 1, drag: 0 };
    const arcs = [active("station", ENTRY, TOWN, { inletLoss: loss, outletLoss: loss }), pipe(ENTRY, TOWN, 1)];
    const network = networkOf(arcs, { [ENTRY]: { kind: "entry", pressureMin: 60 }, [TOWN]: { pressureMax: 59 } });
    const nomination = { supply: Float64Array.of(100, -100), choices: [], pressureBounds: [], ambientCelsius: 15 };
    const core = loadedCore({ network, nomination }, true);
    expect(isRefuted(core, drawCore(core, rootBoundsOf(core)))).toBe(false);
  });

  it("makes one pipe of two in parallel that rise, whichever way they are drawn", () => {
    // From 60 to 50 bar with a lift of 0.9, resistances of 0.1 and 0.4 carry √7400 and √1850 kg/s.
    const line = (from, to, lift, resistance) => ({
      kind: "line",
      from,
      to,
      low: -1e3,
      high: 1e3,
      steps: [{ lift, resistance }],
      stops: [],
    });
    const { steps } = linesInParallel(line(0, 1, 0.9, 0.1), leaving(0, line(1, 0, 1 / 0.9, 0.4 / 0.9)));
    expect(steps[0].lift * 60 ** 2 - steps[0].resistance * (7400 ** 0.5 + 1850 ** 0.5) ** 2).toBeCloseTo(50 ** 2, 8);
    expect(linesInParallel(line(0, 1, 0.9, 0.1), line(0, 1, 0.9001, 0.4))).toBeUndefined();
  });

  it("decides a network with too many switches for the tree", { timeout: 120_000 }, () => {
    const { network, nominationOf } = sideBySide(0, 4, 4);
    const nova = freshNova(network);
    const { state } = nova.decide(nominationOf(0.97), 50);
    expect(checkState(network, nominationOf(0.97), state)).toBeUndefined();
    const { conflict } = nova.decide(nominationOf(1.03), 50);
    expect(nova.effort.step).toBe("sketch");
    expect(conflict.reason).toMatch(/^n1 cannot reach its 40 bar minimum.*the 50 bar maximum at n0/);
    expect(freshNova(network).decide(nominationOf(1.03), 50).conflict).toEqual(conflict);
  });
});
