import { NewtonStep } from "../../hydraulics/newton-step.ts";
import { pressureAfterDrag, pressureBeforeDrag } from "../../network/laws.ts";
import { specialise } from "../../numerics/specialise.ts";
import type { Core } from "../core/core.ts";
import { MODEL, ROUTINE } from "../tuning.ts";
import type { Zones } from "./zones.ts";

/**
 * The flows and pressures within the zones. As in `FlowSolver`, Newton's method moves the chords' flows, and the trees
 * give the rest. Each zone's root keeps its pressure.
 */
export interface ZoneFlows {
  /** By junction: how its squared pressure rises with its root's. */
  gains: Float64Array;
  /** Gives the trees their flows from those of the other links. */
  load(): void;
  /** Sets the pressures along the trees, and returns the length of the chords' misfits, in about bar. */
  evaluate(): number;
  /** One step of Newton's method on the misfits that `evaluate` left. */
  improve(): void;
  /**
   * Stops the chords' trickles and puts their flows within their bounds. Tells whether any moved. In an idle cycle
   * Newton's method only halves the flow at each step, and what is left of it may go a forbidden way.
   */
  clipChords(): boolean;
}

const SHARED = { pressureAfterDrag, pressureBeforeDrag, leastPressure: MODEL.leastPressure, trickle: ROUTINE.trickle };

interface Tables extends Readonly<typeof SHARED> {
  core: Core;
  zones: Zones;
  point: Float64Array;
  step: NewtonStep;
}

/** It works on `point`, with whatever the `zones` hold at the time. */
export function zoneFlows(core: Core, zones: Zones, point: Float64Array): ZoneFlows {
  const step = new NewtonStep(core.junctions, core.links);
  return specialise(flowLoops, { ...SHARED, core, zones, point, step }, core.junctions);
}

function flowLoops(tables: Tables): ZoneFlows {
  const { core, zones, point, step } = tables;
  const { pressureAfterDrag, pressureBeforeDrag, leastPressure, trickle } = tables;
  const { junctions, supply, bounds } = core;
  const { from, to } = core.forest;
  const { drops, slopes, endLifts, totalResistances, work } = core.chains;
  const { links, children, roots, drags, losses } = zones;
  const { misfits, slopes: stepSlopes, changes } = step;
  const flows = point.subarray(junctions);
  const surplus = new Float64Array(junctions);
  const gains = new Float64Array(junctions);

  function load(): void {
    const { firstChord } = zones;
    surplus.set(supply);
    for (let place = firstChord; place < links.length; place++) {
      surplus[from[links[place]]] -= flows[links[place]];
      surplus[to[links[place]]] += flows[links[place]];
    }
    for (let place = firstChord - 1; place >= 0; place--) {
      const link = links[place];
      const child = children[place];
      flows[link] = from[link] === child ? surplus[child] : -surplus[child];
      surplus[from[link] + to[link] - child] += surplus[child];
    }
    work.findDrops(point);
  }

  function overResistor(link: number, forward: boolean): number {
    const start = Math.sqrt(Math.max(point[forward ? from[link] : to[link]], leastPressure));
    const dragged =
      flows[link] > 0 === forward
        ? pressureAfterDrag(drags[link], start, flows[link])
        : pressureBeforeDrag(drags[link], start, flows[link]);
    const end = forward ? dragged - losses[link] : dragged + losses[link];
    return end * Math.abs(end);
  }

  function evaluate(): number {
    const { firstChord, firstHeld } = zones;
    gains.fill(1);
    for (let place = 0; place < firstChord; place++) {
      const link = links[place];
      const junction = children[place];
      const start = from[link] + to[link] - junction;
      const forward = to[link] === junction;
      if (drags[link] !== 0 || losses[link] !== 0) {
        point[junction] = overResistor(link, forward);
        const ratio = losses[link] !== 0 && point[start] > 1 ? Math.max(1, point[junction]) / point[start] : 1;
        gains[junction] = gains[start] * Math.sqrt(ratio);
        continue;
      }
      const lift = forward ? endLifts[link] : 1 / endLifts[link];
      point[junction] = forward ? lift * (point[start] - drops[link]) : lift * point[start] + drops[link];
      gains[junction] = gains[start] * lift;
    }
    misfits.fill(0);
    let sum = 0;
    for (let place = firstChord; place < firstHeld; place++) {
      const link = links[place];
      const isResistor = drags[link] !== 0 || losses[link] !== 0;
      const reached = isResistor ? overResistor(link, true) : endLifts[link] * (point[from[link]] - drops[link]);
      misfits[link] = (reached - point[to[link]]) / gains[to[link]];
      sum += (misfits[link] * misfits[link]) / (4 * Math.max(1, point[to[link]]));
    }
    return Math.sqrt(sum);
  }

  function improve(): void {
    const { firstChord, firstHeld } = zones;
    for (let link = 0; link < slopes.length; link++) stepSlopes[link] = slopes[link] / gains[from[link]];
    for (let place = firstHeld; place < links.length; place++) stepSlopes[links[place]] = Infinity;
    for (let place = firstChord; place < firstHeld; place++) {
      // At rest the slope is 0, and the step would have no end.
      const link = links[place];
      const least = leastPressure * 4 * Math.sqrt(totalResistances[link] * Math.abs(misfits[link]));
      if (least > stepSlopes[link]) stepSlopes[link] = least;
    }
    step.held.set(roots);
    step.rises.fill(0);
    step.solve();
    for (let place = firstChord; place < firstHeld; place++) flows[links[place]] += changes[links[place]];
    load();
  }

  function clipChords(): boolean {
    let hasMoved = false;
    for (let place = zones.firstChord; place < zones.firstHeld; place++) {
      const flow = junctions + links[place];
      const wanted = Math.abs(point[flow]) < trickle ? 0 : point[flow];
      const allowed = Math.min(Math.max(wanted, bounds.low(flow)), bounds.high(flow));
      hasMoved ||= allowed !== point[flow];
      point[flow] = allowed;
    }
    if (hasMoved) load();
    return hasMoved;
  }

  return { gains, load, evaluate, improve, clipChords };
}
