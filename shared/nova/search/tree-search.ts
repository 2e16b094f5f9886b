import type { Core } from "../core/core.ts";
import type { LocalSearch } from "../descent/local-search.ts";
import type { Effort } from "../effort.ts";
import { NO_LIMIT } from "../limits.ts";
import { TIGHTENING, TREE } from "../tuning.ts";
import { BoundTightening } from "./bound-tightening.ts";
import { Branching } from "./branching.ts";
import type { ConflictAnalysis } from "./conflict-analysis.ts";
import { MeshBounds } from "./mesh-bounds.ts";
import type { Nogoods } from "./nogoods.ts";
import type { Propagation } from "./propagation.ts";
import { Relaxation } from "./relaxation.ts";

/** The parts that the tree shares with the steps before it. */
export interface SearchParts {
  effort: Effort;
  nogoods: Nogoods;
  propagation: Propagation;
  analysis: ConflictAnalysis;
  local: LocalSearch;
}

/** "stuck" means that a point neither passes the check nor breaks anything that could be divided further. */
export type TreeEnding = "accepted" | "refuted" | "stuck";

/**
 * Branch and bound over regimes, decisions, flows and pressures. Each conflict leaves a nogood, which sends the search
 * back to the last choice that had a part in it. It ends when a conflict rests on no choice at all.
 */
export class TreeSearch {
  private readonly core: Core;
  private readonly parts: SearchParts;
  private readonly relaxation: Relaxation;
  private readonly tightening: BoundTightening;
  private readonly branching: Branching;
  private hasAbandoned = false;
  private meshBounds: MeshBounds | undefined;
  private nextMeshBounds = 0;
  private meshBoundsWait = 0;
  private atSwitches = false;
  private nodes = 0;
  private descents = 0;
  private lastDescent = 0;

  constructor(core: Core, parts: SearchParts) {
    this.core = core;
    this.parts = parts;
    this.relaxation = new Relaxation(core, parts.effort);
    this.tightening = new BoundTightening(core, this.relaxation, parts.propagation);
    this.branching = new Branching(core, parts.analysis, parts.local.descent.chooser);
  }

  /** Pauses after each node. */
  *explore(deadline: number): Generator<void, TreeEnding> {
    const isMeshed = this.core.forest.chordCount > 2 * this.core.switches.length;
    const growth = Math.max(1, this.core.links.length / TREE.smallCore) ** 1.5;
    const firstPhase = isMeshed ? TREE.meshedFirstPhase : Math.min(growth * TREE.firstPhase, TREE.meshedFirstPhase);
    this.nodes = this.descents = this.lastDescent = this.meshBoundsWait = 0;
    this.nextMeshBounds = isMeshed ? 0 : 3 * TREE.firstPhase;
    this.hasAbandoned = false;
    this.relaxation.deadline = deadline;
    this.relaxation.restartAt(this.parts.local.guide);
    for (let phase = 0, tighteningNodes = 0; ; phase++) {
      // Among many passive cycles, dividing pipes' flows leads nowhere, while dividing at the switches does.
      this.atSwitches = isMeshed ? phase % 2 === 0 : phase % 4 === 3;
      const lastNode = Math.max(3 * this.nodes, this.nodes + tighteningNodes, firstPhase);
      for (; this.nodes < lastNode; this.nodes++) {
        const ending = this.visit();
        if (ending) return ending;
        yield;
      }
      // Starting over lets the latest conflicts choose the first divisions, and the root profit from the nogoods.
      this.backtrack(0);
      const { pivots } = this.relaxation;
      const ending = (yield* this.tightenRoot()) ? undefined : this.learn();
      if (ending) return ending;
      tighteningNodes = (this.relaxation.pivots - pivots) / TREE.pivotsANode;
    }
  }

  private visit(): TreeEnding | undefined {
    const { relaxation, branching } = this;
    const { local, effort } = this.parts;
    effort.cases++;
    if (!(this.parts.propagation.run() && this.applyMeshBounds())) return this.learn();
    const control = this.atSwitches ? branching.chooseAtSwitch(local.guide) : undefined;
    if (!control && relaxation.solve() === "refuted") return this.learn();
    const branch = control ?? branching.choose(relaxation.point, local.guide);
    if (!branch || this.isDescentDue(!control && branching.switchesFit)) {
      if (local.tryFrom(control ? local.guide : relaxation.point)) return "accepted";
      this.descents++;
      this.lastDescent = this.nodes;
    }
    if (!branch) return this.abandon();
    this.core.bounds.choose(branch.bound, branch.value);
    return undefined;
  }

  private isDescentDue(switchesFit: boolean): boolean {
    const wait = Math.min(this.descents, TREE.mostDescentWait) + (switchesFit ? 0 : TREE.unsettledWait);
    return this.nodes >= this.lastDescent + wait;
  }

  /** Leaves a case that cannot be divided further. The others may still hold a state, but no proof can follow. */
  private abandon(): TreeEnding | undefined {
    const { bounds } = this.core;
    this.hasAbandoned = true;
    for (const choice of bounds.levelStarts) bounds.becauseOfEntry(choice);
    bounds.fail(NO_LIMIT);
    return this.learn();
  }

  private isConsistent(): boolean {
    return this.parts.propagation.run() && this.relaxation.solve() !== "refuted";
  }

  /** They cost as much as several nodes, so they are tried the less often the longer they refute nothing. */
  private applyMeshBounds(): boolean {
    if (this.nodes < this.nextMeshBounds && !this.atSwitches) return true;
    this.meshBounds ??= new MeshBounds(this.core);
    const consistent = this.meshBounds.propagate(this.parts.local.guide) && this.parts.propagation.run();
    this.meshBoundsWait = consistent ? Math.min(this.meshBoundsWait + 1, TREE.mostMeshBoundsWait) : 0;
    this.nextMeshBounds = this.nodes + this.meshBoundsWait;
    return consistent;
  }

  /** False on a conflict. */
  private *tightenRoot(): Generator<void, boolean> {
    for (let round = 0; round < TIGHTENING.mostRounds; round++) {
      const gain = this.isConsistent() ? yield* this.tightening.round() : undefined;
      if (gain === undefined) return false;
      if (gain < TIGHTENING.worthwhileGain) break;
    }
    return true;
  }

  private learn(): TreeEnding | undefined {
    const { analysis, nogoods } = this.parts;
    for (;;) {
      const backjump = analysis.analyse();
      if (!backjump) return this.hasAbandoned ? "stuck" : "refuted";
      this.backtrack(backjump.level);
      nogoods.add(backjump.nogood);
      if (nogoods.denyFirst(backjump.nogood)) return undefined;
    }
  }

  private backtrack(level: number): void {
    if (level === this.core.bounds.level) return;
    this.core.bounds.backtrack(level);
    this.parts.propagation.rewind(this.core.bounds.size);
  }
}
