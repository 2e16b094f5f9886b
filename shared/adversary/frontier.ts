import type { Direction } from "../booking/direction.ts";
import { blend } from "./blend.ts";
import type { ScenarioSearch } from "./scenario-search.ts";
import { FRONTIER_STEPS, POSITIONS_SWITCHED, SAME_FLOW, STEEPEST_PRICE } from "./tuning.ts";

/** What a frontier trades against each other. Both lists are weights of the nodes' supply. */
export interface Tradeoff {
  /** Of the flow through a cut. */
  shares: Float64Array;
  /** Of the stress that is to be as large as that flow lets it. */
  stress: Float64Array;
  mustUse: readonly number[];
  /** With interruptible positions, which of the directions for some weights is taken, counted from the last. */
  shortfall: number;
}

interface Point {
  loads: number[];
  flow: number;
  stress: number;
}

type Maximize = (direction: Direction) => number[] | undefined;

/** For each flow through a cut, the nomination with the greatest stress: a blend of the vertices on either side. */
export class Frontier {
  private readonly search: ScenarioSearch;
  private readonly tradeoff: Tradeoff;
  private readonly maximize: Maximize;
  private readonly baseFlow: number;
  /** The vertices found so far, by rising flow. Empty if the booking allows no nomination with these uses. */
  private readonly vertices: Point[];
  /** The vertices from which it is known that no other lies before the next. */
  private readonly joined = new Set<Point>();

  constructor(search: ScenarioSearch, tradeoff: Tradeoff, maximize?: Maximize) {
    this.search = search;
    this.tradeoff = tradeoff;
    this.maximize = maximize ?? ((direction) => search.bestOwingAll(direction, tradeoff.mustUse, 0));
    this.baseFlow = search.baseFlow(tradeoff.shares);
    const [least, most] = [this.vertexAt(-STEEPEST_PRICE), this.vertexAt(STEEPEST_PRICE)];
    this.vertices = least && most ? [least, most] : [];
  }

  /** The least flow, the flow of the greatest stress, and the greatest flow. */
  landmarks(): number[] | undefined {
    const peak = this.vertices.length > 0 ? this.vertexAt(0) : undefined;
    return peak && [this.vertices[0].flow, peak.flow, this.vertices[this.vertices.length - 1].flow];
  }

  /** The loads with this flow, or with the nearest that the booking allows. */
  at(flow: number): number[] | undefined {
    if (this.vertices.length === 0) return undefined;
    const { loads, low, high } = this.blendAt(flow);
    if (this.search.extension.allows(loads)) return loads;
    // A minimum or an exclusion forbids the blend, so each choice of positions near it gets a frontier of its own.
    const { mustUse } = this.tradeoff;
    const [from, to] = Math.abs(low.flow) <= Math.abs(high.flow) ? [low, high] : [high, low];
    const towardFrom = this.directionAt(from === low ? -STEEPEST_PRICE : STEEPEST_PRICE);
    const oneMore = [...loads.keys()]
      .filter((site) => to.loads[site] > 0 && from.loads[site] === 0)
      .slice(0, POSITIONS_SWITCHED)
      .map((site) => this.search.bestOwingAll(towardFrom, [...mustUse, site], 0));
    const candidates = [low.loads, high.loads, ...oneMore].flatMap((vertex) => {
      const region = vertex && this.search.regionAround(vertex, mustUse);
      const own = region && new Frontier(this.search, this.tradeoff, (direction) => region.maximize(direction));
      const found = own?.vertices.length ? own.blendAt(flow).loads : undefined;
      return found && this.search.extension.allows(found) ? [this.pointOf(found)] : [];
    });
    // No flow at all is no stand-in for a small one, since it lets the elements close.
    const flowing = candidates.filter((point) => point.flow * Math.sign(flow) > SAME_FLOW);
    const distance = (point: Point): number => Math.abs(point.flow - flow);
    return (flowing.length > 0 ? flowing : candidates).sort((a, b) => distance(a) - distance(b))[0]?.loads;
  }

  private blendAt(flow: number): { loads: number[]; low: Point; high: Point } {
    const { vertices, joined } = this;
    for (let step = 0, place = 1; ; step++) {
      while (place < vertices.length - 1 && vertices[place].flow < flow) place++;
      const [low, high] = [vertices[place - 1], vertices[place]];
      if (flow <= low.flow || flow >= high.flow) return { loads: (flow <= low.flow ? low : high).loads, low, high };
      const between = step < FRONTIER_STEPS && !joined.has(low) ? this.vertexBetween(low, high) : undefined;
      if (!between) {
        joined.add(low);
        return { loads: blend(low.loads, high.loads, (flow - low.flow) / (high.flow - low.flow)), low, high };
      }
      vertices.splice(place, 0, between);
    }
  }

  /** At the price of flow at which two vertices are worth the same, a better one lies between them. */
  private vertexBetween(low: Point, high: Point): Point | undefined {
    const price = (low.stress - high.stress) / (high.flow - low.flow);
    const vertex = this.vertexAt(price);
    if (!vertex || vertex.flow <= low.flow || vertex.flow >= high.flow) return undefined;
    return vertex.stress - low.stress + price * (vertex.flow - low.flow) > 1e-6 ? vertex : undefined;
  }

  private vertexAt(price: number): Point | undefined {
    const loads = this.maximize(this.directionAt(price));
    return loads && this.pointOf(loads);
  }

  private directionAt(price: number): Direction {
    const { shares, stress, shortfall } = this.tradeoff;
    const { booked } = this.search;
    for (const { node } of booked.booking.sites) booked.scratch[node] = stress[node] + price * shares[node];
    const directions = booked.directions(booked.scratch);
    return directions[directions.length - 1 - (shortfall % directions.length)];
  }

  private pointOf(loads: number[]): Point {
    const { search, tradeoff } = this;
    const flow = this.baseFlow + search.chosenFlow(tradeoff.shares, loads);
    return { loads, flow, stress: search.chosenFlow(tradeoff.stress, loads) };
  }
}
