import { NOISE_MW } from "../booking/tuning.ts";
import type { PressureBound } from "../network/nomination.ts";
import { createRandom } from "../numerics/keyed-random.ts";
import { Cell, type Space } from "../proof-check/cell.ts";
import { keeps } from "../proof-check/claim.ts";
import { type Form, valueAt } from "../proof-check/form.ts";
import type { Operation, Start } from "./operation.ts";
import { simplexFor, vertexOf } from "./simplex.ts";
import { DIVISION } from "./tuning.ts";

/** One point of a cell, on which settings are tried before the far dearer bounds over the whole cell. */
export class Probe {
  /** Over the free loads. */
  readonly point: number[];
  /** Over all the claim's loads. */
  readonly loadsMW: Float64Array;
  /** More pressure than the network asks for, which a setting must keep here to have some room. */
  readonly room: PressureBound | undefined;
  readonly space: Space;
  /** Settings share most of their meshes, so each starts from the flows that the last one found here. */
  readonly start: Start = [];
  private readonly verdicts = new Map<Operation, number>();
  private ownCell: Cell | undefined;

  constructor(space: Space, point: number[], room?: PressureBound) {
    this.space = space;
    this.room = room;
    this.point = point;
    this.loadsMW = Float64Array.from(space.loads, (load) => {
      const value = valueAt(load, point);
      return value < NOISE_MW ** 2 ? 0 : value;
    });
  }

  /** The first of the shippers' `either` rules that it breaks, or −1. */
  brokenRule(): number {
    return this.space.claim.shippers.either.findIndex(
      (cases) => !cases.some((rules) => rules.every((rule) => keeps(rule, this.loadsMW, NOISE_MW))),
    );
  }

  tightnessOf(operation: Operation, effort: { probes: number }): number {
    const tightness = this.verdicts.get(operation) ?? operation.tightnessAt(this, effort);
    this.verdicts.set(operation, tightness);
    return tightness;
  }

  /** It holds nothing else. */
  get cell(): Cell {
    const { loadsMW } = this;
    this.ownCell ??= Cell.whole(this.space.claim, { lowMW: loadsMW, highMW: loadsMW, rules: [] }, simplexFor);
    return this.ownCell;
  }

  /** A part of a cell that is so small that bounds over it are tangents. */
  surroundings({ low, high, rows }: Cell): Cell {
    const reach = (k: number): number => 1e-4 * (high[k] - low[k]);
    return new Cell(this.space, {
      low: this.point.map((value, k) => Math.max(low[k], value - reach(k))),
      high: this.point.map((value, k) => Math.min(high[k], value + reach(k))),
      rows,
    });
  }

  liesIn({ low, high, rows }: Cell): boolean {
    const { point } = this;
    const holds = (value: number, min: number, max: number): boolean =>
      value >= min - NOISE_MW && value <= max + NOISE_MW;
    return (
      point.every((value, k) => holds(value, low[k], high[k])) &&
      rows.every(({ slopes, min, max }) => holds(valueAt({ constant: 0, scale: 1, slopes }, point), min, max))
    );
  }
}

/** Vertices all round a cell, and their mean, in which every load that can be above 0 is. */
export class Outline {
  readonly vertices: number[][] = [];
  readonly centre: number[];
  private readonly cell: Cell;

  constructor(cell: Cell) {
    const { low, high } = cell;
    const random = createRandom(cell.rows.length);
    this.cell = cell;
    for (let pair = 0; pair < Math.min(DIVISION.outlinePairs, 2 * low.length + 1); pair++) {
      const slopes = low.map((_, k) => (random() - 0.5) / Math.sqrt(high[k] - low[k] || 1));
      this.vertices.push(vertexOf(cell, slopes, 1), vertexOf(cell, slopes, -1));
    }
    for (const k of low.keys()) {
      if (high[k] === 0 || this.vertices.some((vertex) => vertex[k] > 0)) continue;
      this.vertices.push(vertexOf(cell, cell.space.loads[cell.space.free[k]].slopes as number[], 1));
    }
    this.centre = low.map((_, k) => this.vertices.reduce((sum, vertex) => sum + vertex[k], 0) / this.vertices.length);
  }

  /** Where a form is greatest. */
  peak({ slopes, scale }: Form): number[] {
    return slopes ? vertexOf(this.cell, slopes, scale < 0 ? -1 : 1) : this.centre;
  }

  /** Near the centre, but with much statistical load: only that shows which modes suit the towns. */
  heavy(): number[] {
    const { cell, centre } = this;
    const { statistical } = cell.space;
    const vertex = vertexOf(
      cell,
      centre.map((_, k) => Number(k < statistical)),
      1,
    );
    return vertex.map((value, k) => value + DIVISION.heavyPull * (centre[k] - value));
  }

  /** A share of the way from a point to the centre. */
  probe(point: number[], pull: number): Probe {
    return new Probe(
      this.cell.space,
      point.map((value, k) => value + pull * (this.centre[k] - value)),
    );
  }
}
