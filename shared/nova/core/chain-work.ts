import { friction, frictionSlope } from "../../hydraulics/pipe-law.ts";
import { specialise } from "../../numerics/specialise.ts";
import { FLOW_RANGE, limitOf, NO_LIMIT } from "../limits.ts";
import { FLOW_MARGIN } from "../margins.ts";
import { ROUTINE } from "../tuning.ts";
import type { Bounds } from "./bounds.ts";
import type { ChainTable } from "./chain-table.ts";
import type { Clusters } from "./clusters.ts";
import type { ResidualSink } from "./link.ts";

/** The work on all chains that every nomination needs. */
export interface ChainWork {
  /** Takes a nomination's loads and limits from the clusters, starts the flows' bounds, and adds to the junctions' `supply`. */
  load(bounds: Bounds, supply: Float64Array, mostFlow: number): void;
  addResiduals(point: Float64Array, residuals: ResidualSink): void;
  findDrops(point: Float64Array): void;
  /** Narrows the range by which each zone may rise to what the stops allow. A junction rises `gains` times as much. */
  narrowRises(
    point: Float64Array,
    zoneOf: Int32Array,
    gains: Float64Array,
    least: Float64Array,
    most: Float64Array,
  ): void;
  /** Writes the flows, takes them off the clusters' `surplus`, and sets the `squares` of those between two steps. */
  writeState(point: Float64Array): void;
}

const SHARED = { friction, frictionSlope, flowMargin: FLOW_MARGIN, noLimit: NO_LIMIT, clearance: ROUTINE.clearance };

interface Tables extends Readonly<typeof SHARED> {
  table: ChainTable;
  clusters: Clusters;
  junctions: number;
  flows: Float64Array;
  /** By step: the limit that its range of flows stands for. */
  flowLimits: Int32Array;
}

export function chainWork(table: ChainTable, clusters: Clusters, junctions: number, flows: Float64Array): ChainWork {
  const flowLimits = table.arcs.map((arc) => limitOf(FLOW_RANGE, arc));
  return specialise(chainLoops, { ...SHARED, table, clusters, junctions, flows, flowLimits }, table.arcs.length);
}

function chainLoops(tables: Tables): ChainWork {
  const { table, junctions, flows, flowLimits, friction, frictionSlope, flowMargin, noLimit, clearance } = tables;
  const { passive, piped, starts, from, to, weights, totalResistances, drops, slopes } = table;
  const { clusterAt, lifts, ranges, resistances, offsets, arcs, tails, heads, signs, flowMin, flowMax } = table;
  const { low: lowAt, high: highAt, supply: supplyAt, units, squares, surplus } = tables.clusters;

  function load(bounds: Bounds, supply: Float64Array, mostFlow: number): void {
    for (let place = 0; place < passive.length; place++) {
      const route = passive[place];
      const first = starts[route];
      const last = starts[route + 1] - 1;
      let offset = 0;
      let low = -mostFlow;
      let high = mostFlow;
      let lowLimit = noLimit;
      let highLimit = noLimit;
      let leastUnit = units[clusterAt[last]];
      for (let stop = first; stop < last; stop++) {
        const cluster = clusterAt[stop];
        if (units[cluster] < leastUnit) leastUnit = units[cluster];
        if (stop > first) {
          ranges[2 * stop] = (lowAt[cluster] * lowAt[cluster]) / lifts[stop];
          ranges[2 * stop + 1] = (highAt[cluster] * highAt[cluster]) / lifts[stop];
          offset += supplyAt[cluster];
        }
        offsets[stop] = offset;
        if (flowMin[stop] - offset - flowMargin > low) {
          low = flowMin[stop] - offset - flowMargin;
          lowLimit = flowLimits[stop];
        }
        if (flowMax[stop] - offset + flowMargin < high) {
          high = flowMax[stop] - offset + flowMargin;
          highLimit = flowLimits[stop];
        }
      }
      weights[route] = 1 / leastUnit;
      bounds.start(junctions + route, low, high, lowLimit, highLimit);
      // What the stops feed in arrives at the end, on top of the flow.
      supply[to[route]] += offset;
    }
  }

  function addResiduals(point: Float64Array, residuals: ResidualSink): void {
    for (let place = 0; place < piped.length; place++) {
      const route = piped[place];
      const link = junctions + route;
      const last = starts[route + 1] - 1;
      const weight = weights[route];
      const flow = point[link];
      let square = point[from[route]];
      let slope = 0;
      for (let stop = starts[route] + 1; ; stop++) {
        square -= friction(resistances[stop - 1], flow + offsets[stop - 1]);
        slope += frictionSlope(resistances[stop - 1], flow + offsets[stop - 1], 0);
        if (stop === last) break;
        if (square >= ranges[2 * stop] && square <= ranges[2 * stop + 1]) continue;
        const beyond = square - ranges[square < ranges[2 * stop] ? 2 * stop : 2 * stop + 1];
        residuals.add(link, weight * beyond, weight, 0, -weight * slope);
      }
      const byTo = 1 / lifts[last];
      const spare = square - point[to[route]] * byTo;
      // At rest the slope is 0, and would give a descent no reason to move. So it is at least the mean on the way from there.
      const squaredFromRest = totalResistances[route] * Math.abs(spare);
      if (squaredFromRest > slope * slope) slope = Math.sqrt(squaredFromRest);
      residuals.add(link, weight * spare, weight, -weight * byTo, -weight * slope);
    }
  }

  function findDrops(point: Float64Array): void {
    for (let place = 0; place < passive.length; place++) {
      const route = passive[place];
      const flow = point[junctions + route];
      let drop = 0;
      let slope = 0;
      for (let step = starts[route], last = starts[route + 1] - 1; step < last; step++) {
        drop += friction(resistances[step], flow + offsets[step]);
        slope += frictionSlope(resistances[step], flow + offsets[step], 0);
      }
      drops[route] = drop;
      slopes[route] = slope;
    }
  }

  function narrowRises(
    point: Float64Array,
    zoneOf: Int32Array,
    gains: Float64Array,
    least: Float64Array,
    most: Float64Array,
  ): void {
    for (let place = 0; place < piped.length; place++) {
      const route = piped[place];
      const start = from[route];
      const last = starts[route + 1] - 1;
      if (starts[route] + 1 === last) continue;
      let square = point[start];
      let low = -Infinity;
      let high = Infinity;
      for (let stop = starts[route] + 1; stop < last; stop++) {
        square -= friction(resistances[stop - 1], point[junctions + route] + offsets[stop - 1]);
        if (ranges[2 * stop] - square > low) low = ranges[2 * stop] - square;
        if (ranges[2 * stop + 1] - square < high) high = ranges[2 * stop + 1] - square;
      }
      least[zoneOf[start]] = Math.max(least[zoneOf[start]], low / gains[start]);
      most[zoneOf[start]] = Math.min(most[zoneOf[start]], (high - clearance / weights[route]) / gains[start]);
    }
  }

  function writeState(point: Float64Array): void {
    for (let place = 0; place < passive.length; place++) {
      const route = passive[place];
      const last = starts[route + 1] - 1;
      let square = point[from[route]];
      for (let step = starts[route]; step < last; step++) {
        const flow = point[junctions + route] + offsets[step];
        flows[arcs[step]] = signs[step] * flow;
        surplus[tails[step]] -= flow;
        surplus[heads[step]] += flow;
        square -= friction(resistances[step], flow);
        if (step + 1 < last) squares[clusterAt[step + 1]] = square * lifts[step + 1];
      }
    }
  }

  return { load, addResiduals, findDrops, narrowRises, writeState };
}
