import { boundAt, oppositeOf, variableOf } from "../core/bounds.ts";
import type { FlowSystem } from "../core/core.ts";
import type { Ends } from "../core/link.ts";
import { NO_LIMIT } from "../limits.ts";
import { CutBalance } from "./cut-balance.ts";
import type { Nogoods } from "./nogoods.ts";

/** Applies nogoods, the links' laws and the balances to the bounds until none of them gains any more. */
export class Propagation {
  private readonly core: FlowSystem;
  private readonly nogoods: Nogoods;
  private readonly cutBalance: CutBalance;
  /** By variable, the tasks that read it. Task j is junction j's balance, and the others are the links by flow. */
  private readonly readers: number[][];
  private readonly queue: Int32Array;
  private readonly queued: Uint8Array;
  private queueStart = 0;
  private queueLength = 0;
  /** The first entry of the trail that has not been looked at. */
  private head = 0;
  private flowsChanged = false;

  constructor(core: FlowSystem, nogoods: Nogoods) {
    this.core = core;
    this.nogoods = nogoods;
    this.cutBalance = new CutBalance(core);
    this.queue = new Int32Array(core.reals);
    this.queued = new Uint8Array(core.reals);
    this.readers = Array.from({ length: core.bounds.variables }, () => []);
    for (const { from, to, flow } of core.links) {
      this.readers[from].push(flow);
      this.readers[to].push(flow);
      this.readers[flow].push(flow, from, to);
    }
    for (const link of core.switches) {
      for (const index of link.regimes.keys()) this.readers[link.firstFlag + index].push(link.flow);
    }
  }

  restart(): void {
    this.rewind(0);
    this.cutBalance.restart();
  }

  /** To be called whenever the trail has been cut back to `size` entries. */
  rewind(size: number): void {
    this.head = Math.min(this.head, size);
    this.queueLength = 0;
    this.queued.fill(0);
  }

  /** False on a conflict. */
  run(): boolean {
    const { bounds, links, junctions } = this.core;
    // The balance of regions comes first, as it settles in one sweep what the junctions would pass on one by one.
    let regionsFirst = true;
    for (;;) {
      while (this.head < bounds.size) if (!this.wake(bounds.entryBound[this.head++])) return false;
      if (this.flowsChanged && (regionsFirst || this.queueLength === 0)) {
        regionsFirst = this.flowsChanged = false;
        if (!this.cutBalance.propagate()) return false;
        continue;
      }
      if (this.queueLength === 0) return true;
      const task = this.queue[this.queueStart];
      this.queueStart = (this.queueStart + 1) % this.queue.length;
      this.queueLength--;
      this.queued[task] = 0;
      if (!(task < junctions ? this.balance(task) : links[task - junctions].propagate(bounds))) return false;
    }
  }

  private wake(bound: number): boolean {
    const variable = variableOf(bound);
    const readers = this.readers[variable];
    if (variable >= this.core.junctions && variable < this.core.reals) this.flowsChanged = true;
    for (let index = 0; index < readers.length; index++) {
      const task = readers[index];
      if (this.queued[task]) continue;
      this.queued[task] = 1;
      this.queue[(this.queueStart + this.queueLength++) % this.queue.length] = task;
    }
    return this.nogoods.propagate(bound);
  }

  /** What leaves by one link is at most the supply less the least that leaves by the others, and the mirror image. */
  private balance(junction: number): boolean {
    const { bounds, supply } = this.core;
    const links = this.core.linksAt[junction];
    for (let side = 0; side < 2; side++) {
      let room = supply[junction];
      for (const link of links) {
        const flow = bounds.intervals[outflowBound(link, junction, side)];
        room -= link.from === junction ? flow : -flow;
      }
      for (const link of links) {
        const own = outflowBound(link, junction, side);
        const value = bounds.intervals[own] + (link.from === junction ? room : -room);
        if (!bounds.isWorthDeriving(oppositeOf(own), value)) continue;
        for (const other of links) if (other !== link) bounds.because(outflowBound(other, junction, side));
        if (!bounds.derive(oppositeOf(own), value, NO_LIMIT)) return false;
      }
    }
    return true;
  }
}

/** The bound on a link's flow that gives the least (side 0) or the most that leaves the junction by it. */
function outflowBound(link: Ends, junction: number, side: number): number {
  return boundAt(link.flow, link.from === junction ? side : 1 - side);
}
