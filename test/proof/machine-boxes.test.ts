import { expect, test } from "vitest";
import { narrowDuty } from "../../shared/nova/machines/narrow-duty.ts";
import { modelStation } from "../../shared/nova/machines/station-model.ts";
import { machinesRun } from "../../shared/proof-check/machines.ts";
import { GAS, machineryFor, seededRandom } from "../nova/random-machine.ts";

// The prover offers only boxes whose corners run, so the random networks never put this part of the checker to the test.
test("the largest box of duties that the checker accepts holds none that NoVa rules out", () => {
  let accepted = 0;
  for (let seed = 0; seed < 60; seed++) {
    const random = seededRandom(seed);
    const duty = { flow: 50, inlet: 50, outlet: random.between(55, 75), ambientCelsius: 5 };
    const layout = random.pick([[1], [1], [1], [2], [1, 1]]);
    const { machinery, running } = machineryFor(random, layout, duty, () => random.between(0.05, 0.8));
    const bars = [duty.inlet, ...running.between, duty.outlet];
    const stages = machinery.configurations[0].stages.map((machines, s) => ({
      part: Math.log(bars[s + 1] / bars[s]) / Math.log(duty.outlet / duty.inlet),
      machines: machines.map((machine) => running.machines[machine].flow / duty.flow),
    }));
    const reaches = [0.9, 0.1, 0.1].map((most) => [-random.between(0, most), random.between(0, most)]);
    const boxOf = (size) =>
      [duty.flow, duty.inlet, duty.outlet].map((centre, k) => reaches[k].map((reach) => centre * (1 + size * reach)));
    const box = Array.from({ length: 30 }, (_, k) => boxOf(0.85 ** k)).find((own) =>
      machinesRun(GAS, machinery, { arc: 0, configuration: 0, flow: own[0], stages }, [5], own),
    );
    if (!box) continue;
    accepted++;
    const [model] = modelStation(GAS, machinery, 5);
    for (let draw = 0; draw < 30; draw++) {
      const [flow, inlet, outlet] = box.map((range) =>
        random.chance(0.7) ? random.pick(range) : random.between(...range),
      );
      if (outlet < inlet) continue;
      const point = {
        flowMin: flow,
        flowMax: flow,
        inletMin: inlet,
        inletMax: inlet,
        outletMin: outlet,
        outletMax: outlet,
      };
      expect(narrowDuty(model, point, true), `seed ${seed}`).toBeDefined();
    }
  }
  expect(accepted).toBeGreaterThan(40);
});
