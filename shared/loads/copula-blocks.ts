import { correlationRoot } from "../numerics/correlation-root.ts";
import { gram, normalise, type Rows } from "../numerics/vectors.ts";
import { rankScores } from "./day-mixture.ts";
import type { LoadDistribution } from "./load-model.ts";

/** Points whose normal draws are independent of all the others', and a root L of their correlation matrix L Lᵀ. */
export interface CopulaBlock {
  points: number[];
  root: Rows;
}

/** Splits the given points into independent blocks. A point outside the copula is a block of its own. */
export function copulaBlocks({ correlation }: LoadDistribution, points: number[]): CopulaBlock[] {
  const { points: joined = [], matrix, days } = correlation ?? {};
  const rowOf = new Map(joined.map((point, row) => [point, row]));
  const alone = points.filter((point) => !rowOf.has(point));
  const blocks = alone.map((point): CopulaBlock => ({ points: [point], root: [Float64Array.of(1)] }));
  const rows = points.flatMap((point) => rowOf.get(point) ?? []);
  const pointsOf = (part: number[]): number[] => part.map((row) => joined[row]);

  if (matrix) {
    const entry = (i: number, j: number): number => (i === j ? 1 : (matrix[i][j] + matrix[j][i]) / 2);
    for (const part of correlatedParts(rows, entry)) {
      const root = correlationRoot(part.map((i) => Float64Array.from(part, (j) => entry(i, j))));
      blocks.push({ points: pointsOf(part), root });
    }
  } else if (days && rows.length > 0) {
    blocks.push({ points: pointsOf(rows), root: rootOfDays(rows.map((row) => days.ranks[row])) });
  }
  return blocks;
}

function correlatedParts(rows: number[], entry: (i: number, j: number) => number): number[][] {
  const parts: number[][] = [];
  const open = new Set(rows);
  for (const start of open) {
    const part = [start];
    open.delete(start);
    for (const row of part) {
      for (const other of open) {
        if (entry(row, other) !== 0 && open.delete(other)) part.push(other);
      }
    }
    parts.push(part);
  }
  return parts;
}

/** The days' scores are themselves factors of their correlation. Only with more days than points is a root smaller. */
function rootOfDays(ranks: number[][]): Rows {
  const scores = rankScores(ranks[0].length);
  const factors = ranks.map((row) => new Float64Array(row.map((rank) => scores[rank - 1])));
  factors.forEach(normalise);
  return scores.length <= factors.length ? factors : correlationRoot(gram(factors));
}
