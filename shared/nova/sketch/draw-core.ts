import { ACTIVE } from "../arc-rules.ts";
import { highOf, lowOf } from "../core/bounds.ts";
import { Chain } from "../core/chain.ts";
import type { Core } from "../core/core.ts";
import { Drag } from "../core/drag.ts";
import type { Link } from "../core/link.ts";
import type { Regime } from "../core/regimes.ts";
import { Switch } from "../core/switch.ts";
import { Drawing } from "./drawing.ts";
import { eitherWay, FREE_WAY, type Line, type Stop, type Stroke, supplyAlong, type Way } from "./strokes.ts";

/** A core's bounds before any choice, laid out like `Bounds.intervals`, and the limit that each stems from. */
export interface RootBounds {
  intervals: Float64Array;
  limits: Int32Array;
}

export function rootBoundsOf({ bounds }: Core): RootBounds {
  return { intervals: bounds.intervals.slice(), limits: bounds.newest.map((entry) => bounds.entryLimit[entry]) };
}

/** Its junctions keep their numbers. */
export function drawCore(core: Core, root: RootBounds): Drawing {
  const strokes = core.links.map((link) => strokeOf(core, link, root.intervals));
  const stops = Array.from(core.supply, (supply, junction): Stop => {
    const [low, high] = [lowOf(junction), highOf(junction)];
    const { intervals, limits } = root;
    return { low: intervals[low], high: intervals[high], lowLimit: limits[low], highLimit: limits[high], supply };
  });
  // The core books what a chain's stops feed in at its end.
  for (const stroke of strokes) stops[stroke.to].supply -= supplyAlong(stroke);
  return new Drawing(stops, strokes);
}

function strokeOf(core: Core, link: Link, intervals: Float64Array): Stroke {
  const ends = { from: link.from, to: link.to, low: intervals[lowOf(link.flow)], high: intervals[highOf(link.flow)] };
  if (link instanceof Switch)
    return { kind: "passage", ...ends, ways: [1, -1].map((sign) => wayThrough(link, sign, intervals)) };
  if (link instanceof Chain && !(link instanceof Drag)) return { kind: "line", ...ends, ...courseOf(core, link) };
  const way = link instanceof Drag ? { least: 0, most: 1, arc: -1 } : FREE_WAY;
  return { kind: "passage", ...ends, ways: [way, way] };
}

function courseOf({ chains, layout, junctions }: Core, { flow }: Chain): Pick<Line, "steps" | "stops"> {
  const { lifts, resistances, starts } = chains;
  const { low, high, lowLimit, highLimit, supply } = layout.clusters;
  const { arcs, stops } = layout.routes[flow - junctions];
  const first = starts[flow - junctions];
  return {
    steps: arcs.map((_, step) => ({
      lift: lifts[first + step + 1] / lifts[first + step],
      resistance: resistances[first + step] * lifts[first + step + 1],
    })),
    stops: stops.slice(1, -1).map((cluster) => ({
      low: low[cluster] ** 2,
      high: high[cluster] ** 2,
      lowLimit: lowLimit[cluster],
      highLimit: highLimit[cluster],
      supply: supply[cluster],
    })),
  };
}

/** What all the regimes have in common that let gas pass forward (`sign` 1) or backward. */
function wayThrough(link: Switch, sign: number, intervals: Float64Array): Way | undefined {
  const passes = ({ flowMin, flowMax }: Regime, index: number): boolean =>
    (sign > 0 ? flowMax > 0 : flowMin < 0) && intervals[highOf(link.firstFlag + index)] > 0;
  const wayOf = ({ mode, dropMin, dropMax, inletLoss, outletLoss }: Regime): Way => {
    const [leastDrop, mostDrop] = sign > 0 ? [dropMin, dropMax] : [-dropMax, -dropMin];
    const isLossless = [inletLoss, outletLoss].every(({ fixed, drag }) => fixed === 0 && drag === 0);
    const station = mode === ACTIVE ? link.compression : undefined;
    const ratio = station?.highestRatio(0, Math.sqrt(intervals[highOf(link.from)])) ?? (leastDrop < 0 ? Infinity : 1);
    return { least: mostDrop <= 0 && isLossless ? 1 : 0, most: ratio * ratio, arc: link.arcs[0], station };
  };
  return link.regimes.filter(passes).map(wayOf).reduce(eitherWay, undefined);
}
