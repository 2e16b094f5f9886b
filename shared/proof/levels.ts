import type { Limits } from "../proof-check/passive-laws.ts";
import { type Passage, Reach } from "../proof-check/reach.ts";
import type { Coupling } from "./couplings.ts";
import { LEVELS, TIGHTNESS } from "./tuning.ts";

/** The pressure at `to` is held down by that at `from`, in the same passive part. */
export type Leg = [from: number, to: number];

/**
 * With `sign` 1, the upper limits, lowered until every coupling holds: the highest pressures that the operator can
 * keep. With −1, the lower ones, raised. The work stops as soon as a junction is left no pressure.
 */
export class Levels {
  readonly reach: Reach;
  readonly limits: number[];
  /** The junctions whose other limit is broken, the worst first. */
  readonly broken: number[] = [];
  /** Whether only couplings that never settle break them. */
  readonly isRing: boolean;
  private readonly sign: 1 | -1;
  private readonly opposite: number[];
  /** By junction: the coupling that set its limit. */
  private readonly causes = new Map<number, Coupling>();
  /** By junction, in bar²: how far its limit moved last. */
  private readonly steps = new Map<number, number>();

  constructor(passage: Passage, couplings: Coupling[], { min, max }: Limits, sign: 1 | -1) {
    const { parts, partOf } = passage.circuit;
    this.sign = sign;
    this.limits = (sign > 0 ? max : min).slice();
    this.opposite = sign > 0 ? min : max;
    this.reach = new Reach(passage, sign);
    let moved = parts.map((part) => part[0]);
    const passOf = parts.map(() => -1);
    for (let pass = 0; moved.length > 0 && pass < LEVELS.passes; pass++) {
      for (const end of moved) {
        if (passOf[partOf[end]] === pass) continue;
        const part = parts[partOf[end]];
        passOf[partOf[end]] = pass;
        this.reach.spread(part, this.limits);
        for (let k = 0; k < part.length; k++) if (this.roomAt(part[k]) < -LEVELS.slack) this.broken.push(part[k]);
      }
      moved = [];
      if (this.broken.length === 0) for (const coupling of couplings) this.obey(coupling, moved);
    }
    this.broken.sort((a, b) => this.roomAt(a) - this.roomAt(b));
    this.isRing = moved.length > 0;
    this.broken.push(...moved);
  }

  /** What a broken junction lacks, in bar². In a ring of couplings that never settles, that is what each round loses. */
  lackAt(node: number): number | undefined {
    const room = this.roomAt(node);
    return room < 0 ? -room * (Math.abs(this.reach.pressureAt(node)) + this.opposite[node]) : this.steps.get(node);
  }

  /** For the highest pressures: the sum over the parts of their greatest ratio of a drop to the room that it leaves. */
  tightness(parts: number[][]): number {
    const { reach, limits, opposite } = this;
    let sum = 0;
    for (const part of parts) {
      let greatest = 0;
      for (const node of part) {
        const squared = reach.pressureAt(node) ** 2;
        const drop = limits[reach.sources[node]] ** 2 - squared;
        if (drop > 0) greatest = Math.max(greatest, drop / (squared - opposite[node] ** 2 + TIGHTNESS.least * drop));
      }
      sum += greatest;
    }
    return sum;
  }

  /** The drops that add up to a junction's level, and the elements between them. */
  chainTo(start: number): { legs: Leg[]; arcs: number[] } {
    const chain = { legs: [] as Leg[], arcs: [] as number[] };
    const seen = new Set<number>();
    for (let node: number | undefined = start; node !== undefined && !seen.has(node); ) {
      seen.add(node);
      const source: number = this.reach.sources[node];
      const cause = this.causes.get(source);
      if (source !== node) chain.legs.push(this.sign > 0 ? [source, node] : [node, source]);
      if (cause) chain.arcs.push(cause.arc);
      node = cause && (this.sign > 0 ? cause.other : cause.capped);
    }
    return chain;
  }

  private roomAt(node: number): number {
    return this.sign * (this.reach.pressureAt(node) - this.opposite[node]);
  }

  /** Lists the junction whose limit it moves. */
  private obey(coupling: Coupling, moved: number[]): void {
    const { sign, limits, reach } = this;
    const node = sign > 0 ? coupling.capped : coupling.other;
    const limit =
      sign > 0 ? coupling.cap(reach.pressureAt(coupling.other)) : coupling.floor(reach.pressureAt(coupling.capped));
    if (!(sign * (limits[node] - limit) > LEVELS.slack)) return;
    this.steps.set(node, Math.abs(limits[node] ** 2 - limit ** 2));
    limits[node] = limit;
    this.causes.set(node, coupling);
    moved.push(node);
  }
}
