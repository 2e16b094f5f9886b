import type { FlowEstimate } from "../hydraulics/estimate/flow-estimate.ts";
import type { Reach } from "../hydraulics/estimate/reach.ts";
import { specialise } from "../numerics/specialise.ts";
import { onceEach } from "../store/memo.ts";

/** A list of pressure limits. One that is owed holds only while some site carries load. */
export interface LimitTable {
  nodes: Int32Array;
  bars: Float64Array;
  isOwed: Int32Array;
}

/** For each pair: the bar to spare, and the places of its limits in their tables. */
interface Matches {
  margins: number[];
  minimumAt: number[];
  maximumAt: number[];
}

/** The walks over all limits behind `tightestPairs`, to be called in this order. */
interface LimitMatcher {
  /** With the shares of a cut, maxima count on one side of it and minima on the other. Without, all count. */
  takeSides(shares?: Float64Array, fromNear?: boolean): void;
  /** Gives each node's lowest maximum. */
  takeMaxima(maxima: LimitTable): Float64Array;
  match(minima: LimitTable, reach: Reach, fixedParts: Int32Array, ceiling: number): Matches;
}

export const matcherOf = onceEach(({ network }: FlowEstimate) => {
  const nodes = network.nodes.length;
  return specialise(matcherLoops, nodes, nodes);
});

function matcherLoops(nodes: number): LimitMatcher {
  const [maximaOnly, minimaOnly] = [1, 2];
  // By node: which limits alone count there, and its lowest maximum with the place of that in the table.
  const sides = new Uint8Array(nodes);
  const bars = new Float64Array(nodes);
  const lowest = new Int32Array(nodes);
  // By fixed part: the latest pair with a minimum there that owes nothing.
  const latest = new Int32Array(nodes);
  let taken: LimitTable;

  function takeSides(shares?: Float64Array, fromNear?: boolean): void {
    if (!shares) sides.fill(0);
    else
      for (let node = 0; node < nodes; node++) sides[node] = shares[node] > 0.5 === fromNear ? maximaOnly : minimaOnly;
  }

  function takeMaxima(maxima: LimitTable): Float64Array {
    taken = maxima;
    bars.fill(Infinity);
    lowest.fill(-1);
    for (let index = 0; index < maxima.nodes.length; index++) {
      const node = maxima.nodes[index];
      if (sides[node] === minimaOnly || maxima.bars[index] >= bars[node]) continue;
      bars[node] = maxima.bars[index];
      lowest[node] = index;
    }
    return bars;
  }

  function match(minima: LimitTable, { pressures, sources }: Reach, fixedParts: Int32Array, ceiling: number): Matches {
    const margins: number[] = [];
    const minimumAt: number[] = [];
    const maximumAt: number[] = [];
    latest.fill(-1);
    for (let index = 0; index < minima.nodes.length; index++) {
      const node = minima.nodes[index];
      if (sides[node] === maximaOnly) continue;
      const own = bars[node] < minima.bars[index] && bars[node] < pressures[node];
      const source = own ? node : sources[node];
      const margin = (own ? bars[node] : pressures[node]) - minima.bars[index];
      // An active element can hold the pressure down by itself, with no maximum behind it.
      if (!(margin < ceiling) || source < 0 || lowest[source] < 0) continue;
      if (!minima.isOwed[index] && !taken.isOwed[lowest[source]]) {
        const rival = latest[fixedParts[node]];
        const isAlike = rival >= 0 && fixedParts[taken.nodes[maximumAt[rival]]] === fixedParts[source];
        if (isAlike && margins[rival] <= margin) continue;
        latest[fixedParts[node]] = margins.length;
      }
      margins.push(margin);
      minimumAt.push(index);
      maximumAt.push(lowest[source]);
    }
    return { margins, minimumAt, maximumAt };
  }

  return { takeSides, takeMaxima, match };
}
