import type { Noticeboard } from "../../store/noticeboard.ts";
import type { Core } from "../core/core.ts";
import { type Accept, LocalSearch } from "../descent/local-search.ts";
import type { Effort } from "../effort.ts";
import { Precedents } from "../routine/precedents.ts";
import { type RootBounds, rootBoundsOf } from "../sketch/draw-core.ts";
import { refuteByDistricts } from "../sketch/refute.ts";
import { survey } from "../sketch/survey.ts";
import { MULTISTART, SKETCH, TREE } from "../tuning.ts";
import type { Blame } from "./blame.ts";
import { ConflictAnalysis } from "./conflict-analysis.ts";
import { gapLogic, logicOf } from "./logic.ts";
import { Nogoods } from "./nogoods.ts";
import { Propagation } from "./propagation.ts";
import { type SearchParts, type TreeEnding, TreeSearch } from "./tree-search.ts";

export type Ending = TreeEnding | "out of time";

/** Decides a loaded core: from earlier states and by propagation, then by a tree, sketches and a local search in turns. */
export class Search {
  private readonly core: Core;
  private readonly parts: SearchParts;
  private readonly precedents: Precedents;
  /** Whether the last search that went beyond the routines ended in a proof. */
  private hasRefuted = false;
  private tree: TreeSearch | undefined;

  /** Measures the turns of the tree and of the multistart. */
  private readonly clock: () => number;

  constructor(core: Core, effort: Effort, clock: () => number, board?: Noticeboard) {
    this.clock = clock;
    const nogoods = new Nogoods(core.bounds, core.reals, logicOf(core));
    this.core = core;
    this.parts = {
      effort,
      nogoods,
      propagation: new Propagation(core, nogoods),
      analysis: new ConflictAnalysis(core),
      local: new LocalSearch(core, effort),
    };
    this.precedents = new Precedents(core, this.parts.local.descent.equations, effort, board);
  }

  /** Of the last run. */
  get blame(): Blame {
    return this.parts.analysis.blame;
  }

  /** `deadline` is on the clock of `performance.now`. */
  run(accept: Accept, deadline: number): Ending {
    this.parts.effort.step = "routine";
    const starts = this.precedents.tryRoutines(accept);
    if (starts === "accepted") return starts;
    const ending = this.search(starts, accept, deadline);
    this.hasRefuted = ending === "refuted";
    if (ending === "accepted") this.precedents.add(this.parts.local.descent.point);
    return ending;
  }

  /** `earlier` are points of earlier states, the most promising first. */
  private search(earlier: Float64Array[], accept: Accept, deadline: number): Ending {
    const { nogoods, propagation, analysis, local, effort } = this.parts;
    // Where nominations tend to be infeasible, descents before the propagation would mostly be in vain.
    const firstStarts = this.hasRefuted ? 0 : MULTISTART.firstStarts;
    effort.step = "warm-start";
    if (earlier.slice(0, firstStarts).some((start) => local.tryBeforePropagation(start, accept, deadline)))
      return "accepted";
    effort.step = "propagation";
    analysis.restart();
    propagation.restart();
    const starts = nogoods.restart() && this.core.bounds.checkStart();
    for (const gap of this.core.gaps) nogoods.add(gapLogic(gap));
    if (!(starts && propagation.run())) {
      analysis.analyse();
      return "refuted";
    }
    effort.step = "warm-start";
    local.begin(this.core.bounds.intervals, accept, deadline);
    if (earlier.slice(firstStarts, MULTISTART.warmStarts).some((start) => local.tryEarlier(start))) return "accepted";
    effort.step = "descent";
    if (local.tryFrom(local.guide)) return "accepted";
    return this.takeTurns(earlier.slice(MULTISTART.warmStarts), deadline);
  }

  private takeTurns(earlier: Float64Array[], deadline: number): Ending {
    const { effort, local } = this.parts;
    const proving = this.prove(rootBoundsOf(this.core), deadline);
    const multistart = local.multistart(earlier);
    let localCredit = 0;
    for (let now = this.clock(); performance.now() < deadline; ) {
      const before = now;
      if (localCredit <= 0) {
        const turn = proving.next();
        if (turn.done) return turn.value;
        now = this.clock();
        localCredit = turn.value === Infinity ? Infinity : localCredit + turn.value * (now - before);
      } else {
        effort.step = "multistart";
        if (multistart.next().done) return "accepted";
        now = this.clock();
        localCredit -= now - before;
      }
    }
    return "out of time";
  }

  /**
   * The tree and the sketches, which share their turns by counted work, so that the same one always gives the reason.
   * Each pause tells what share of the turn's time the multistart is to get.
   */
  private *prove(root: RootBounds, deadline: number): Generator<number, TreeEnding> {
    const { core, parts } = this;
    const { effort } = parts;
    const size = core.links.length / TREE.evenLinks;
    if (core.reals * core.links.length <= TREE.mostTableauEntries) this.tree ??= new TreeSearch(core, parts);
    const exploring = this.tree?.explore(deadline);
    let sketching: Generator<number, TreeEnding | undefined> | undefined = this.sketch(root, deadline);
    for (let treeWork = 0, sketchWork = 0; ; ) {
      if (sketching && (sketchWork < size ** 2 * (treeWork - SKETCH.headStart) || !exploring)) {
        effort.step = "sketch";
        const turn = sketching.next();
        if (turn.done && turn.value) return turn.value;
        if (turn.done) sketching = undefined;
        else sketchWork += turn.value;
        yield Math.min(TREE.mostLocalShare, sketchWork / SKETCH.evenWork);
      } else if (exploring) {
        effort.step = "tree";
        const before = effort.pivots + effort.newtonSteps;
        const turn = exploring.next();
        if (turn.done) return turn.value;
        treeWork += (1 + effort.pivots + effort.newtonSteps - before) * core.links.length;
        yield Math.min(TREE.mostLocalShare, size ** 1.5);
      } else yield Infinity;
    }
  }

  /** Pauses with the work done. */
  private *sketch(root: RootBounds, deadline: number): Generator<number, TreeEnding | undefined> {
    const { effort, local, analysis } = this.parts;
    const finding = yield* survey(this.core, root.intervals, effort, deadline);
    if ("start" in finding) return local.tryEarlier(finding.start) ? "accepted" : undefined;
    const blame = yield* refuteByDistricts(this.core, root, finding.strains, effort);
    if (!blame) return undefined;
    analysis.blame = blame;
    return "refuted";
  }
}
