import type { Rows } from "../../numerics/vectors.ts";

/** Row i holds the distances from candidate i to every scenario. Single precision is enough to choose by. */
export type Distances = Float32Array[];

/** ‖a − b‖₁, or any number from `enough` up if it is that much. */
export function distance(a: Float64Array, b: Float64Array, enough = Infinity): number {
  let sum = 0;
  for (let i = 0; i < a.length && sum < enough; i++) sum += Math.abs(a[i] - b[i]);
  return sum;
}

/** The distances between all the scenarios; each pair is worked out once. */
export function distanceMatrix(scenarios: Rows): Distances {
  const rows = scenarios.map((scenario, i) => distancesFrom(scenario, scenarios, i));
  for (let i = 0; i < rows.length; i++) {
    for (let j = 0; j < i; j++) rows[j][i] = rows[i][j];
  }
  return rows;
}

/** The distances to the first `count` scenarios, four at a time: that reads `from` once and overlaps the additions. */
export function distancesFrom(from: Float64Array, scenarios: Rows, count: number): Float32Array {
  const row = new Float32Array(scenarios.length);
  let j = 0;
  for (; j + 3 < count; j += 4) {
    const a = scenarios[j];
    const b = scenarios[j + 1];
    const c = scenarios[j + 2];
    const d = scenarios[j + 3];
    let toA = 0;
    let toB = 0;
    let toC = 0;
    let toD = 0;
    for (let i = 0; i < from.length; i++) {
      const load = from[i];
      toA += Math.abs(load - a[i]);
      toB += Math.abs(load - b[i]);
      toC += Math.abs(load - c[i]);
      toD += Math.abs(load - d[i]);
    }
    row[j] = toA;
    row[j + 1] = toB;
    row[j + 2] = toC;
    row[j + 3] = toD;
  }
  for (; j < count; j++) row[j] = distance(from, scenarios[j]);
  return row;
}
