// What a proof is about: whatever loads the shippers' rules allow, the operator has moves within its own rules with
// which the network has a state. Loads and moves are MW.

import type { Position } from "../booking/position.ts";
import type { Network } from "../network/network.ts";
import type { PressureBound } from "../network/nomination.ts";

/** min ≤ Σ factor · variable ≤ max. Variables are numbered through the loads and on through the moves. */
export interface Rule {
  terms: [variable: number, factor: number][];
  min: number;
  max: number;
}

export interface Rules {
  always: Rule[];
  /** Each of these is a list of cases, and all the rules of one case hold. */
  either: Rule[][][];
}

/** Up to `maxMW` that leave the network at `out` and enter it at `into`. Either may be `OUTSIDE`, or both. */
export interface Amount {
  out: number;
  into: number;
  maxMW: number;
  /** Owed unless the amount is 0. */
  pressures: PressureBound[];
  /** Whose amount it is, and where. A statistical load has no position. */
  position?: Position;
  /** Of a swap's move: all the swap's targets, and the load that shippers chose where it takes from. */
  swap?: { targets: number[]; nominated: Rule["terms"] };
  node: number;
}

export const OUTSIDE = -1;

export interface Claim {
  network: Network;
  /** It must hold at each of these. The search for a proof goes by the first. */
  ambientsCelsius: [number, ...number[]];
  /** The statistical loads come first, in the order of their points. */
  loads: Amount[];
  /** What the operator chooses once it knows the loads. */
  moves: Amount[];
  /** Over the loads. To leave one out only makes the claim harder to prove. */
  shippers: Rules;
  /** Over the loads and the moves. To leave one out makes false proofs. */
  operator: Rules;
}

/** The statistical loads that a proof serves. For one scenario, low and high are the same. */
export interface Domain {
  lowMW: Float64Array;
  highMW: Float64Array;
  /** Over any loads: a floor or cap that the operator has called belongs here too. */
  rules: Rule[];
}

export function sumWithin(variables: number[], min: number, max: number): Rule {
  return { terms: variables.map((variable) => [variable, 1]), min, max };
}

export function keeps({ terms, min, max }: Rule, values: ArrayLike<number>, slack: number): boolean {
  let sum = 0;
  for (let t = 0; t < terms.length; t++) sum += terms[t][1] * values[terms[t][0]];
  return sum >= min - slack && sum <= max + slack;
}

/** False also where a rule of the domain is about more than the statistical loads. */
export function contains({ lowMW, highMW, rules }: Domain, loadsMW: Float64Array): boolean {
  for (let point = 0; point < lowMW.length; point++) {
    if (!(loadsMW[point] >= lowMW[point] && loadsMW[point] <= highMW[point])) return false;
  }
  return rules.every((rule) => keeps(rule, loadsMW, 0));
}
