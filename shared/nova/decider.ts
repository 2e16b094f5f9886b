import type { StateCheck } from "../network/check-state.ts";
import type { Network } from "../network/network.ts";
import { type Nomination, type Recourse, recourseNodes } from "../network/nomination.ts";
import type { Verdict } from "../network/verdict.ts";
import { type Noticeboard, sectionOf } from "../store/noticeboard.ts";
import type { ArcRules } from "./arc-rules.ts";
import { Core } from "./core/core.ts";
import { layOut } from "./core/layout.ts";
import type { Effort } from "./effort.ts";
import { Fold } from "./fold/fold.ts";
import { spanAt } from "./fold/pressure-sets.ts";
import { Search } from "./search/search.ts";
import { MODEL } from "./tuning.ts";
import { Wording } from "./wording.ts";

/** What all deciders of a network share. */
export interface Commons {
  network: Network;
  rules: ArcRules;
  check: StateCheck;
  /** Of the nomination that is being decided. */
  effort: Effort;
  /** By which the steps of a search share its time. */
  clock: () => number;
}

/**
 * Decides the nominations of one network that offer the same choices and swaps. A simplified model folds passive meshes and
 * contracts short pipes, and so leaves out flow limits that seldom bind. Its verdicts are as good, but it may have none.
 */
export class Decider {
  private readonly commons: Commons;
  private readonly recourse: Recourse;
  private readonly simplified: boolean;
  private readonly fold: Fold;
  /** The nodes that must be junctions: those with a choice, and those that have had a gap in their pressures. */
  private readonly anchors: number[];
  private readonly board: Noticeboard | undefined;
  private solver: { core: Core; search: Search } | undefined;

  constructor(commons: Commons, recourse: Recourse, simplified: boolean, board?: Noticeboard) {
    const { network, rules } = commons;
    this.commons = commons;
    this.board = board;
    this.recourse = recourse;
    this.simplified = simplified;
    this.anchors = [...new Set(recourseNodes(recourse).flat())];
    this.fold = new Fold(network, rules, this.anchors, simplified);
  }

  /** `deadline` is on the clock of `performance.now`. A state holds only until the next call. */
  decide(nomination: Nomination, deadline: number): Verdict {
    this.commons.effort.step = "fold";
    const conflict = this.fold.fold(nomination);
    if (conflict === "stalled") return { verdict: "unknown", reason: "the flows in a mesh of pipes did not converge" };
    if (conflict) return { verdict: "infeasible", conflict };
    if (this.fold.plan.coreNodes.length > 0) return this.decideCore(nomination, deadline);
    return this.complete(nomination);
  }

  private decideCore(nomination: Nomination, deadline: number): Verdict {
    this.commons.effort.step = "core";
    const { core, search } = this.prepare();
    const { clusters } = core.layout;
    const empty = clusters.load();
    if (empty >= 0) {
      const conflict = this.fold.clash(spanAt(clusters, empty), clusters.members[empty][0], nomination);
      return { verdict: "infeasible", conflict };
    }
    core.load(nomination);
    let verdict: Verdict | undefined;
    let failedChecks = 0;
    const accept = (point: Float64Array): boolean => {
      core.writeState(nomination, point);
      verdict = this.complete(nomination);
      return verdict.verdict === "feasible" || (this.simplified && ++failedChecks === MODEL.mostFailedChecks);
    };
    const ending = search.run(accept, deadline);
    if (ending === "accepted" && verdict) return verdict;
    if (ending === "refuted")
      return {
        verdict: "infeasible",
        conflict: search.blame.toConflict(new Wording(this.commons.network, nomination)),
      };
    const tried = `no state was found, and ${search.blame.cases} cases were ruled out`;
    const cause =
      ending === "stuck" ? "a case at the very edge of the limits could not be settled" : "the time limit was reached";
    return { verdict: "unknown", reason: `${tried} before ${cause}` };
  }

  private prepare(): { core: Core; search: Search } {
    const { plan, sets } = this.fold;
    const layout = this.solver?.core.layout;
    const isLoose = (node: number): boolean =>
      layout
        ? layout.clusters.of[node] >= 0 && layout.junctionOf[layout.clusters.of[node]] < 0
        : plan.coreNodes.includes(node);
    const gapped = sets.gapped().filter(isLoose);
    if (!this.solver || gapped.length > 0) {
      const { network, rules, effort, clock } = this.commons;
      this.anchors.push(...gapped);
      const laidOut = layOut(network, rules, this.fold, this.anchors, this.simplified);
      const core = new Core(network, rules, this.fold, laidOut, this.recourse);
      // Other anchors give other junctions.
      this.solver = { core, search: new Search(core, effort, clock, sectionOf(this.board, `${this.anchors}`)) };
    }
    return this.solver;
  }

  private complete(nomination: Nomination): Verdict {
    const { commons } = this;
    const { state } = this.fold;
    this.fold.unfold();
    commons.effort.stateChecks++;
    const broken = commons.check.check(nomination, state);
    return broken
      ? { verdict: "unknown", reason: `the best state found fails its check: ${broken}` }
      : { verdict: "feasible", state };
  }
}
