import type { Cell } from "../proof-check/cell.ts";
import type { Rule } from "../proof-check/claim.ts";
import { type Form, valueAt } from "../proof-check/form.ts";
import type { Flaw, Proof } from "../proof-check/proof.ts";
import { cellsWorth } from "./budget.ts";
import { type Cut, carve, cutAt, cutAtLimit, halve, tighteningCut, totalWeight, widestCut } from "./choose-cut.ts";
import type { Dividing, Halt, Terms } from "./dividing.ts";
import type { Operation, Start } from "./operation.ts";
import type { Playbook } from "./playbook.ts";
import { Outline, Probe } from "./probe.ts";
import type { Looseness, Setback } from "./setback.ts";
import { simplexWork } from "./simplex.ts";
import { DIVISION, TIGHTNESS } from "./tuning.ts";

/** What a cell takes over from the one that it was cut from. */
export interface Heritage {
  operation?: Operation;
  /** The cuts since a setting was last found where one was sought. */
  blindCuts: number;
  start: Start;
  /** The cuts that served only to sharpen bounds, and the settings that were given up for needing too many. */
  tightenings: number;
  dropped: Operation[];
  probes: Probe[];
  depth: number;
  /** How many of the retreats its rows include. */
  retreats: number;
  flaw: Flaw;
  /** The setbacks of the cells that hold this one, the latest first. */
  setbacks: { operation: Operation; limit: string; lack: number | undefined; depth: number }[];
}

/** How to go on with a cell that one policy does not carry. */
export type Step =
  { kind: "cases"; either: number } | { kind: "cut"; cut: Cut; above?: Operation; hard?: Halt; loose?: Looseness[] };

/** The work on one cell: it tries settings, and leaves what it learns in the heritage. */
export class Visit {
  private readonly playbook: Playbook;
  private readonly terms: Terms;
  private readonly cell: Cell;
  private readonly heritage: Heritage;
  private readonly tried = new Set<Operation>();
  private wall: { operation: Operation; step: Step } | undefined;
  private ownOutline: Outline | undefined;
  private ownCentre: Probe | undefined;

  constructor(playbook: Playbook, terms: Terms, cell: Cell, heritage: Heritage) {
    this.playbook = playbook;
    this.terms = terms;
    this.cell = cell;
    this.heritage = heritage;
  }

  private get outline(): Outline {
    this.ownOutline ??= new Outline(this.cell);
    return this.ownOutline;
  }

  private get centre(): Probe {
    this.ownCentre ??= this.outline.probe(this.outline.centre, 0);
    return this.ownCentre;
  }

  *run(): Dividing<Extract<Proof, { kind: "policy" }> | Step | Halt | { kind: "trim"; rule: Rule }> {
    const { playbook, cell, heritage, tried } = this;
    if (!heritage.operation) {
      const heavy = this.outline.heavy();
      const first = yield* this.operationAt(heavy, this.outline.probe(heavy, DIVISION.pulls[0]));
      if ("kind" in first) return first;
      heritage.operation = first;
    }
    for (let { operation } = heritage; ; ) {
      tried.add(operation);
      const before = simplexWork();
      const result = operation.tryOn(cell, heritage.start);
      playbook.effort.cells += cellsWorth(cell.space.claim, simplexWork() - before);
      if (!("limit" in result)) {
        playbook.credit(operation);
        return { kind: "policy", policy: result.policy };
      }
      heritage.flaw = result;
      const { strain, lack } = result;
      this.blame(operation, result);
      const rule = strain && lack && !result.isRing && this.terms.trim?.(cell, strain, lack);
      if (rule) return { kind: "trim", rule };
      const peak = strain ? this.outline.peak(strain) : this.outline.centre;
      if (heritage.depth >= DIVISION.depth || this.terms.isSpent(playbook.effort)) return this.halt(peak, strain);
      const probe = this.outline.probe(peak, DIVISION.pulls[0]);
      const next = playbook.holds(operation, probe)
        ? this.afterWeakBounds(operation, result, probe, peak)
        : yield* this.afterFailure(operation, result, probe, peak);
      if ("kind" in next) return next.kind === "cut" ? this.atWallOr(next, operation) : next;
      if (next !== operation) {
        next.join(operation.joined);
        [heritage.operation, heritage.start, heritage.tightenings] = [next, [], 0];
      }
      operation = next;
    }
  }

  /** A setting that fails again as it did before the last cuts is a poor choice anywhere. */
  private blame(operation: Operation, { limit, lack, isRing, excess }: Setback): void {
    const { heritage } = this;
    const { depth } = heritage;
    const last = heritage.setbacks.find((own) => own.operation === operation && own.limit === limit);
    const isStalled = last && last.depth < depth && !(lack && last.lack && lack < TIGHTNESS.stalledShare * last.lack);
    operation.burden += isRing ? TIGHTNESS.ring : isStalled ? TIGHTNESS.stall : excess ? 0 : TIGHTNESS.setback;
    heritage.setbacks = [{ operation, limit, lack, depth }, ...heritage.setbacks];
  }

  /** A cut at a linear limit wastes nothing. So it is the one to make if the settings tried since were no better. */
  private atWallOr(step: Step, last: Operation): Step {
    const { wall, heritage } = this;
    if (!wall || wall.operation === last) return step;
    [heritage.operation, heritage.start] = [wall.operation, []];
    return wall.step;
  }

  /** The setting holds where it is strained most. Gives the one to try next, or how to divide the cell. */
  private afterWeakBounds(
    operation: Operation,
    setback: Setback,
    probe: Probe,
    peak: number[],
  ): Operation | Step | Halt {
    const { playbook, cell, heritage, tried } = this;
    const { strain, lack } = setback;
    if (operation.join(setback.pipes ?? [])) return operation;
    const rival = this.rivalOf(operation, setback, probe);
    if (rival && !tried.has(rival) && tried.size <= DIVISION.rivalsACell && this.servesAll(rival)) {
      heritage.dropped = [...heritage.dropped, operation];
      return rival;
    }
    const isFarBetter =
      rival && TIGHTNESS.carve * playbook.tightness(rival, probe) < playbook.tightness(operation, probe);
    const cut = isFarBetter && carve(cell, setback);
    if (cut) {
      this.remember(rival, probe);
      return { kind: "cut", cut, above: rival };
    }
    heritage.tightenings++;
    const step = this.handOver(operation, setback, probe, peak) ?? this.tighten(setback, peak);
    return step.kind === "cut" && lack ? { ...step, hard: { ...this.halt(peak, strain), relief: lack } } : step;
  }

  /** The same where the setting fails at the probe. */
  private *afterFailure(
    operation: Operation,
    setback: Setback,
    probe: Probe,
    peak: number[],
  ): Dividing<Operation | Step | Halt> {
    const { playbook, cell, heritage, tried } = this;
    const { strain, excess } = setback;
    const cut = excess ? cutAtLimit(cell, excess) : carve(cell, setback);
    const wall = cut && excess;
    operation.join(setback.pipes ?? []);
    // A setting for the bulk of the cell is worth more than one for its hardest corner.
    const other = playbook.holds(operation, this.centre)
      ? yield* this.operationAt(peak, probe, setback, wall)
      : yield* this.operationAt(this.outline.centre, this.centre, setback, wall);
    if ("kind" in other) {
      if (other.kind !== "halt") return other;
      const isOver = other.refuted || ++heritage.blindCuts > DIVISION.blindCuts;
      const blind = isOver ? undefined : (cut ?? (strain && halve(cell, strain)));
      return blind ? { kind: "cut", cut: blind } : this.explained(other, operation);
    }
    const step = cut && { kind: "cut" as const, cut, above: other };
    const isNoWorse = !wall || other.narrowness <= operation.narrowness + TIGHTNESS.wallLeeway;
    if (step && wall && !(this.wall && this.wall.operation.narrowness < operation.narrowness))
      this.wall = { operation, step };
    const mayDo = !cut || (isNoWorse && this.servesAll(other));
    if (mayDo && !tried.has(other) && tried.size < DIVISION.settingsACell) return other;
    return step ?? this.tighten(setback, peak, other);
  }

  private servesAll(operation: Operation): boolean {
    return [this.centre, ...this.heritage.probes].every((probe) => this.playbook.holds(operation, probe));
  }

  /** A setting with more room at the probe. One that holds with nothing to spare would be cut for ever. */
  private rivalOf(operation: Operation, setback: Setback, probe: Probe): Operation | undefined {
    const { playbook, heritage } = this;
    const burden = TIGHTNESS.cut * heritage.tightenings + (setback.lack === undefined ? TIGHTNESS.loop : 0);
    const most = playbook.tightness(operation, probe) + burden - TIGHTNESS.takeOver;
    if (most < TIGHTNESS.ample) return undefined;
    const candidates = [
      ...playbook.rebalanced(operation, setback),
      ...playbook.recalled,
      ...playbook.neighboursOf(operation, setback),
    ].filter((own) => own !== operation && !heritage.dropped.includes(own));
    return playbook.recall(probe, [this.centre, ...heritage.probes], candidates, most);
  }

  /**
   * Bounds take ever more cells as they near the edge of what a setting can carry. So after some cuts in vain, the most
   * strained part goes to a setting that has pressure to spare there.
   */
  private handOver(operation: Operation, setback: Setback, probe: Probe, peak: number[]): Step | undefined {
    const { playbook, heritage, cell } = this;
    const { strain, lack, junction } = setback;
    const isDue = heritage.tightenings >= DIVISION.handOverAfter && heritage.tightenings % DIVISION.tightenings === 0;
    const cut = isDue && strain && lack && junction !== undefined && carve(cell, setback);
    if (!cut) return undefined;
    const [node] = setback.nodes;
    const looseness = totalWeight(cell, setback.looseness(peak));
    const min = Math.sqrt(cell.space.claim.network.nodes[node].pressureMin ** 2 + looseness);
    const roomy = new Probe(cell.space, probe.point, { node, min, max: Infinity });
    if (playbook.holds(operation, roomy)) return undefined;
    let above = playbook.recall(roomy, heritage.probes, [
      ...playbook.recalled,
      ...playbook.neighboursOf(operation, setback),
    ]);
    const advice = above ? undefined : playbook.ask(roomy);
    if (advice?.verdict === "feasible") above = this.adopt(advice.operations, roomy);
    if (!above || !playbook.holds(above, roomy)) return undefined;
    this.remember(above, roomy);
    heritage.tightenings = 0;
    return { kind: "cut", cut, above };
  }

  /** For a setting that holds where it is strained most, so that only its bounds are too weak. */
  private tighten(setback: Setback, peak: number[] | undefined, above?: Operation): Step | Halt {
    const { cell, outline } = this;
    const { lack } = setback;
    const loose = setback.looseness(peak);
    // Halving quantities that account for next to none of the lack would go on to no end.
    const looseness = totalWeight(cell, loose);
    const isUnexplained = lack !== undefined && looseness < DIVISION.leastExplained * lack;
    const cut =
      (isUnexplained ? widestCut(cell) : undefined) ??
      tighteningCut(cell, outline, loose) ??
      (setback.excess && cutAt(cell, setback.excess, 0)) ??
      (setback.strain && halve(cell, setback.strain)) ??
      widestCut(cell);
    if (cut) return { kind: "cut", cut, above, loose };
    const either = this.centre.brokenRule();
    return either >= 0 ? { kind: "cases", either } : this.halt(peak, setback.strain);
  }

  /** A setting that holds at a point or as near to it as can be, and at as many of the cell's probes as any. */
  private *operationAt(
    point: number[],
    nearest: Probe,
    setback?: Setback,
    wall?: Form,
  ): Dividing<Operation | Step | Halt> {
    const { playbook, heritage, outline } = this;
    const strain = setback?.strain;
    if (!heritage.probes.includes(this.centre)) heritage.probes = [this.centre, ...heritage.probes];
    const others = heritage.probes.filter((probe) => !wall || valueAt(wall, probe.point) > 0);
    for (const pull of nearest === this.centre ? [0] : DIVISION.pulls) {
      const probe = pull <= DIVISION.pulls[0] ? nearest : outline.probe(point, pull);
      const either = probe.brokenRule();
      let operation = playbook.recall(probe, others);
      const servesAll = (own: Operation): boolean => others.every((other) => playbook.holds(own, other));
      const isGood = operation && operation.narrowness <= (heritage.operation?.narrowness ?? 0) && servesAll(operation);
      if (setback && heritage.operation && !isGood) {
        const neighbours = playbook.neighboursOf(heritage.operation, setback);
        operation = playbook.recall(probe, others, operation ? [operation, ...neighbours] : neighbours);
      }
      if (either >= 0 && !(operation && this.servesAll(operation))) return { kind: "cases", either };
      if (!operation) {
        const nominations = playbook.nominationsOf(probe);
        if (nominations.length === 1) yield nominations[0];
        const advice = playbook.ask(probe);
        if (advice.verdict === "infeasible") {
          return { kind: "halt", flaw: advice.conflict, cell: this.cell, probe, strain, refuted: advice.nomination };
        }
        if (advice.verdict === "unknown") break;
        operation = this.adopt(advice.operations, probe);
      } else if (operation.burden > TIGHTNESS.askAbove * (1 + operation.asked)) {
        operation.asked++;
        const advice = playbook.ask(probe);
        const fresh = advice.verdict === "feasible" ? this.adopt(advice.operations, probe) : operation;
        if (playbook.tightness(fresh, probe) < playbook.tightness(operation, probe)) operation = fresh;
      }
      if (!playbook.holds(operation, probe)) continue;
      heritage.blindCuts = 0;
      this.remember(operation, probe);
      return operation;
    }
    return this.halt(point, strain);
  }

  /** The best of NoVa's suggestions for a probe, brought as near to the cell's present setting as can be. */
  private adopt(suggestions: Operation[], probe: Probe): Operation {
    const { playbook, heritage } = this;
    const suggested = playbook.recall(probe, heritage.probes, suggestions) ?? suggestions[0];
    return playbook.revise(playbook.mended(suggested, probe), probe, heritage.operation);
  }

  private remember(operation: Operation, probe: Probe): void {
    this.playbook.prefer(operation);
    this.heritage.probes = [probe, ...this.heritage.probes.slice(0, DIVISION.probesKept)];
  }

  /** What strains a setting at the halt's own point, which need not be what strains it most in the cell. */
  private explained(halt: Halt, operation: Operation): Halt {
    if (!this.terms.retreat) return halt;
    const near = operation.tryOn(halt.probe.surroundings(this.cell));
    if (!("limit" in near && near.strain)) return halt;
    const relief = near.excess ? valueAt(near.excess, halt.probe.point) : near.lack;
    return { ...halt, strain: near.strain, relief };
  }

  private halt(point: number[] | undefined, strain: Form | undefined): Halt {
    const { outline, cell, heritage } = this;
    const probe = outline.probe(point ?? outline.centre, DIVISION.pulls[0]);
    return { kind: "halt", flaw: heritage.flaw, cell, probe, strain };
  }
}
