import { Forest } from "../../graph/forest.ts";
import type { NewtonStep } from "../../hydraulics/newton-step.ts";
import { pressureAfterDrag, pressureBeforeDrag } from "../../network/laws.ts";
import type { Core } from "../core/core.ts";
import { Drag } from "../core/drag.ts";
import type { Link } from "../core/link.ts";
import { Switch } from "../core/switch.ts";
import { MODEL, ROUTINE } from "../tuning.ts";

/**
 * The flows and pressures within the zones, which are what the passive links join. As in `FlowSolver`, Newton's method
 * moves the chords' flows, and the trees give the rest. Each zone's root keeps its pressure.
 */
export class ZoneFlows {
  readonly zones: number;
  readonly zoneOf: Int32Array;
  /** By junction: how its squared pressure rises with its root's. */
  readonly gains: Float64Array;
  private readonly core: Core;
  private readonly step: NewtonStep;
  private readonly forest: Forest;
  /** The links that are not passive, whose flows are given. */
  private readonly held: Int32Array;
  /** By link: a drag resistor's coefficient, and a fixed resistor's loss from `from` to `to`. */
  private readonly drags: Float64Array;
  private readonly losses: Float64Array;
  private readonly surplus: Float64Array;

  /** With the switches as they are chosen. The `step` is over all links of the core, and may be shared. */
  constructor(core: Core, step: NewtonStep, isPassive: (link: Link) => boolean) {
    const { links, junctions } = core;
    const indices = [...links.keys()];
    const passive = indices.filter((index) => isPassive(links[index]));
    this.core = core;
    this.step = step;
    this.held = Int32Array.from(indices.filter((index) => !isPassive(links[index])));
    const resistanceOf = (index: number): number => core.chains.totalResistances[index];
    this.forest = new Forest(
      junctions,
      links,
      passive.sort((a, b) => resistanceOf(a) - resistanceOf(b)),
    );
    this.drags = new Float64Array(links.length);
    this.losses = new Float64Array(links.length);
    for (const index of passive) {
      const link = links[index];
      if (link instanceof Drag) this.drags[index] = link.drag;
      if (link instanceof Switch) this.losses[index] = link.regimes[link.chosen].dropMin;
    }
    this.surplus = new Float64Array(junctions);
    this.gains = new Float64Array(junctions).fill(1);
    this.zoneOf = new Int32Array(junctions);
    let zones = 0;
    for (const junction of this.forest.order) {
      const parent = this.forest.parent[junction];
      this.zoneOf[junction] = parent < 0 ? zones++ : this.zoneOf[parent];
    }
    this.zones = zones;
  }

  /** Takes the flows of the other links from `point`, and gives the trees theirs. */
  load(point: Float64Array): void {
    const { surplus, held, forest } = this;
    const { supply, junctions } = this.core;
    surplus.set(supply);
    for (let place = 0; place < held.length; place++) {
      surplus[forest.from[held[place]]] -= point[junctions + held[place]];
      surplus[forest.to[held[place]]] += point[junctions + held[place]];
    }
    forest.balance(surplus, point, junctions);
    this.core.chains.work.findDrops(point);
  }

  /** Sets the pressures along the trees, and returns the largest misfit of a chord, in about bar. */
  evaluate(point: Float64Array): number {
    const { gains, drags, losses, step } = this;
    const { order, parent, parentLink, chords, chordCount, from, to } = this.forest;
    const { drops, endLifts } = this.core.chains;
    for (let place = 0; place < order.length; place++) {
      const junction = order[place];
      const link = parentLink[junction];
      if (link < 0) continue;
      const start = parent[junction];
      const forward = to[link] === junction;
      if (drags[link] !== 0 || losses[link] !== 0) {
        point[junction] = this.overResistor(link, forward, point);
        const ratio = losses[link] !== 0 && point[start] > 1 ? Math.max(1, point[junction]) / point[start] : 1;
        gains[junction] = gains[start] * Math.sqrt(ratio);
        continue;
      }
      const lift = forward ? endLifts[link] : 1 / endLifts[link];
      point[junction] = forward ? lift * (point[start] - drops[link]) : lift * point[start] + drops[link];
      gains[junction] = gains[start] * lift;
    }
    step.misfits.fill(0);
    let worst = 0;
    for (let index = 0; index < chordCount; index++) {
      const link = chords[index];
      const isResistor = drags[link] !== 0 || losses[link] !== 0;
      const reached = isResistor
        ? this.overResistor(link, true, point)
        : endLifts[link] * (point[from[link]] - drops[link]);
      step.misfits[link] = (reached - point[to[link]]) / gains[to[link]];
      worst = Math.max(worst, Math.abs(step.misfits[link]) / (2 * Math.sqrt(Math.max(1, point[to[link]]))));
    }
    return worst;
  }

  /** One step of Newton's method on the misfits that `evaluate` left. */
  improve(point: Float64Array): void {
    const { step, held, gains } = this;
    const { chords, chordCount, parent, from } = this.forest;
    const { slopes, totalResistances } = this.core.chains;
    for (let link = 0; link < slopes.length; link++) step.slopes[link] = slopes[link] / gains[from[link]];
    for (let place = 0; place < held.length; place++) step.slopes[held[place]] = Infinity;
    for (let index = 0; index < chordCount; index++) {
      // At rest the slope is 0, and the step would have no end.
      const link = chords[index];
      step.slopes[link] = Math.max(
        step.slopes[link],
        MODEL.leastPressure * 4 * Math.sqrt(totalResistances[link] * Math.abs(step.misfits[link])),
      );
    }
    for (let junction = 0; junction < parent.length; junction++) step.held[junction] = parent[junction] < 0 ? 1 : 0;
    step.rises.fill(0);
    step.solve();
    for (let index = 0; index < chordCount; index++)
      point[this.core.junctions + chords[index]] += step.changes[chords[index]];
    this.load(point);
  }

  /**
   * Stops the chords' trickles and puts their flows within their bounds. Tells whether any moved. In an idle cycle
   * Newton's method only halves the flow at each step, and what is left of it may go a forbidden way.
   */
  clipChords(point: Float64Array): boolean {
    const { chords, chordCount } = this.forest;
    const { bounds, junctions } = this.core;
    let hasMoved = false;
    for (let index = 0; index < chordCount; index++) {
      const flow = junctions + chords[index];
      const allowed = Math.min(
        Math.max(Math.abs(point[flow]) < ROUTINE.leastShare ? 0 : point[flow], bounds.low(flow)),
        bounds.high(flow),
      );
      hasMoved ||= allowed !== point[flow];
      point[flow] = allowed;
    }
    if (hasMoved) this.load(point);
    return hasMoved;
  }

  private overResistor(link: number, forward: boolean, point: Float64Array): number {
    const flow = point[this.core.junctions + link];
    const start = Math.sqrt(Math.max(point[(forward ? this.forest.from : this.forest.to)[link]], MODEL.leastPressure));
    const dragged =
      flow > 0 === forward
        ? pressureAfterDrag(this.drags[link], start, flow)
        : pressureBeforeDrag(this.drags[link], start, flow);
    const end = forward ? dragged - this.losses[link] : dragged + this.losses[link];
    return end * Math.abs(end);
  }
}
