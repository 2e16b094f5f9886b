import { boundAt } from "../core/bounds.ts";
import { boundOf, type CutSink, type Ends, type Link } from "../core/link.ts";
import { Cut } from "../search/cut.ts";
import { SQUEEZE } from "../tuning.ts";
import type { Sketch } from "./sketch.ts";

/** A few cuts for each link of a sketch, which together hug its law within the present bounds. */
export class Envelope implements CutSink {
  /** By link. */
  readonly cuts: Cut[][];
  private readonly sketch: Sketch;
  /** By link: the six bounds that its cuts were made for. */
  private readonly madeFor: Float64Array;
  private readonly probe: Float64Array;

  constructor(sketch: Sketch) {
    this.sketch = sketch;
    this.cuts = sketch.links.map(() => []);
    this.madeFor = new Float64Array(6 * sketch.links.length).fill(Number.NaN);
    this.probe = new Float64Array(sketch.reals);
  }

  /** For a link whose law has changed. */
  forget({ flow }: Link): void {
    this.madeFor[6 * (flow - this.sketch.junctions)] = Number.NaN;
  }

  update(): void {
    const { links, bounds } = this.sketch;
    for (let index = 0; index < links.length; index++) {
      let changed = false;
      for (let side = 0; side < 6; side++) {
        const value = bounds.intervals[boundOf(links[index], side)];
        changed ||= value !== this.madeFor[6 * index + side];
        this.madeFor[6 * index + side] = value;
      }
      if (!changed) continue;
      this.cuts[index].length = 0;
      this.sample(links[index]);
    }
  }

  wants(excess: number): boolean {
    return excess > SQUEEZE.leastExcess;
  }

  add(ends: Ends, byFrom: number, byTo: number, byFlow: number, most: number, limit: number): void {
    // A sketch's search keeps no nogoods, and so needs no premises.
    this.sketch.bounds.forgetPremises();
    const cuts = this.cuts[ends.flow - this.sketch.junctions];
    const isAlike = ({ coefficient0, coefficient1, coefficient2 }: Cut): boolean =>
      coefficient0 === byFrom &&
      coefficient1 === byTo &&
      Math.abs(coefficient2 - byFlow) <= SQUEEZE.alikeSlopes * Math.abs(byFlow);
    if (cuts.length < SQUEEZE.mostCuts && !cuts.some(isAlike))
      cuts.push(new Cut().setLaw(ends, byFrom, byTo, byFlow, most, limit));
  }

  /** Asks for cuts at each corner of the pressures, those with the greatest drops first, and at evenly spaced flows. */
  private sample(link: Link): void {
    const { probe } = this;
    const { bounds } = this.sketch;
    for (const corner of [1, 2, 0, 3]) {
      probe[link.from] = bounds.intervals[boundAt(link.from, corner & 1)];
      probe[link.to] = bounds.intervals[boundAt(link.to, corner >> 1)];
      for (let place = 0.5; place < SQUEEZE.samples; place++) {
        probe[link.flow] = bounds.low(link.flow) + (place / SQUEEZE.samples) * bounds.width(link.flow);
        link.separate(probe, bounds, this);
      }
    }
  }
}
