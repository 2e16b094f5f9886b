import { excessOf, Tableau } from "../../solver/lp-tableau.ts";
import { boundAt, oppositeOf, signOf, variableOf } from "../core/bounds.ts";
import type { Core } from "../core/core.ts";
import type { CutSink, Ends } from "../core/link.ts";
import type { Effort } from "../effort.ts";
import { RELAXATION, UNSET } from "../tuning.ts";
import { Certificate } from "./certificate.ts";
import { Cut } from "./cut.ts";

const NEVER = 2 ** 30;

/** "refuted" comes with a conflict in the bounds; "gave up" proves nothing. */
export type Outcome = "solved" | "refuted" | "gave up";

/** The linear relaxation of the core within the present bounds, with the links' cuts added as the point breaks them. */
export class Relaxation implements CutSink {
  readonly point: Float64Array;
  /** On the clock of `performance.now`. */
  deadline = Infinity;
  pivots = 0;
  private readonly core: Core;
  private readonly tableau: Tableau<Cut>;
  private readonly certificate: Certificate;
  private readonly pool: Cut[] = [];
  private readonly spare: Cut[] = [];
  private readonly boundRows: Cut[];
  private readonly probe = new Cut();
  private probing = false;
  private readonly surplus: Float64Array;
  private solves = 0;
  private readonly effort: Effort;
  private pivotsAtReset = 0;
  private leastExcess = UNSET;
  private worstMisfit = UNSET;

  constructor(core: Core, effort: Effort) {
    this.effort = effort;
    this.core = core;
    this.tableau = new Tableau(core.reals, core.junctions + core.forest.chordCount);
    this.point = this.tableau.point;
    this.certificate = new Certificate(core);
    this.boundRows = Array.from({ length: 2 * core.reals }, () => new Cut());
    this.surplus = new Float64Array(core.junctions);
    this.probe.newest = NEVER;
  }

  /** Starts afresh from a point, which need not balance. Each pressure and each cycle gets a free slot. */
  restartAt(start: Float64Array): void {
    const { tableau, core } = this;
    const { forest, junctions, units } = core;
    this.point.set(start);
    this.surplus.set(core.supply);
    forest.balance(this.surplus, this.point, junctions);
    tableau.clear();
    for (let junction = 0; junction < junctions; junction++) tableau.setMove(junction, junction, units[junction]);
    for (let index = 0; index < forest.chordCount; index++) {
      const chord = forest.chords[index];
      const unit = units[junctions + chord];
      for (const { arc, way } of forest.cycle(chord)) tableau.setMove(junctions + arc, junctions + index, way * unit);
    }
    this.pivotsAtReset = this.pivots;
  }

  solve(): Outcome {
    for (let attempt = 0; attempt < 2; attempt++) {
      const outcome = this.run();
      if (outcome === "solved" || (outcome === "refuted" && this.certificate.refutes())) return outcome;
      this.recover();
    }
    return "gave up";
  }

  /**
   * Asks whether the relaxation lets the variable come as near to `bound` as `value`, and if not, tightens the bound to
   * what that proves. Returns "refuted" only if this leaves nothing.
   */
  tighten(bound: number, value: number): Outcome | "tightened" {
    const { certificate, probe } = this;
    probe.setBound(oppositeOf(bound), value, this.core.units[variableOf(bound)]);
    this.probing = true;
    const outcome = this.run();
    this.probing = false;
    if (outcome === "solved") return outcome;
    if (outcome === "refuted") {
      if (certificate.refutes()) return outcome;
      const proven = certificate.valueFor(bound);
      if (signOf(bound) * (proven - (value + this.core.bounds.intervals[bound]) / 2) > 0)
        return certificate.derive(bound, proven) ? "tightened" : outcome;
    }
    this.recover();
    return "gave up";
  }

  wants(excess: number, misfit: number): boolean {
    if (misfit > this.worstMisfit) this.worstMisfit = misfit;
    return excess > this.leastExcess && excess > RELAXATION.leastShare * misfit;
  }

  add(ends: Ends, byFrom: number, byTo: number, byFlow: number, most: number, limit: number): void {
    const { bounds } = this.core;
    const cut = (this.spare.pop() ?? new Cut()).setLaw(ends, byFrom, byTo, byFlow, most, limit);
    cut.lastUsed = this.solves;
    cut.newest = cut.premiseCount = 0;
    for (let index = bounds.pendingStart; index < bounds.premiseCount; index++) {
      cut.premises[cut.premiseCount++] = bounds.premises[index];
      cut.newest = Math.max(cut.newest, bounds.premises[index]);
    }
    bounds.forgetPremises();
    this.pool.push(cut);
  }

  /** On "refuted", the certificate holds the sum to be checked. */
  private run(): Outcome {
    const { links, bounds } = this.core;
    this.solves++;
    if (this.pivots > this.pivotsAtReset + RELAXATION.pivotsBetweenResets) this.recover();
    this.dropLapsed();
    this.tableau.anchor();
    const lastPivot = this.pivots + 200 + 20 * this.point.length;
    this.leastExcess = RELAXATION.firstExcess;
    for (let round = 0; round < RELAXATION.mostRounds; round++) {
      for (let row = this.mostBroken(); row; row = this.mostBroken()) {
        this.effort.pivots++;
        if (this.pivots++ > lastPivot || (this.pivots % 32 === 0 && performance.now() > this.deadline))
          return "gave up";
        row.lastUsed = this.solves;
        if (!this.tableau.enforce(row)) return this.sumUp(row);
      }
      const known = this.pool.length;
      this.worstMisfit = 0;
      for (const link of links) link.separate(this.point, bounds, this);
      const finer = Math.max(RELAXATION.leastExcess, RELAXATION.fineness * this.worstMisfit);
      if (this.pool.length === known && finer > this.leastExcess / 2) break;
      this.leastExcess = Math.min(this.leastExcess, finer);
    }
    return "solved";
  }

  private recover(): void {
    const { point } = this;
    const { bounds } = this.core;
    for (let variable = 0; variable < point.length; variable++) {
      point[variable] = Math.min(Math.max(point[variable] || 0, bounds.low(variable)), bounds.high(variable));
    }
    this.restartAt(point);
  }

  /** Lets go of the rows whose premises were taken back, and forgets cuts that have long been idle. */
  private dropLapsed(): void {
    const { pool } = this;
    const { slots } = this.tableau;
    const { bounds } = this.core;
    for (let slot = 0; slot < slots.length; slot++) {
      const row = slots[slot];
      if (row === undefined) continue;
      const superseded =
        row.isBound && bounds.newest[boundAt(row.variable0, row.coefficient0 > 0 ? 1 : 0)] !== row.newest;
      if (row.newest >= bounds.lowWater || superseded) slots[slot] = undefined;
      else row.lastUsed = this.solves;
    }
    let kept = 0;
    for (const cut of pool) {
      if (cut.newest < bounds.lowWater && cut.lastUsed >= this.solves - RELAXATION.idleSolves) pool[kept++] = cut;
      else this.spare.push(cut);
    }
    pool.length = kept;
    bounds.lowWater = NEVER;
  }

  private mostBroken(): Cut | undefined {
    const { point, pool } = this;
    const { units, bounds } = this.core;
    let worst = RELAXATION.feasible;
    let worstBound = -1;
    for (let variable = 0; variable < point.length; variable++) {
      const below = bounds.low(variable) - point[variable];
      const above = point[variable] - bounds.high(variable);
      const excess = Math.max(below, above);
      if (excess <= worst * units[variable]) continue;
      worst = excess / units[variable];
      worstBound = boundAt(variable, below > above ? 0 : 1);
    }
    let row: Cut | undefined;
    for (let index = 0; index < pool.length; index++) {
      const excess = excessOf(pool[index], point);
      if (excess <= worst) continue;
      worst = excess;
      row = pool[index];
    }
    if (this.probing && excessOf(this.probe, point) > RELAXATION.feasible) return this.probe;
    if (row || worstBound < 0) return row;
    row = this.boundRows[worstBound];
    row.setBound(worstBound, bounds.intervals[worstBound], units[variableOf(worstBound)]);
    row.newest = bounds.newest[worstBound];
    return row;
  }

  private sumUp(row: Cut): "refuted" {
    const { certificate } = this;
    const { slots, factors } = this.tableau;
    certificate.begin();
    certificate.add(row, 1);
    for (let slot = 0; slot < slots.length; slot++) {
      const held = slots[slot];
      if (held && factors[slot] < -1e-11) certificate.add(held, -factors[slot]);
    }
    certificate.close();
    return "refuted";
  }
}
