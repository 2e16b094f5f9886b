import { highOf } from "../core/bounds.ts";
import type { Core } from "../core/core.ts";
import { LocalSearch } from "../descent/local-search.ts";
import type { Effort } from "../effort.ts";
import { SKETCH } from "../tuning.ts";

/** A point that carries the loads if stations are only limited in their ratio, or else by junction how much the links there miss their laws. */
export type Finding = { start: Float64Array } | { strains: Float64Array };

/**
 * Finds out where a core is overloaded. Rough stations make the descents quick and leave them few traps, so that what
 * they cannot mend is mostly real. It owes nothing to earlier nominations. Pauses after each descent, with the work done.
 */
export function* survey(
  core: Core,
  limits: Float64Array,
  effort: Effort,
  deadline: number,
): Generator<number, Finding> {
  const ratios = core.switches.map(({ from, compression }) =>
    compression?.highestRatio(0, Math.sqrt(limits[highOf(from)])),
  );
  const roughly = <T>(work: () => T): T => {
    for (const [index, { compression }] of core.switches.entries()) compression?.roughen(ratios[index]);
    const result = work();
    for (const { compression } of core.switches) compression?.roughen(undefined);
    return result;
  };
  const local = new LocalSearch(core, effort);
  local.begin(limits, () => true, deadline);
  const starts = local.multistart([]);
  for (let turn = 0; turn < SKETCH.leastSurvey + SKETCH.surveyShare * core.switches.length; turn++) {
    const { newtonSteps } = effort;
    if (roughly(() => starts.next().done)) return { start: local.descent.point };
    yield (effort.newtonSteps - newtonSteps) * core.links.length;
  }
  return { strains: roughly(() => local.strains()) };
}
