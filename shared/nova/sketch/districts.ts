import { SKETCH } from "../tuning.ts";
import type { Drawing } from "./drawing.ts";

/**
 * Sets of junctions in which a conflict may lie: a small one around the junction under most strain, then larger ones, and
 * so on for the junctions that none of those holds.
 */
export function* districtsOf(drawing: Drawing, strains: Float64Array): Generator<Set<number>> {
  const neighbours = drawing.strokesAt.map((strokes, junction) => strokes.map(({ from, to }) => from + to - junction));
  const centres = [...strains.keys()].filter((junction) => neighbours[junction].length > 0 && strains[junction] > 0);
  const covered = new Set<number>();
  for (const centre of centres.sort((a, b) => strains[b] - strains[a])) {
    if (covered.has(centre)) continue;
    const order = byCloseness(neighbours, centre);
    const leaks = leaksOf(neighbours, order);
    let size = 0;
    for (const most of SKETCH.districtSizes) {
      if (size === order.length) break;
      const sizes = [...leaks.keys()].slice(Math.min(Math.ceil(SKETCH.leastGrowth * size), order.length - 1), most);
      size = 1 + sizes.reduce((best, other) => (leaks[other] < leaks[best] ? other : best));
      yield new Set(order.slice(0, size));
    }
    for (const junction of order.slice(0, size)) covered.add(junction);
  }
}

/** By how often, for each of its strokes, a random walk from the centre ends at a junction. Walks linger in a mesh. */
function byCloseness(neighbours: number[][], centre: number): number[] {
  const visits = new Float64Array(neighbours.length);
  let shares = new Float64Array(neighbours.length);
  shares[centre] = 1;
  for (let step = 0; step < SKETCH.walkLength; step++) {
    const next = new Float64Array(shares.length);
    for (const [junction, others] of neighbours.entries()) {
      if (shares[junction] === 0) continue;
      visits[junction] += shares[junction] / others.length;
      for (const other of others) next[other] += shares[junction] / others.length;
    }
    shares = next;
  }
  return [...visits.keys()].filter((junction) => visits[junction] > 0).sort((a, b) => visits[b] - visits[a]);
}

/** For each start of the order, by its last place: the share of its junctions' strokes that leave it. */
function leaksOf(neighbours: number[][], order: number[]): number[] {
  const inside = new Set<number>();
  let [leaving, all] = [0, 0];
  return order.map((junction) => {
    inside.add(junction);
    for (const other of neighbours[junction]) leaving += inside.has(other) ? -1 : 1;
    all += neighbours[junction].length;
    return leaving / all;
  });
}
