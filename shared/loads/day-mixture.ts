import { normalCdf, normalQuantile } from "../numerics/normal.ts";
import { normalise, type Rows } from "../numerics/vectors.ts";
import type { ResampledDays } from "./load-model.ts";

const KNOTS = 256;
/** The table ends this many standard deviations of the noise beyond the most extreme day. */
const NOISE_REACH = 6;

/**
 * A point's mixed score is its score on a real day, shrunk, plus normal noise. Since all points have the same set of
 * ranks, they share one distribution of mixed scores, and one rising map makes each exactly standard normal.
 */
export interface DayMixture {
  /** A row for each day: the shrunk scores of the copula's points. */
  centres: Rows;
  /** The standard deviation of the noise. */
  blur: number;
  toNormal(mixed: number): number;
  fromNormal(score: number): number;
}

/** The normal scores of the ranks 1 to `count`, with a mean square of 1. */
export function rankScores(count: number): Float64Array {
  const scores = Float64Array.from({ length: count }, (_, rank) => normalQuantile((rank + 0.5) / count));
  normalise(scores);
  return scores.map((score) => score * Math.sqrt(count));
}

export function createDayMixture({ ranks, blur }: ResampledDays): DayMixture {
  const count = ranks[0].length;
  const shrunk = rankScores(count).map((score) => score * Math.sqrt(1 - blur * blur));
  const end = shrunk[count - 1] + NOISE_REACH * blur;
  const mixedKnots = Float64Array.from({ length: KNOTS + 1 }, (_, knot) => (end * knot) / KNOTS);
  const normalKnots = mixedKnots.map((mixed, knot) => {
    const tail = shrunk.reduce((sum, centre) => sum + normalCdf((centre - mixed) / blur), 0) / count;
    return knot === 0 ? 0 : -normalQuantile(tail);
  });
  return {
    centres: ranks[0].map((_, day) => new Float64Array(ranks.map((row) => shrunk[row[day] - 1]))),
    blur,
    toNormal: (mixed) => oddPolygon(mixedKnots, normalKnots, mixed),
    fromNormal: (score) => oddPolygon(normalKnots, mixedKnots, score),
  };
}

/** The polygon through the knots, mirrored at 0 and continued by its last side. */
function oddPolygon(xs: Float64Array, ys: Float64Array, x: number): number {
  const size = Math.abs(x);
  let below = 0;
  for (let step = KNOTS >> 1; step > 0; step >>= 1) if (xs[below + step] <= size) below += step;
  return Math.sign(x) * (ys[below] + ((size - xs[below]) * (ys[below + 1] - ys[below])) / (xs[below + 1] - xs[below]));
}
