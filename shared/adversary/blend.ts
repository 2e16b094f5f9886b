import type { FlowEstimate } from "../hydraulics/estimate/flow-estimate.ts";
import { estimateFlows, type Loaded, leastMargin, withPressures } from "../hydraulics/estimate/margin.ts";
import { carryPressure } from "../hydraulics/estimate/pressure.ts";
import type { Cut } from "./cuts.ts";
import type { ScenarioSearch } from "./scenario-search.ts";
import { BISECTIONS } from "./tuning.ts";

/** The loads a share of the way from one nomination to another. */
export function blend(first: number[], second: number[], share: number): number[] {
  return first.map((load, site) => load + share * (second[site] - load));
}

/** Loads along a line, for a share from 0 to 1. Undefined where the booking allows none. */
export type Line = (share: number) => number[] | undefined;

/** Where a change of mode is looked for, and how far past it a nomination is to lie. */
export interface Watch {
  cut: Cut;
  /** The nodes of a maximum and of a minimum on either side of the cut, or one node twice. */
  from: number;
  to: number;
  overshootBar: number;
}

/**
 * The point of a line at which a cut's elements can just no longer stay open or in bypass. They must start to work
 * there with the least to do, which they may not be able to. Undefined if they can do the same at both ends.
 */
export function modeChange(search: ScenarioSearch, line: Line, watch: Watch): number[] | undefined {
  const { estimate } = search.booked;
  // Where the estimate sees some limit broken all along the line, the watched pair alone may still tell.
  const signs = [
    (loaded: Loaded) => leastMargin(withPressures(estimate, loaded, watch.cut.arcs)),
    (loaded: Loaded) => pairMargin(estimate, loaded, watch),
  ];
  const mustWork = (loads: number[] | undefined, asked: typeof signs): boolean[] => {
    const loaded = loads && estimateFlows(estimate, search.nominator.nominationsOf(loads)[0]);
    return asked.map((marginOf) => !!loaded && marginOf(loaded) < -watch.overshootBar);
  };
  const ends = [line(0), line(1)];
  const [atStart, atEnd] = ends.map((loads) => mustWork(loads, signs));
  for (const [k, sign] of signs.entries()) {
    if (atStart[k] === atEnd[k]) continue;
    let [idle, working] = atEnd[k] ? [0, 1] : [1, 0];
    let found = ends[working];
    for (let step = 0; step < BISECTIONS; step++) {
      const middle = (idle + working) / 2;
      const loads = line(middle);
      if (mustWork(loads, [sign])[0]) [working, found] = [middle, loads];
      else idle = middle;
    }
    return found;
  }
  return undefined;
}

function pairMargin({ forest, network }: FlowEstimate, state: Loaded, { cut, from, to }: Watch): number {
  let pressure = state.maxima[from];
  for (const { arc, way } of forest.path(from, to)) {
    if (cut.arcs.includes(arc)) continue;
    pressure = carryPressure(network.arcs[arc], way, way * state.flows[arc], pressure, "best", network.gas);
  }
  return pressure - state.minima[to];
}
