import type { Noticeboard } from "../../store/noticeboard.ts";
import { ACTIVE } from "../arc-rules.ts";
import type { Core } from "../core/core.ts";
import type { Accept } from "../descent/local-search.ts";
import type { NormalEquations } from "../descent/normal-equations.ts";
import type { Effort } from "../effort.ts";
import { CACHES, MULTISTART, ROUTINE } from "../tuning.ts";
import { Casebook } from "./casebook.ts";
import { Routine, type Setting } from "./routine.ts";
import { Workshop } from "./workshop.ts";

/** A state that carried an earlier nomination. */
interface Precedent extends Setting {
  /** Of its loads, as the casebook keeps them. */
  fingerprint: Float32Array;
  /** Which stations run, and how many. */
  kind: string;
  running: number;
  /** Made when it is first run. */
  routine: Routine | undefined;
}

const TOPIC = "precedents";

/** The states of earlier nominations. They only ever serve as starts. */
export class Precedents {
  private readonly core: Core;
  private readonly equations: NormalEquations;
  private readonly effort: Effort;
  private readonly casebook: Casebook;
  private readonly board: Noticeboard<Precedent> | undefined;
  private workshop: Workshop | undefined;
  /** By slot, as are the next three. */
  private readonly kept: Precedent[] = [];
  /** The share of its latest runs in which its routine has served. */
  private readonly merits = new Float64Array(CACHES.mostStates);
  /** The nomination that it last served. */
  private readonly served = new Float64Array(CACHES.mostStates);
  /** The lower, the sooner it is tried on the present loads. */
  private readonly ranks = new Float64Array(CACHES.mostStates);
  private nominations = 0;
  /** The slot that served last. */
  private latest = -1;

  /** Those that share a `board` must have equal cores. A core that is quickly searched has no use for it. */
  constructor(core: Core, equations: NormalEquations, effort: Effort, board?: Noticeboard) {
    this.board = core.links.length >= ROUTINE.leastSharedLinks ? (board as Noticeboard<Precedent>) : undefined;
    this.core = core;
    this.equations = equations;
    this.effort = effort;
    this.casebook = new Casebook(core.supply);
  }

  /** A point that carries the core's present loads, with the switches as they are chosen. */
  add(point: Float64Array): void {
    const { switches } = this.core;
    const running = switches.filter(
      ({ compression, regimes, chosen }) => compression && regimes[chosen].mode === ACTIVE,
    );
    const precedent: Precedent = {
      point: point.slice(),
      regimes: new Int8Array(switches.map(({ chosen }) => chosen)),
      directions: new Int8Array(switches.map(({ direction }) => direction)),
      fingerprint: this.casebook.fingerprint(),
      kind: `${running.map(({ flow }) => flow)}`,
      running: running.length,
      routine: undefined,
    };
    this.board?.post(TOPIC, precedent);
    this.keep(precedent);
  }

  private keep(precedent: Precedent): void {
    const slot = this.kept.length < CACHES.mostStates ? this.kept.length : placeOfLeast(this.served, CACHES.mostStates);
    this.kept[slot] = precedent;
    this.merits[slot] = ROUTINE.firstMerit;
    this.served[slot] = this.nominations;
    this.casebook.open(slot, precedent.fingerprint);
  }

  /** Unless a routine is accepted, gives the points to descend from, the most promising first. */
  tryRoutines(accept: Accept): "accepted" | Float64Array[] {
    const { kept, merits, ranks, casebook, latest } = this;
    this.nominations++;
    const routed: number[] = [];
    const isReliable = latest >= 0 && merits[latest] > ROUTINE.reliableMerit;
    if (isReliable && this.carries(latest, accept, routed)) return "accepted";
    for (const precedent of this.board?.take(TOPIC) ?? []) this.keep(precedent);
    if (kept.length === 0) return [];
    casebook.measure();
    for (let slot = 0; slot < kept.length; slot++) ranks[slot] = casebook.distances[slot] / merits[slot];
    if (isReliable) ranks[latest] = Infinity;
    for (let tried = 0; tried < ROUTINE.mostTried; tried++) {
      const slot = this.takeBestRanked();
      if (slot < 0) break;
      if (!this.carries(slot, accept, routed)) continue;
      casebook.note(slot);
      return "accepted";
    }
    return this.starts(routed).map((slot) => kept[slot].point);
  }

  /** The slot of the lowest rank, which then has none, or −1. */
  private takeBestRanked(): number {
    const slot = placeOfLeast(this.ranks, this.kept.length);
    if (slot >= 0) this.ranks[slot] = Infinity;
    return slot;
  }

  /** Runs the network on the present loads as the precedent did. If only the pressures fail, it joins the `routed`. */
  private carries(slot: number, accept: Accept, routed: number[]): boolean {
    const precedent = this.kept[slot];
    this.workshop ??= new Workshop(this.core, this.equations, this.effort);
    precedent.routine ??= new Routine(this.workshop, precedent);
    const ending = precedent.routine.run();
    const merit = this.merits[slot] + ROUTINE.learning * (Number(ending === "carried") - this.merits[slot]);
    this.merits[slot] = Math.max(merit, ROUTINE.leastMerit);
    if (ending === "routed") routed.push(slot);
    if (!(ending === "carried" && accept(this.workshop.point))) return false;
    this.served[slot] = this.nominations;
    this.latest = slot;
    return true;
  }

  /**
   * A descent seldom starts or stops a station, so the nearest of each kind come before the second of any. The fewer
   * stations run, the earlier: machines have a narrow range, so a state without them makes a routine that serves widely.
   */
  private starts(routed: number[]): number[] {
    const { kept, ranks } = this;
    const { ownDistances } = this.casebook;
    const nearestOf = new Map<string, number>();
    for (let slot = 0; slot < kept.length; slot++) {
      const rival = nearestOf.get(kept[slot].kind);
      if (rival === undefined || ownDistances[slot] < ownDistances[rival]) nearestOf.set(kept[slot].kind, slot);
    }
    const bySimplicity = (a: number, b: number): number =>
      kept[a].running - kept[b].running || ownDistances[a] - ownDistances[b];
    const starts = [...nearestOf.values()].sort((a, b) => ownDistances[a] - ownDistances[b]);
    ranks.set(ownDistances);
    for (const slot of starts) ranks[slot] = Infinity;
    while (starts.length < MULTISTART.lateStarts) {
      const slot = this.takeBestRanked();
      if (slot < 0) break;
      starts.push(slot);
    }
    starts.length = Math.min(starts.length, MULTISTART.lateStarts);
    const [best] = routed.sort(bySimplicity);
    const simplest = starts.toSorted(bySimplicity)[0];
    const leaders =
      best === undefined ? [simplest] : kept[simplest].running < kept[best].running ? [simplest, best] : [best];
    return [...new Set([...leaders, ...starts])];
  }
}

/** Among the first `count` values, or −1 if none is finite. */
function placeOfLeast(values: Float64Array, count: number): number {
  let place = -1;
  for (let next = 0, least = Infinity; next < count; next++) {
    if (!(values[next] < least)) continue;
    place = next;
    least = values[next];
  }
  return place;
}
