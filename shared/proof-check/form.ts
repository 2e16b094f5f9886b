export type Range = readonly [low: number, high: number];

/** constant + scale · Σ slope · load, over a cell's free loads. Forms share their slopes, so never change them. */
export interface Form {
  constant: number;
  scale: number;
  slopes: number[] | undefined;
}

export function constantForm(constant: number): Form {
  return { constant, scale: 0, slopes: undefined };
}

export const ZERO: Form = constantForm(0);

const ZEROS: number[][] = [];

/** The engine stores these as fractions from the start. Lists that change their storage slow every loop over them. */
export function zeros(length: number): number[] {
  ZEROS[length] ??= Array.from({ length }, () => 0.5).fill(0);
  return ZEROS[length].slice();
}

/** first + factor · second */
export function plus(first: Form, second: Form, factor = 1): Form {
  if (second === ZERO || factor === 0) return first;
  if (first === ZERO && factor === 1) return second;
  const constant = first.constant + factor * second.constant;
  const scale = factor * second.scale;
  const own = first.slopes;
  const other = second.slopes;
  if (!other) return { constant, scale: first.scale, slopes: own };
  if (!own) return { constant, scale, slopes: other };
  if (own === other) return { constant, scale: first.scale + scale, slopes: own };
  const slopes = own.slice();
  for (let k = 0; k < slopes.length; k++) slopes[k] = first.scale * own[k] + scale * other[k];
  return { constant, scale: 1, slopes };
}

/** Σ factor · form */
export function combine(forms: readonly Form[], factors: ArrayLike<number>): Form {
  let constant = 0;
  let slopes: number[] | undefined;
  for (let f = 0; f < forms.length; f++) {
    const own = forms[f].slopes;
    const scale = factors[f] * forms[f].scale;
    constant += factors[f] * forms[f].constant;
    if (!own || scale === 0) continue;
    slopes ??= zeros(own.length);
    for (let k = 0; k < own.length; k++) slopes[k] += scale * own[k];
  }
  return { constant, scale: 1, slopes };
}

export function valueAt({ constant, scale, slopes }: Form, point: ArrayLike<number>): number {
  let sum = 0;
  if (slopes) for (let k = 0; k < slopes.length; k++) sum += slopes[k] * point[k];
  return constant + scale * sum;
}

/**
 * Rounding must not spoil a limit that is met exactly, so a proof may pass one by this much, in kg/s or MW and in bar.
 * A state may pass it by a thousand times more.
 */
export const SLACK = { flow: 1e-7, pressure: 1e-6 } as const;

/** False for NaN. */
export function isWithin(range: Range, min: number, max: number, slack: number): boolean {
  return range[0] >= min - slack && range[1] <= max + slack;
}
