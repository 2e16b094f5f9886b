import { Forest } from "../../graph/forest.ts";
import { Bounds } from "../core/bounds.ts";
import { Chain } from "../core/chain.ts";
import type { FlowSystem } from "../core/core.ts";
import type { Ends, Link } from "../core/link.ts";
import { NO_LIMIT } from "../limits.ts";
import { FLOW_MARGIN } from "../margins.ts";
import type { Drawing } from "./drawing.ts";
import { Gate } from "./gate.ts";
import { type Line, supplyAlong } from "./strokes.ts";

/** A drawing as variables and links, laid out like a core's. If it has no solution, neither has the core. */
export class Sketch implements FlowSystem {
  readonly junctions: number;
  readonly reals: number;
  readonly links: Link[];
  readonly gates: Gate[];
  readonly switches = [];
  readonly linksAt: Link[][];
  readonly bounds: Bounds;
  readonly supply: Float64Array;
  readonly units: Float64Array;
  readonly forest: Forest;

  /** `flowUnit` is the flow that weighs as much as one bar. */
  constructor(drawing: Drawing, flowUnit: number) {
    const { strokes } = drawing;
    const kept = [...drawing.stops.keys()].filter((junction) => drawing.strokesAt[junction].length > 0);
    const placeOf = new Map(kept.map((junction, place) => [junction, place]));
    this.junctions = kept.length;
    this.reals = kept.length + strokes.length;
    this.supply = Float64Array.from(kept, (junction) => drawing.stops[junction].supply);
    this.units = new Float64Array(this.reals).fill(flowUnit);
    this.bounds = new Bounds(this.reals);
    this.bounds.clear();
    for (const [place, junction] of kept.entries()) {
      const { low, high, lowLimit, highLimit } = drawing.stops[junction];
      this.bounds.start(place, low, high, lowLimit, highLimit);
      this.units[place] = Math.max(1, Math.sqrt(low) + Math.min(Math.sqrt(high), Math.sqrt(low) + 100));
    }
    this.links = strokes.map((stroke, index) => {
      const [from, to] = [stroke.from, stroke.to].map((junction) => placeOf.get(junction) as number);
      const ends = { from, to, flow: kept.length + index };
      const weight = 1 / Math.min(this.units[from], this.units[to]);
      this.bounds.start(ends.flow, stroke.low - FLOW_MARGIN, stroke.high + FLOW_MARGIN, NO_LIMIT, NO_LIMIT);
      this.supply[to] += supplyAlong(stroke);
      return stroke.kind === "line" ? chainOf(stroke, ends, weight) : new Gate(ends, stroke.ways, weight);
    });
    this.gates = this.links.filter((link) => link instanceof Gate);
    this.forest = new Forest(this.junctions, this.links);
    this.linksAt = kept.map(() => []);
    for (const link of this.links) for (const end of [link.from, link.to]) this.linksAt[end].push(link);
  }
}

/** With a table of its own, in which each stop is a cluster. */
function chainOf({ steps, stops }: Line, ends: Ends, weight: number): Chain {
  const count = steps.length + 1;
  const [lifts, resistances, offsets] = [1, 0, 0].map((first) => new Float64Array(count).fill(first));
  const ranges = new Float64Array(2 * count);
  const [lowLimit, highLimit] = [0, 1].map(() => new Int32Array(count));
  for (const [step, { lift, resistance }] of steps.entries()) {
    lifts[step + 1] = lifts[step] * lift;
    resistances[step] = resistance / lifts[step + 1];
  }
  for (const [before, stop] of stops.entries()) {
    const place = before + 1;
    offsets[place] = offsets[before] + stop.supply;
    ranges.set([stop.low / lifts[place], stop.high / lifts[place]], 2 * place);
    [lowLimit[place], highLimit[place]] = [stop.lowLimit, stop.highLimit];
  }
  const table = {
    starts: Int32Array.of(0, count),
    weights: Float64Array.of(weight),
    lifts,
    ranges,
    resistances,
    offsets,
  };
  return new Chain(table, { lowLimit, highLimit }, { arcs: [], stops: [...lifts.keys()] }, 0, ends);
}
