import type { Compression } from "../core/compression.ts";

// The links of a sketch while it is drawn, and the ways to make one of two. Each keeps every state of what it replaces.

/** Squared pressures, and the limits that they stem from. */
export interface Span {
  low: number;
  high: number;
  lowLimit: number;
  highLimit: number;
}

export interface Stop extends Span {
  supply: number;
}

/** to² = lift · from² − resistance · q|q| */
export interface Step {
  lift: number;
  resistance: number;
}

/** What holds while gas passes in one direction: least · before² ≤ after² ≤ most · before². */
export interface Way {
  least: number;
  most: number;
  /** The switch that a reason names for it, or −1. */
  arc: number;
  /** If the pressure rises, that is by this station alone, which then has all the flow and no higher inlet pressure. */
  station?: Compression;
}

interface StrokeBase {
  from: number;
  to: number;
  /** Of the flow that leaves `from`. */
  low: number;
  high: number;
}

/** Pipes in series, with one stop fewer than steps. */
export interface Line extends StrokeBase {
  kind: "line";
  steps: Step[];
  stops: Stop[];
}

/** Switches. Without flow they say nothing about the pressures. */
export interface Passage extends StrokeBase {
  kind: "passage";
  /** Forward and backward, where gas can pass. */
  ways: (Way | undefined)[];
}

export type Stroke = Line | Passage;

export const FREE_WAY: Way = { least: 0, most: Infinity, arc: -1 };

/** Lifts that differ by less are the same but for rounding. At 100 bar that makes 1e-10 bar², which the margins cover. */
const SAME_LIFT = 1e-14;

/** What is fed in on the way. */
export function supplyAlong(stroke: Stroke): number {
  return stroke.kind === "line" ? stroke.stops.reduce((sum, { supply }) => sum + supply, 0) : 0;
}

/** The same stroke, drawn from the given one of its ends. */
export function leaving<S extends Stroke>(junction: number, stroke: S): S {
  if (stroke.from === junction) return stroke;
  const fed = supplyAlong(stroke);
  const turned = { ...stroke, from: stroke.to, to: stroke.from, low: -stroke.high - fed, high: -stroke.low - fed };
  if (stroke.kind === "passage") return { ...turned, ways: stroke.ways.toReversed() };
  const steps = stroke.steps.map(({ lift, resistance }) => ({ lift: 1 / lift, resistance: resistance / lift }));
  return { ...turned, steps: steps.reverse(), stops: stroke.stops.toReversed() };
}

export function linesInSeries(first: Line, stop: Stop, second: Line): Line {
  const fed = supplyAlong(first) + stop.supply;
  return {
    ...first,
    to: second.to,
    low: Math.max(first.low, second.low - fed),
    high: Math.min(first.high, second.high - fed),
    steps: [...first.steps, ...second.steps],
    stops: [...first.stops, stop, ...second.stops],
  };
}

/** For lines without loads, if they lift alike. The limits of their stops are lost. */
export function linesInParallel(first: Line, second: Line): Line | undefined {
  const [one, other] = [first, second].map(({ steps }) => steps.reduce(stepsInSeries));
  if (!(Math.abs(one.lift - other.lift) < SAME_LIFT && one.resistance > 0 && other.resistance > 0)) return undefined;
  const resistance = (one.resistance ** -0.5 + other.resistance ** -0.5) ** -2;
  return { ...first, ...summedFlows(first, second), steps: [{ lift: one.lift, resistance }], stops: [] };
}

/** The share of their flows that goes through both, at a junction where others may meet. */
export function passagesInSeries(first: Passage, second: Passage): Passage {
  const ways = [waysInSeries(first.ways[0], second.ways[0]), waysInSeries(second.ways[1], first.ways[1])];
  const high = ways[0] ? Math.max(0, Math.min(first.high, second.high)) : 0;
  const low = ways[1] ? Math.min(0, Math.max(first.low, second.low)) : 0;
  return { kind: "passage", from: first.from, to: second.to, low, high, ways };
}

/** If gas passes on balance, it passes that way through one of the two. */
export function passagesInParallel(first: Passage, second: Passage): Passage {
  const ways = first.ways.map((way, side) => eitherWay(way, second.ways[side]));
  return { ...first, ...summedFlows(first, second), ways };
}

export function eitherWay(first: Way | undefined, second: Way | undefined): Way | undefined {
  if (!first || !second) return first ?? second;
  return {
    least: Math.min(first.least, second.least),
    most: Math.max(first.most, second.most),
    ...lifter(first, second),
  };
}

function waysInSeries(first: Way | undefined, second: Way | undefined): Way | undefined {
  return (
    first && second && { least: first.least * second.least, most: first.most * second.most, ...lifter(first, second) }
  );
}

function lifter(first: Way, second: Way): Pick<Way, "arc" | "station"> {
  const [higher, lower] = first.most >= second.most ? [first, second] : [second, first];
  return { arc: higher.arc, station: lower.most === 1 ? higher.station : undefined };
}

function stepsInSeries(first: Step, second: Step): Step {
  return { lift: first.lift * second.lift, resistance: first.resistance * second.lift + second.resistance };
}

function summedFlows(first: Stroke, second: Stroke): Pick<Stroke, "low" | "high"> {
  return { low: first.low + second.low, high: first.high + second.high };
}
