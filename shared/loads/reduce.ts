import type { Rows } from "../numerics/vectors.ts";
import { reduceBackward } from "./reducers/backward.ts";
import { distance, distanceMatrix } from "./reducers/distances.ts";
import { selectForward } from "./reducers/forward.ts";
import { solveMedian } from "./reducers/median.ts";

export type ReductionMethod = "forward" | "backward" | "exact";

export interface Reduction {
  /** Indices, ascending. Fewer than were asked for where fewer scenarios differ. */
  kept: number[];
  /** The probability of each kept scenario with that of the dropped ones nearest to it. */
  weights: number[];
  /** The Kantorovich distance D = Σᵢ pᵢ minⱼ ‖sᵢ − sⱼ‖₁ to the whole sample, in MW. */
  distance: number;
}

/** The most scenarios that each method takes in reasonable time. */
export const REDUCER_LIMITS: Record<ReductionMethod, number> = { forward: 65_536, backward: 4096, exact: 128 };

/** Keeps at most `keep` (1 or more) of the equally likely scenarios, which stand row by row in `scenarios`. */
export async function reduceScenarios(
  scenarios: Float64Array,
  dimensions: number,
  keep: number,
  method: ReductionMethod,
): Promise<Reduction> {
  // Without statistical points all scenarios are the same, however many there are.
  if (dimensions === 0) return { kept: [0], weights: [1], distance: 0 };
  const count = scenarios.length / dimensions;
  const rows = Array.from({ length: count }, (_, i) => scenarios.subarray(i * dimensions, (i + 1) * dimensions));
  if (keep >= count) return { kept: Array.from(rows.keys()), weights: rows.map(() => 1 / count), distance: 0 };
  const chosen = (await choose(rows, keep, method)).sort((a, b) => a - b);
  return redistribute(rows, chosen);
}

async function choose(rows: Rows, keep: number, method: ReductionMethod): Promise<number[]> {
  if (method === "forward") return selectForward(rows, keep);
  const distances = distanceMatrix(rows);
  return method === "backward" ? reduceBackward(distances, keep) : solveMedian(distances, keep);
}

function redistribute(rows: Rows, chosen: number[]): Reduction {
  const members = chosen.map(() => 0);
  let total = 0;
  for (const row of rows) {
    let nearest = 0;
    let least = Infinity;
    for (let k = 0; k < chosen.length; k++) {
      const length = distance(row, rows[chosen[k]], least);
      if (length >= least) continue;
      nearest = k;
      least = length;
    }
    members[nearest]++;
    total += least;
  }
  return {
    kept: chosen.filter((_, k) => members[k] > 0),
    weights: members.filter((size) => size > 0).map((size) => size / rows.length),
    distance: total / rows.length,
  };
}
