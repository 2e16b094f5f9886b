import type { Cell } from "../proof-check/cell.ts";
import type { Rule } from "../proof-check/claim.ts";
import { valueAt } from "../proof-check/form.ts";
import type { Proof } from "../proof-check/proof.ts";
import { cellsWorth } from "./budget.ts";
import { carve, cutAt, cutAtLimit, halve, tighteningCut, totalWeight, widestCut } from "./choose-cut.ts";
import type { Dividing, Halt, Terms } from "./dividing.ts";
import type { Heritage, Step } from "./heritage.ts";
import type { Operation } from "./operation.ts";
import type { Playbook } from "./playbook.ts";
import { Probe } from "./probe.ts";
import { Scout } from "./scout.ts";
import type { Setback } from "./setback.ts";
import { simplexWork } from "./simplex.ts";
import { BURDEN, DIVISION, NARROWNESS, TIGHTNESS } from "./tuning.ts";

/** The work on one cell: it tries settings, and leaves what it learns in the heritage. */
export class Visit {
  private readonly playbook: Playbook;
  private readonly terms: Terms;
  private readonly cell: Cell;
  private readonly heritage: Heritage;
  private readonly scout: Scout;
  private readonly tried = new Set<Operation>();
  /** The simplest setting so far that failed only beyond a linear limit, and the cut there. */
  private wall: { operation: Operation; step: Step } | undefined;

  constructor(playbook: Playbook, terms: Terms, cell: Cell, heritage: Heritage) {
    this.playbook = playbook;
    this.terms = terms;
    this.cell = cell;
    this.heritage = heritage;
    this.scout = new Scout(playbook, cell, heritage);
  }

  *run(): Dividing<Extract<Proof, { kind: "policy" }> | Step | Halt | { kind: "trim"; rule: Rule }> {
    const { playbook, cell, heritage, tried } = this;
    if (!heritage.operation) {
      const first = yield* this.scout.first();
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
      const peak = strain ? this.scout.outline.peak(strain) : this.scout.outline.centre;
      if (heritage.depth >= DIVISION.depth || this.terms.isSpent(playbook.effort)) return this.scout.halt(peak, strain);
      const probe = this.scout.outline.probe(peak, DIVISION.pulls[0]);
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
    const isStalled = last && last.depth < depth && !(lack && last.lack && lack < BURDEN.stalledShare * last.lack);
    operation.burden += isRing ? BURDEN.ring : isStalled ? BURDEN.stall : excess ? 0 : BURDEN.setback;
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
    const rival = this.scout.rivalOf(operation, setback, probe);
    if (rival && !tried.has(rival) && tried.size <= DIVISION.rivalsACell && this.scout.servesAll(rival)) {
      heritage.dropped = [...heritage.dropped, operation];
      return rival;
    }
    const isFarBetter =
      rival && TIGHTNESS.carve * playbook.tightness(rival, probe) < playbook.tightness(operation, probe);
    const cut = isFarBetter && carve(cell, setback);
    if (cut) {
      this.scout.remember(rival, probe);
      return { kind: "cut", cut, above: rival };
    }
    heritage.tightenings++;
    const step = this.handOver(operation, setback, probe, peak) ?? this.tighten(setback, peak);
    return step.kind === "cut" && lack ? { ...step, hard: { ...this.scout.halt(peak, strain), relief: lack } } : step;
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
    const other = playbook.holds(operation, this.scout.centre)
      ? yield* this.scout.operationAt(peak, probe, setback, wall)
      : yield* this.scout.operationAt(this.scout.outline.centre, this.scout.centre, setback, wall);
    if ("kind" in other) {
      if (other.kind !== "halt") return other;
      const isOver = other.refuted || ++heritage.blindCuts > DIVISION.blindCuts;
      const blind = isOver ? undefined : (cut ?? (strain && halve(cell, strain)));
      return blind ? { kind: "cut", cut: blind } : this.explained(other, operation);
    }
    const step = cut && { kind: "cut" as const, cut, above: other };
    const isNoWorse = !wall || other.narrowness <= operation.narrowness + NARROWNESS.leeway;
    if (step && wall && !(this.wall && this.wall.operation.narrowness < operation.narrowness))
      this.wall = { operation, step };
    const mayDo = !cut || (isNoWorse && this.scout.servesAll(other));
    if (mayDo && !tried.has(other) && tried.size < DIVISION.settingsACell) return other;
    return step ?? this.tighten(setback, peak, other);
  }

  /**
   * Bounds take ever more cells as they near the edge of what a setting can carry. So after some cuts in vain, the most
   * strained part goes to a setting that has pressure to spare there.
   */
  private handOver(operation: Operation, setback: Setback, probe: Probe, peak: number[]): Step | undefined {
    const { playbook, heritage, cell } = this;
    const { strain, lack, junction } = setback;
    const isDue = heritage.tightenings >= DIVISION.handOverAfter && heritage.tightenings % DIVISION.handOverEvery === 0;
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
    if (advice?.verdict === "feasible") above = this.scout.adopt(advice.operations, roomy);
    if (!above || !playbook.holds(above, roomy)) return undefined;
    this.scout.remember(above, roomy);
    heritage.tightenings = 0;
    return { kind: "cut", cut, above };
  }

  /** For a setting that holds where it is strained most, so that only its bounds are too weak. */
  private tighten(setback: Setback, peak: number[] | undefined, above?: Operation): Step | Halt {
    const { cell } = this;
    const { lack } = setback;
    const loose = setback.looseness(peak);
    // Halving quantities that account for next to none of the lack would go on to no end.
    const looseness = totalWeight(cell, loose);
    const isUnexplained = lack !== undefined && looseness < DIVISION.leastExplained * lack;
    const cut =
      (isUnexplained ? widestCut(cell) : undefined) ??
      tighteningCut(cell, this.scout.outline, loose) ??
      (setback.excess && cutAt(cell, setback.excess, 0)) ??
      (setback.strain && halve(cell, setback.strain)) ??
      widestCut(cell);
    if (cut) return { kind: "cut", cut, above, loose };
    const either = this.scout.centre.brokenRule();
    return either >= 0 ? { kind: "cases", either } : this.scout.halt(peak, setback.strain);
  }

  /** What strains a setting at the halt's own point, which need not be what strains it most in the cell. */
  private explained(halt: Halt, operation: Operation): Halt {
    if (!this.terms.retreat) return halt;
    const near = operation.tryOn(halt.probe.surroundings(this.cell));
    if (!("limit" in near && near.strain)) return halt;
    const relief = near.excess ? valueAt(near.excess, halt.probe.point) : near.lack;
    return { ...halt, strain: near.strain, relief };
  }
}
