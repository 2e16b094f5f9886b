import type { Cell } from "../proof-check/cell.ts";
import { type Form, type Range, SLACK, valueAt } from "../proof-check/form.ts";
import type { Outline } from "./probe.ts";
import type { Looseness, Setback } from "./setback.ts";
import { DIVISION } from "./tuning.ts";

/** Σ slope · free load = at. The form that it was made from is greater above it. */
export interface Cut {
  slopes: number[];
  at: number;
}

/** Where a form has a value, or undefined if that leaves nothing on one side. */
export function cutAt(cell: Cell, form: Form, value: number): Cut | undefined {
  const [low, high] = cell.range(form);
  if (!form.slopes || !(low < value - SLACK.flow && value + SLACK.flow < high)) return undefined;
  const largest = Math.abs(form.scale) * Math.max(...form.slopes.map(Math.abs));
  const slopes = form.slopes.map((slope) => (form.scale * slope) / largest);
  return {
    slopes: slopes.map((slope) => (Math.abs(slope) < 1e-12 ? 0 : slope)),
    at: (value - form.constant) / largest,
  };
}

export function cutAtLimit(cell: Cell, excess: Form): Cut | undefined {
  const [low, high] = cell.range(excess);
  return -low > DIVISION.leastCarried * high ? cutAt(cell, excess, 0) : undefined;
}

export function halve(cell: Cell, form: Form): Cut | undefined {
  const [low, high] = cell.range(form);
  return high - low > DIVISION.narrowest ? cutAt(cell, form, (low + high) / 2) : undefined;
}

/**
 * Leaves below it about as much of the cell as a setting can carry, to judge by how far it is overstrained. A cut on a
 * sum would leave each term's own worst as it is, and so the bounds too. So it goes by the term that varies most.
 */
export function carve(cell: Cell, { strain: sum, terms, lack }: Setback): Cut | undefined {
  const widthIn = (form: Form): number => widthOf(cell.range(form));
  const strain = terms?.().sort((a, b) => widthIn(b) - widthIn(a))[0] ?? sum;
  if (!strain) return undefined;
  const [low, high] = cell.range(strain);
  if (!(high - low > DIVISION.narrowest)) return undefined;
  const share = lack === undefined ? 0.5 : (DIVISION.carving * lack) / (high - low);
  return cutAt(cell, strain, high - (high - low) * (share > 1 ? 0.5 : Math.min(Math.max(share, 0.15), 0.7)));
}

export function widthOf([low, high]: Range): number {
  return high - low;
}

function weightIn(cell: Cell, { form, weight, isRate }: Looseness): number {
  return isRate ? weight * widthOf(cell.range(form)) : weight;
}

export function totalWeight(cell: Cell, looseness: Looseness[]): number {
  return looseness.reduce((sum, own) => sum + weightIn(cell, own), 0);
}

/** A form's values at the outline's vertices, less their mean and scaled to a length of 1. */
function profileOf({ vertices, centre }: Outline, form: Form): number[] {
  const mean = valueAt(form, centre);
  const values = vertices.map((vertex) => valueAt(form, vertex) - mean);
  const length = Math.hypot(...values);
  return values.map((value) => (length > 1e-9 ? value / length : 0));
}

/** Halves the quantity that narrows the most looseness: its own, and that of those that move with it. */
export function tighteningCut(cell: Cell, outline: Outline, looseness: Looseness[]): Cut | undefined {
  const loose = looseness
    .filter(({ form, weight }) => form.slopes && weight > 0)
    .map((own) => ({ ...own, weight: weightIn(cell, own) }))
    .sort((a, b) => b.weight - a.weight)
    .slice(0, DIVISION.cutCandidates);
  const profiles = loose.map(({ form }) => profileOf(outline, form));
  const gains = profiles.map((own) =>
    profiles.reduce((gain, other, k) => {
      const correlation = own.reduce((sum, value, v) => sum + value * other[v], 0);
      return gain + loose[k].weight * correlation ** 4;
    }, 0),
  );
  for (const k of [...loose.keys()].sort((a, b) => gains[b] - gains[a])) {
    const { form, jumps } = loose[k];
    const cut = (jumps ? cutAt(cell, form, 0) : undefined) ?? halve(cell, form);
    if (cut) return cut;
  }
  return undefined;
}

/** Where nothing says what makes a bound weak. */
export function widestCut(cell: Cell): Cut | undefined {
  const loads = cell.space.free.map((load) => cell.space.loads[load]);
  const widths = loads.map((load) => widthOf(cell.range(load)));
  const widest = loads[widths.indexOf(Math.max(...widths))];
  return widest && halve(cell, widest);
}
