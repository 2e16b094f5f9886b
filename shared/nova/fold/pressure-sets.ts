import type { Network } from "../../network/network.ts";
import type { Nomination } from "../../network/nomination.ts";
import { limitOf, NODE_MAX, NODE_MIN } from "../limits.ts";
import { PRESSURE_MARGIN } from "../margins.ts";
import type { StaleNodes } from "./stale-nodes.ts";
import type { Span } from "./transfer.ts";

/** Pressures that a node cannot have: all above `from` and below `to`. */
export interface Gap {
  from: number;
  to: number;
  /** The maximum that ends the pressures below the gap, and the minimum that starts those above it. */
  fromLimit: number;
  toLimit: number;
}

/**
 * The pressures that each node can still have: an interval, now and then with gaps. A gap comes from a control valve
 * that suits low pressures in bypass and high ones when active, and none between.
 */
export class PressureSets {
  readonly low: Float64Array;
  readonly high: Float64Array;
  readonly lowLimit: Int32Array;
  readonly highLimit: Int32Array;
  /** In rising order, apart from each other, and inside the node's interval. */
  readonly gaps: (Gap[] | undefined)[];
  private readonly ownLow: Float64Array;
  private readonly ownHigh: Float64Array;
  /** A node whose own limits contradict, or −1. */
  private readonly ownContradiction: number;
  /** The nodes that have ever had a gap, in rising order. */
  private readonly touched: number[] = [];

  constructor({ nodes }: Network) {
    this.ownLow = Float64Array.from(nodes, (node) => Math.max(0, node.pressureMin - PRESSURE_MARGIN));
    this.ownHigh = Float64Array.from(nodes, (node) => node.pressureMax + PRESSURE_MARGIN);
    this.low = this.ownLow.slice();
    this.high = this.ownHigh.slice();
    this.lowLimit = new Int32Array(nodes.length);
    this.highLimit = new Int32Array(nodes.length);
    this.gaps = nodes.map(() => undefined);
    this.ownContradiction = this.ownLow.findIndex((low, node) => low > this.ownHigh[node]);
  }

  /** Starts the stale nodes from their own limits and the nomination's. Returns the first where they contradict, or −1. */
  reset(nomination: Nomination, stale: StaleNodes): number {
    const { low, high, lowLimit, highLimit, ownLow, ownHigh } = this;
    for (let place = 0; place < stale.count; place++) {
      const node = stale.nodes[place];
      low[node] = ownLow[node];
      high[node] = ownHigh[node];
      lowLimit[node] = limitOf(NODE_MIN, node);
      highLimit[node] = limitOf(NODE_MAX, node);
    }
    for (const node of this.touched) if (stale.marks[node]) this.gaps[node] = undefined;
    let contradicted = this.ownContradiction;
    for (const { node, min, max } of nomination.pressureBounds) {
      if (!stale.marks[node]) continue;
      low[node] = Math.max(low[node], min - PRESSURE_MARGIN);
      high[node] = Math.min(high[node], max + PRESSURE_MARGIN);
      if (low[node] > high[node] && (contradicted < 0 || node < contradicted)) contradicted = node;
    }
    return contradicted;
  }

  /** The nodes that have gaps. */
  gapped(): number[] {
    return this.touched.filter((node) => this.gaps[node]);
  }

  /** The intervals between the node's gaps, in rising order. */
  pieces(node: number): Span[] {
    const pieces = [spanAt(this, node)];
    const gaps = this.gaps[node];
    if (!gaps) return pieces;
    for (const { from, to, fromLimit, toLimit } of gaps) {
      const top = pieces.pop() as Span;
      pieces.push({ ...top, high: from, highLimit: fromLimit }, { ...top, low: to, lowLimit: toLimit });
    }
    return pieces;
  }

  private raiseLow(node: number, low: number, limit: number): void {
    if (!(low > this.low[node])) return;
    this.low[node] = low;
    this.lowLimit[node] = limit;
  }

  private lowerHigh(node: number, high: number, limit: number): void {
    if (!(high < this.high[node])) return;
    this.high[node] = high;
    this.highLimit[node] = limit;
  }

  /** Keeps only what lies in `span`. Returns whether anything is left. */
  narrow(node: number, span: Span): boolean {
    this.raiseLow(node, span.low, span.lowLimit);
    this.lowerHigh(node, span.high, span.highLimit);
    if (this.gaps[node]) this.settleGaps(node);
    return this.low[node] <= this.high[node];
  }

  /** Keeps only what lies in one of the spans, which it uses up. Returns whether anything is left. */
  narrowToUnion(node: number, spans: Span[]): boolean {
    sortByLow(spans);
    const hull = spans[0];
    for (let index = 1; index < spans.length; index++) {
      const next = spans[index];
      if (next.low > hull.high && next.low > this.low[node] && hull.high < this.high[node]) {
        const gap = { from: hull.high, to: next.low, fromLimit: hull.highLimit, toLimit: next.lowLimit };
        this.gaps[node] = [...(this.gaps[node] ?? []), gap];
        if (!this.touched.includes(node)) {
          this.touched.push(node);
          this.touched.sort((a, b) => a - b);
        }
      }
      if (next.high > hull.high) {
        hull.high = next.high;
        hull.highLimit = next.highLimit;
      }
    }
    return this.narrow(node, hull);
  }

  /** Joins gaps that overlap, and moves the ends of the interval out of them. */
  private settleGaps(node: number): void {
    const kept: Gap[] = [];
    for (const gap of (this.gaps[node] as Gap[]).sort((a, b) => a.from - b.from)) {
      const last = kept.at(-1);
      if (gap.to <= this.low[node] || gap.from >= this.high[node]) continue;
      if (gap.from < this.low[node]) {
        this.low[node] = gap.to;
        this.lowLimit[node] = gap.toLimit;
      } else if (!last || gap.from >= last.to) kept.push(gap);
      else if (gap.to > last.to) Object.assign(last, { to: gap.to, toLimit: gap.toLimit });
    }
    const top = kept.at(-1);
    if (top && top.to > this.high[node]) {
      this.high[node] = top.from;
      this.highLimit[node] = top.fromLimit;
      kept.pop();
    }
    this.gaps[node] = kept.length > 0 ? kept : undefined;
  }
}

/** By insertion: there are seldom more than two, for which the built-in sort is slow. */
function sortByLow(spans: Span[]): void {
  for (let index = 1; index < spans.length; index++) {
    const span = spans[index];
    let place = index;
    for (; place > 0 && spans[place - 1].low > span.low; place--) spans[place] = spans[place - 1];
    spans[place] = span;
  }
}

export function spanAt(sets: Record<keyof Span, ArrayLike<number>>, at: number): Span {
  return { low: sets.low[at], high: sets.high[at], lowLimit: sets.lowLimit[at], highLimit: sets.highLimit[at] };
}
