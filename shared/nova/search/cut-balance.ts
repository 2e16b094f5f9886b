import { Forest } from "../../graph/forest.ts";
import { boundAt } from "../core/bounds.ts";
import type { FlowSystem } from "../core/core.ts";
import { NO_LIMIT } from "../limits.ts";

/**
 * Bounds flows by the balance of whole regions. In a spanning forest of the links whose flows are least known, each
 * link closes a cut whose other links are the best known ones. So a link that closed valves make a bridge gets its flow.
 */
export class CutBalance {
  private readonly core: FlowSystem;
  private readonly forest: Forest;
  private readonly byWidth: Int32Array;
  private readonly widths: Float64Array;
  /** By junction: the least and the most that leaves its subtree for its parent. */
  private readonly least: Float64Array;
  private readonly most: Float64Array;
  private readonly inside: Uint8Array;

  constructor(core: FlowSystem) {
    this.core = core;
    this.forest = new Forest(core.junctions, core.links);
    this.byWidth = Int32Array.from(core.links.keys());
    this.widths = new Float64Array(core.links.length);
    this.least = new Float64Array(core.junctions);
    this.most = new Float64Array(core.junctions);
    this.inside = new Uint8Array(core.junctions);
  }

  restart(): void {
    this.byWidth.sort();
  }

  propagate(): boolean {
    const { forest, least, most } = this;
    const { bounds, junctions } = this.core;
    this.sortLinks();
    forest.grow(this.byWidth);
    this.sumSupplies();
    for (let index = 0; index < forest.chordCount; index++) this.addChord(forest.chords[index]);
    for (let junction = 0; junction < junctions; junction++) {
      if (forest.parent[junction] < 0) continue;
      const upward = forest.upward(junction);
      for (let side = 0; side < 2; side++) {
        const bound = boundAt(junctions + forest.parentLink[junction], upward > 0 ? side : 1 - side);
        const value = upward * (side === 0 ? least[junction] : most[junction]);
        if (!bounds.isWorthDeriving(bound, value)) continue;
        this.explain(junction, side);
        if (!bounds.derive(bound, value, NO_LIMIT)) return false;
      }
    }
    return true;
  }

  /** By insertion, since the order changes little from call to call. */
  private sortLinks(): void {
    const { byWidth, widths } = this;
    for (let link = 0; link < widths.length; link++) widths[link] = this.core.bounds.width(this.core.junctions + link);
    for (let index = 1; index < byWidth.length; index++) {
      const link = byWidth[index];
      let place = index;
      for (; place > 0 && widths[byWidth[place - 1]] < widths[link]; place--) byWidth[place] = byWidth[place - 1];
      byWidth[place] = link;
    }
  }

  private sumSupplies(): void {
    const { least, forest } = this;
    least.set(this.core.supply);
    for (let place = least.length - 1; place >= 0; place--) {
      const junction = forest.order[place];
      if (forest.parent[junction] >= 0) least[forest.parent[junction]] += least[junction];
    }
    this.most.set(least);
  }

  private addChord(link: number): void {
    const { least, most } = this;
    const { depth, parent } = this.forest;
    const { bounds, junctions } = this.core;
    const low = bounds.low(junctions + link);
    const high = bounds.high(junctions + link);
    for (let head = this.forest.to[link], tail = this.forest.from[link]; head !== tail; ) {
      if (depth[head] > depth[tail]) {
        least[head] += low;
        most[head] += high;
        head = parent[head];
      } else {
        least[tail] -= high;
        most[tail] -= low;
        tail = parent[tail];
      }
    }
  }

  private explain(top: number, side: number): void {
    const { forest } = this;
    const inside = forest.beyond(forest.parentLink[top], this.inside);
    for (let index = 0; index < forest.chordCount; index++) {
      const link = forest.chords[index];
      const leaves = inside[forest.from[link]];
      if (leaves !== inside[forest.to[link]])
        this.core.bounds.because(boundAt(this.core.junctions + link, side ^ leaves));
    }
  }
}
