import { StateCheck } from "../network/check-state.ts";
import type { Network } from "../network/network.ts";
import { type Nomination, recourseNodes } from "../network/nomination.ts";
import type { State } from "../network/state.ts";
import type { Ruling, Verdict } from "../network/verdict.ts";
import { type Noticeboard, sectionOf } from "../store/noticeboard.ts";
import { deriveArcRules } from "./arc-rules.ts";
import { Decider } from "./decider.ts";
import { type Effort, noEffort } from "./effort.ts";
import { CACHES } from "./tuning.ts";

/** Decides nominations on one network. It gets faster with those that it has seen. */
export interface Nova {
  decide(nomination: Nomination, timeLimitSeconds: number): Verdict;
  /** The same without the state, which is checked all the same, but not copied. */
  rule(nomination: Nomination, timeLimitSeconds: number): Ruling;
  /** Of the latest nomination. The next one writes over it. */
  readonly effort: Readonly<Effort>;
}

const FEASIBLE: Ruling = { verdict: "feasible" };
/** About as many take the same time. */
const PIVOTS_A_NEWTON_STEP = 4;
const NO_EFFORT = noEffort();

/** Those of the same network that share a `board` also learn from the states that the others find. */
export async function createNova(network: Network, board?: Noticeboard): Promise<Nova> {
  return novaWith(network, noEffort(), () => performance.now(), board);
}

/** One that has seen nothing, for a caller that cannot wait and whose result depends on the states. */
export function freshNova(network: Network): Nova {
  const effort = noEffort();
  // Counted work in place of time, so that the same nominations always give the same states.
  let turns = 0;
  return novaWith(network, effort, () => ++turns + effort.newtonSteps + effort.pivots / PIVOTS_A_NEWTON_STEP);
}

function novaWith(network: Network, effort: Effort, clock: () => number, board?: Noticeboard): Nova {
  const commons = { network, rules: deriveArcRules(network), check: new StateCheck(network), effort, clock };
  const deciders = new Map<string, Decider>();
  const deciderFor = (nomination: Nomination, simplified: boolean): Decider => {
    const { choices, swaps } = nomination;
    const offered = choices.reduce((text, { nodes }) => `${text};${nodes}`, simplified ? "simplified" : "full");
    const key = swaps ? `${offered} swaps ${recourseNodes(nomination).join(";")}` : offered;
    let decider = deciders.get(key);
    if (!decider) {
      if (deciders.size === CACHES.mostDeciders) deciders.delete(deciders.keys().next().value as string);
      decider = new Decider(commons, { choices, swaps }, simplified, sectionOf(board, key));
      deciders.set(key, decider);
    }
    return decider;
  };
  const decide = (nomination: Nomination, timeLimitSeconds: number): Verdict => {
    const deadline = performance.now() + 1000 * timeLimitSeconds;
    Object.assign(commons.effort, NO_EFFORT);
    const verdict = deciderFor(nomination, true).decide(nomination, deadline);
    if (verdict.verdict !== "unknown" || performance.now() >= deadline) return verdict;
    return deciderFor(nomination, false).decide(nomination, deadline);
  };
  return {
    effort: commons.effort,
    decide(nomination: Nomination, timeLimitSeconds: number): Verdict {
      const verdict = decide(nomination, timeLimitSeconds);
      return verdict.verdict === "feasible" ? { verdict: "feasible", state: copyOf(verdict.state) } : verdict;
    },
    rule(nomination: Nomination, timeLimitSeconds: number): Ruling {
      const verdict = decide(nomination, timeLimitSeconds);
      return verdict.verdict === "feasible" ? FEASIBLE : verdict;
    },
  };
}

/** The loads chosen and the machines' settings are made anew for each state, and need no copy. */
function copyOf(state: State): State {
  const { pressures, flows, modes, stations } = state;
  return {
    ...state,
    pressures: pressures.slice(),
    flows: flows.slice(),
    modes: modes.slice(),
    stations: new Map(stations),
  };
}
