/** The steps that can decide a nomination, in the order in which they come. */
export const NOVA_STEPS = [
  "fold",
  "core",
  "routine",
  "propagation",
  "warm-start",
  "descent",
  "tree",
  "sketch",
  "multistart",
] as const;

export type NovaStep = (typeof NOVA_STEPS)[number];

export interface EffortCounts {
  routines: number;
  descents: number;
  /** Of all routines, descents and sketches together. Each factorises a matrix. */
  newtonSteps: number;
  /** The cases that the tree and the sketches have visited. */
  cases: number;
  /** Of the simplex method, in the tree's relaxations. */
  pivots: number;
  stateChecks: number;
}

/** What one nomination took. Unlike its verdict, this depends on the nominations before it. */
export interface Effort extends EffortCounts {
  /** The step that decided, or that was at work when NoVa gave up. */
  step: NovaStep;
}

export const NO_COUNTS: Readonly<EffortCounts> = {
  routines: 0,
  descents: 0,
  newtonSteps: 0,
  cases: 0,
  pivots: 0,
  stateChecks: 0,
};

export const EFFORT_COUNTS = Object.keys(NO_COUNTS) as (keyof EffortCounts)[];

export function noEffort(): Effort {
  return { step: "fold", ...NO_COUNTS };
}
