import { boundAt, oppositeOf, signOf } from "../core/bounds.ts";
import type { Core } from "../core/core.ts";
import type { Effort } from "../effort.ts";
import { Blame } from "../search/blame.ts";
import { SKETCH } from "../tuning.ts";
import { districtsOf } from "./districts.ts";
import { drawCore, type RootBounds } from "./draw-core.ts";
import { TRICKLE } from "./gate.ts";
import { Probing } from "./probing.ts";
import { Sketch } from "./sketch.ts";
import { Squeeze } from "./squeeze.ts";

/** The question whether gas passes a gate in one direction: it does if `bound` reaches a trickle. */
interface Division {
  bound: number;
  arc: number;
}

/**
 * Tries to prove on the sketch of one district after another that the core has no state, and returns what is to blame
 * if it can. `strains` tell by junction where to look. Pauses often, with the work done.
 */
export function* refuteByDistricts(
  core: Core,
  root: RootBounds,
  strains: Float64Array,
  effort: Effort,
): Generator<number, Blame | undefined> {
  const drawing = drawCore(core, root);
  for (const district of districtsOf(drawing, strains)) {
    const blame = yield* refute(new Sketch(drawing.cutOut(district), core.units[core.junctions]), effort);
    if (blame) return blame;
  }
  return undefined;
}

/** Divides by the directions of the gates, and squeezes each case. Failure proves nothing. */
export function* refute(sketch: Sketch, effort: Effort): Generator<number, Blame | undefined> {
  if (sketch.links.length === 0) return undefined;
  const { bounds } = sketch;
  const blame = new Blame();
  const probing = new Probing(sketch);
  const squeeze = new Squeeze(sketch, probing, effort, blame);
  const untried: { level: number; bound: number }[] = [];
  for (let cases = 0; cases < SKETCH.mostCases; cases++) {
    effort.cases++;
    if (yield* squeeze.run()) {
      const division = bestDivision(sketch, squeeze.cheats, probing.bites);
      if (!division || untried.length === SKETCH.mostOpenCases) return undefined;
      const { bound, arc } = division;
      if (arc >= 0) blame.accuseArc(arc, 1 / (1 + bounds.level));
      untried.push({ level: bounds.level, bound });
      // A way that the relaxation leans on is mostly needed, so the case without it is the sooner ruled out.
      bounds.choose(oppositeOf(bound), signOf(bound) * TRICKLE);
      continue;
    }
    blame.cases++;
    const next = untried.pop();
    if (!next) return blame;
    probing.backtrack(next.level);
    bounds.choose(next.bound, signOf(next.bound) * TRICKLE);
  }
  return undefined;
}

function bestDivision({ gates, bounds }: Sketch, cheats: Float64Array, bites: Float64Array): Division | undefined {
  let best: Division | undefined;
  let most = 0;
  for (const gate of gates) {
    for (const [side, way] of gate.ways.entries()) {
      const bound = boundAt(gate.flow, side);
      const score = cheats[bound] * bites[bound];
      if (way && score > most && gate.isUndecided(side, bounds)) [best, most] = [{ bound, arc: way.arc }, score];
    }
  }
  return best;
}
