import { writeNomination } from "../../gaslib/write-nomination.ts";
import type { Nomination } from "../../network/nomination.ts";
import type { Ruling } from "../../network/verdict.ts";
import { createNova } from "../../nova/nova.ts";
import type { Noticeboard } from "../../store/noticeboard.ts";
import { encodeRecord } from "../../store/records.ts";
import type { CheckerSpec, Study } from "../../study/study.ts";
import type { StageContext } from "../messages.ts";
import { countEffort, type Profile } from "../profile.ts";

export type { Ruling };

/** Whoever decides a study's nominations: NoVa, or the operator's own checker. */
export interface Judge {
  rule(
    nomination: Nomination,
    seconds: number,
    askChecker: StageContext["askChecker"],
    profile?: Profile,
  ): Ruling | Promise<Ruling>;
}

const REFUTED_KEPT = 16;

function checkerJudge(study: Study, checker: CheckerSpec): Judge {
  return {
    async rule(nomination, seconds, askChecker) {
      if (!askChecker) return { verdict: "unknown", reason: "this engine cannot call the study's checker" };
      const scn = writeNomination(study.network, nomination, "nomination");
      const { verdict, reason } = await askChecker(checker, scn, seconds);
      if (verdict === "feasible") return { verdict };
      if (verdict === "unknown") return { verdict, reason: reason ?? "the checker gave no reason" };
      const limit = "a limit of the operator's own checker";
      return { verdict, conflict: { limit, reason: reason ?? "the checker finds it infeasible", nodes: [], arcs: [] } };
    },
  };
}

/** Scenarios with the same loads fail on the same nomination, and a proof of infeasibility is costly. */
function remembering(judge: Judge): Judge {
  const refuted: { nomination: Nomination; ruling: Ruling }[] = [];
  return {
    rule(nomination, seconds, askChecker, profile) {
      const known = refuted.find((earlier) => isSame(earlier.nomination, nomination));
      if (known) return known.ruling;
      const note = (ruling: Ruling): Ruling => {
        if (ruling.verdict === "infeasible" && refuted.push({ nomination, ruling }) > REFUTED_KEPT) refuted.shift();
        return ruling;
      };
      const pending = judge.rule(nomination, seconds, askChecker, profile);
      return pending instanceof Promise ? pending.then(note) : note(pending);
    },
  };
}

function isSame(first: Nomination, second: Nomination): boolean {
  for (let node = 0; node < first.supply.length; node++) if (first.supply[node] !== second.supply[node]) return false;
  return encodeRecord(first) === encodeRecord(second);
}

/** The judges that share a `board` must have the same network. */
export async function createJudge(study: Study, board?: Noticeboard): Promise<Judge> {
  return remembering(study.checker ? checkerJudge(study, study.checker) : await novaJudge(study, board));
}

async function novaJudge(study: Study, board?: Noticeboard): Promise<Judge> {
  const nova = await createNova(study.network, board);
  return {
    rule(nomination, seconds, _, profile) {
      const started = performance.now();
      try {
        // The state stays with NoVa: it depends on what NoVa remembers, and so on the workers.
        return nova.rule(nomination, seconds);
      } catch (error) {
        return { verdict: "unknown", reason: `NoVa failed: ${error}` };
      } finally {
        if (profile) countEffort(profile, nova.effort, (performance.now() - started) / 1000);
      }
    },
  };
}
