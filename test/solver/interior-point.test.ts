import { expect, it } from "vitest";
import { createInteriorPoint } from "../../shared/solver/interior-point.ts";
import { seededRandom } from "../nova/random-machine.ts";

/** Conductors side by side, each with first − second ≥ resistance · flow, carry a load from the first junction. */
function solved(resistances, load, cost) {
  const links = resistances.map(() => ({ from: 0, to: 1 }));
  const problem = {
    junctions: 2,
    links,
    supply: Float64Array.of(load, -load),
    units: new Float64Array(2 + links.length).fill(1),
  };
  const rows = resistances.map((resistance) => [
    { coefficient0: -1, coefficient1: 1, coefficient2: resistance, most: 0 },
  ]);
  const solver = createInteriorPoint(problem, rows, 1);
  solver.begin(Float64Array.from([0, 100, 0, 100, ...links.flatMap(() => [0, 50])]), 1, cost);
  let least = -Infinity;
  for (let step = 0; step < 12; step++) {
    solver.step();
    least = Math.max(least, solver.estimate());
  }
  return { value: solver.point[1], bound: least / cost };
}

it("finds the highest potential behind resistors in parallel, and a bound that is not below it", () => {
  for (let seed = 0; seed < 20; seed++) {
    const random = seededRandom(seed);
    const resistances = Array.from({ length: 1 + random.below(6) }, () => random.between(0.5, 2));
    const load = random.between(5, 40);
    const highest = 100 - load / resistances.reduce((sum, resistance) => sum + 1 / resistance, 0);
    const { value, bound } = solved(resistances, load, -0.01);
    expect(value).toBeCloseTo(highest, 1);
    expect(bound).toBeCloseTo(highest, 1);
    expect(bound).toBeGreaterThanOrEqual(highest);
  }
});

it("gives a bound beyond the interval where the rows allow no point", () => {
  expect(solved([5, 5], 45, -0.01).bound).toBeLessThan(0);
});
