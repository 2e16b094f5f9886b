import type { Cell } from "../proof-check/cell.ts";
import { type Form, valueAt } from "../proof-check/form.ts";
import type { Dividing, Halt } from "./dividing.ts";
import type { Heritage, Step } from "./heritage.ts";
import type { Operation } from "./operation.ts";
import type { Playbook } from "./playbook.ts";
import { Outline, type Probe } from "./probe.ts";
import { revised } from "./revise.ts";
import type { Setback } from "./setback.ts";
import { BURDEN, DIVISION, TIGHTNESS } from "./tuning.ts";

/** Finds settings for one cell by trying them on its points. */
export class Scout {
  private readonly playbook: Playbook;
  private readonly cell: Cell;
  private readonly heritage: Heritage;
  private ownOutline: Outline | undefined;
  private ownCentre: Probe | undefined;

  constructor(playbook: Playbook, cell: Cell, heritage: Heritage) {
    this.playbook = playbook;
    this.cell = cell;
    this.heritage = heritage;
  }

  get outline(): Outline {
    this.ownOutline ??= new Outline(this.cell);
    return this.ownOutline;
  }

  get centre(): Probe {
    this.ownCentre ??= this.outline.probe(this.outline.centre, 0);
    return this.ownCentre;
  }

  /** The setting for a cell that has inherited none. */
  first(): Dividing<Operation | Step | Halt> {
    const { outline, cell } = this;
    if (cell.space.statistical === 0) return this.operationAt(outline.centre, this.centre);
    const heavy = outline.heavy();
    return this.operationAt(heavy, outline.probe(heavy, DIVISION.pulls[0]));
  }

  servesAll(operation: Operation): boolean {
    return [this.centre, ...this.heritage.probes].every((probe) => this.playbook.holds(operation, probe));
  }

  /** A setting with more room at the probe. One that holds with nothing to spare would be cut for ever. */
  rivalOf(operation: Operation, setback: Setback, probe: Probe): Operation | undefined {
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
   * A setting that holds at a point or as near to it as can be, and at as many of the cell's probes as any. With a
   * `wall`, only the probes beyond it count.
   */
  *operationAt(point: number[], nearest: Probe, setback?: Setback, wall?: Form): Dividing<Operation | Step | Halt> {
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
      } else if (operation.burden > BURDEN.askAbove * (1 + operation.asked)) {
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
  adopt(suggestions: Operation[], probe: Probe): Operation {
    const { playbook, heritage } = this;
    const suggested = playbook.recall(probe, heritage.probes, suggestions) ?? suggestions[0];
    return revised(playbook, suggested, probe, heritage.operation);
  }

  remember(operation: Operation, probe: Probe): void {
    this.playbook.prefer(operation);
    this.heritage.probes = [probe, ...this.heritage.probes.slice(0, DIVISION.probesKept)];
  }

  halt(point: number[] | undefined, strain: Form | undefined): Halt {
    const { outline, cell, heritage } = this;
    const probe = outline.probe(point ?? outline.centre, DIVISION.pulls[0]);
    return { kind: "halt", flaw: heritage.flaw, cell, probe, strain };
  }
}
