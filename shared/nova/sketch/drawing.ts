import { NO_LIMIT } from "../limits.ts";
import { SKETCH } from "../tuning.ts";
import {
  FREE_WAY,
  type Line,
  leaving,
  linesInParallel,
  linesInSeries,
  type Passage,
  passagesInParallel,
  passagesInSeries,
  type Stop,
  type Stroke,
  supplyAlong,
} from "./strokes.ts";

/** Junctions and strokes, which every state of the core keeps. It only ever gets simpler, and allows more by that. */
export class Drawing {
  /** By junction. Those without a stroke have dropped out. */
  readonly stops: Stop[];
  readonly strokesAt: Stroke[][];

  /** Simplifies what it is given. */
  constructor(stops: Stop[], strokes: Stroke[]) {
    this.stops = stops.map((stop) => ({ ...stop }));
    this.strokesAt = stops.map(() => []);
    for (const stroke of strokes) this.add(stroke);
    for (let changed = true; changed; ) {
      changed = false;
      for (const junction of stops.keys()) changed = this.dissolve(junction) || changed;
    }
  }

  get strokes(): Stroke[] {
    return this.strokesAt.flatMap((strokes, junction) => strokes.filter(({ from }) => from === junction));
  }

  /** These junctions, with all their strokes. At the far end of a stroke that leaves them, any gas may come and go. */
  cutOut(inside: Set<number>): Drawing {
    const strokes = this.strokes.filter(({ from, to }) => inside.has(from) || inside.has(to));
    const stops = this.stops.map((stop, junction) => (inside.has(junction) ? stop : { ...stop, supply: 0 }));
    const rim = new Set(strokes.flatMap(({ from, to }) => [from, to]).filter((junction) => !inside.has(junction)));
    const fed = [...stops.map(({ supply }) => supply), ...strokes.map(supplyAlong)].reduce((sum, one) => sum + one, 0);
    const outside = stops.push({ low: 0, high: 1, lowLimit: NO_LIMIT, highLimit: NO_LIMIT, supply: -fed }) - 1;
    const exchanges = [...rim].map((junction): Passage => {
      const inward = strokes.filter(({ from, to }) => from === junction || to === junction);
      const [low, high] = (["low", "high"] as const).map((end) =>
        inward.reduce((sum, stroke) => sum + leaving(junction, stroke)[end], 0),
      );
      return { kind: "passage", from: outside, to: junction, low, high, ways: [FREE_WAY, FREE_WAY] };
    });
    return new Drawing(stops, [...strokes, ...exchanges]);
  }

  /** A loop leaves only its loads, and a stroke becomes one with another between the same junctions where it can. */
  private add(stroke: Stroke): void {
    const { from, to } = stroke;
    if (from === to) {
      this.stops[from].supply += supplyAlong(stroke);
      return;
    }
    let added = stroke;
    for (const twin of this.strokesAt[from].filter((other) => other.from === to || other.to === to)) {
      const both = this.inParallel(leaving(from, twin), added);
      if (!both) continue;
      this.remove(twin);
      added = both;
    }
    this.strokesAt[from].push(added);
    this.strokesAt[to].push(added);
  }

  private remove(stroke: Stroke): void {
    for (const end of [stroke.from, stroke.to])
      this.strokesAt[end] = this.strokesAt[end].filter((one) => one !== stroke);
  }

  private inParallel(first: Stroke, second: Stroke): Stroke | undefined {
    if (first.kind === "passage" && second.kind === "passage") return passagesInParallel(first, second);
    if (first.kind === "passage" || second.kind === "passage") return undefined;
    const top = SKETCH.idleLimit * Math.min(this.stops[first.from].high, this.stops[first.to].high);
    const isIdle = ({ supply, high }: Stop): boolean => supply === 0 && high >= top;
    return first.stops.every(isIdle) && second.stops.every(isIdle) ? linesInParallel(first, second) : undefined;
  }

  /** Takes the junction out if it is a dead end, lies between two lines, or has nothing but a few passages. */
  private dissolve(junction: number): boolean {
    const strokes = this.strokesAt[junction];
    const outward = strokes.map((stroke) => leaving(junction, stroke));
    const stop = this.stops[junction];
    let others: Stroke[];
    if (outward.length === 1) {
      // Propagation has put what a line to a dead end demands into the bounds, but cannot see through a group of switches.
      if (stop.supply !== 0 && outward[0].kind === "passage" && !outward[0].ways.includes(FREE_WAY)) return false;
      this.stops[outward[0].to].supply += stop.supply + supplyAlong(outward[0]);
      others = [];
    } else if (outward.length === 2 && outward.every((stroke): stroke is Line => stroke.kind === "line")) {
      others = [linesInSeries(leaving(outward[0].to, outward[0]), stop, outward[1])];
    } else if (outward.length > 0 && stop.supply === 0 && outward.every((stroke) => stroke.kind === "passage")) {
      others = pairsOf(outward);
      if (others.length > outward.length) return false;
    } else return false;
    for (const stroke of strokes) this.remove(stroke);
    for (const stroke of others) this.add(stroke);
    this.stops[junction] = { ...stop, supply: 0 };
    return true;
  }
}

/** All that enters a junction by one of these leaves it by another. */
function pairsOf(outward: Passage[]): Passage[] {
  return outward
    .flatMap((first, index) =>
      outward.slice(0, index).map((second) => passagesInSeries(leaving(first.to, first), second)),
    )
    .filter(({ ways }) => ways.some(Boolean));
}
