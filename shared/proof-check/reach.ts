// The operator sets each passive part's pressure as high as all its upper limits allow. Some junction is then at its
// limit, and every other is at least as high as the worst flows leave it from there.

import { newFloats, newIntegers } from "../numerics/float-slab.ts";
import type { Circuit } from "./circuit.ts";
import type { Drops } from "./drops.ts";
import type { Range } from "./form.ts";
import { across, signedFlows } from "./passive-laws.ts";

/** What is known of the passive parts within a cell. */
export interface Passage {
  circuit: Circuit;
  /** By arc, for the passive arcs in no mesh. */
  flows: Range[];
  /** By mesh. */
  drops: Drops[];
}

/** The ways by which an offer comes, other than from a child. */
const [OWN, PARENT, MESH] = [-1, -2, -3];

/**
 * With `sign` 1 and the junctions' upper limits: the least pressure that each then has. With −1 and their lower
 * limits: the most that each needs. Each limit is offered to all other junctions, less the worst drop on the way. An
 * offer never goes back the way it came, so each junction keeps its best two.
 */
export class Reach {
  /** By junction: the one from whose limit its pressure comes. */
  readonly sources: Int32Array;
  private readonly passage: Passage;
  private readonly sign: 1 | -1;
  /** Offers are sign · p², so that the least is the one that binds. */
  private readonly best: Float64Array;
  private readonly ways: Int32Array;
  private readonly second: Float64Array;
  private readonly secondSources: Int32Array;
  /** By place in the mesh at hand: what each junction has from outside it, and whence. */
  private readonly potentials: Float64Array;
  private readonly origins: Int32Array;

  constructor(passage: Passage, sign: 1 | -1) {
    const { order, meshes } = passage.circuit;
    const places = Math.max(0, ...meshes.map(({ junctions }) => junctions.length));
    this.passage = passage;
    this.sign = sign;
    this.best = newFloats(order.length).fill(Number.NaN);
    this.second = newFloats(order.length);
    this.sources = newIntegers(order.length);
    this.secondSources = newIntegers(order.length);
    this.ways = newIntegers(order.length);
    this.potentials = newFloats(places);
    this.origins = newIntegers(places);
  }

  /** In bar, and negative where it runs out. */
  pressureAt(junction: number): number {
    const squared = this.sign * this.best[junction];
    return squared < 0 ? -Math.sqrt(-squared) : Math.sqrt(squared);
  }

  /** Works out one of the circuit's parts. */
  spread(part: number[], limits: number[]): void {
    const { junction, parent, meshOf, placeOf, meshes } = this.passage.circuit;
    const { best, second, sources, secondSources, ways } = this;
    for (const node of part) {
      best[node] = this.sign * limits[node] * Math.abs(limits[node]);
      second[node] = Infinity;
      sources[node] = node;
      ways[node] = OWN;
    }
    for (let k = part.length - 1; k >= 0; k--) {
      const node = part[k];
      if (placeOf[node] === 0) this.overMesh(node, 0, 1);
      if (placeOf[node] > 0 || parent[node] < 0) continue;
      this.offer(junction[parent[node]], this.overBridge(node, true, best[node]), sources[node], node);
    }
    for (const node of part) {
      if (placeOf[node] > 0) continue;
      if (parent[node] >= 0) {
        const above = junction[parent[node]];
        const isOwn = ways[above] === node;
        const value = this.overBridge(node, false, isOwn ? second[above] : best[above]);
        this.offer(node, value, isOwn ? secondSources[above] : sources[above], PARENT);
      }
      if (placeOf[node] === 0) this.overMesh(node, 1, meshes[meshOf[node]].junctions.length);
    }
  }

  private offer(to: number, value: number, source: number, way: number): void {
    const { best, second, sources, secondSources } = this;
    if (value >= second[to]) return;
    if (value >= best[to]) {
      second[to] = value;
      secondSources[to] = source;
      return;
    }
    second[to] = best[to];
    secondSources[to] = sources[to];
    best[to] = Number.isNaN(value) ? -Infinity : value;
    sources[to] = source;
    this.ways[to] = way;
  }

  private overBridge(child: number, up: boolean, value: number): number {
    const { sign, passage } = this;
    const a = passage.circuit.parentArc[child];
    const arc = passage.circuit.laws[a];
    const forward = (arc.from === child) === up;
    const worst = signedFlows(arc, passage.flows[a])[forward === sign > 0 ? 1 : 0];
    return sign * across(arc, forward, sign * value, forward ? worst : -worst);
  }

  /** Offers the mesh's junctions from `first` up to `end` the least of what its others have. */
  private overMesh(top: number, first: number, end: number): void {
    const { best, second, ways, potentials, origins } = this;
    const { scale, meshOf } = this.passage.circuit;
    const { most, linear } = this.passage.drops[meshOf[top]];
    const members = linear.mesh.junctions;
    const size = members.length;
    for (let place = 0; place < size; place++) {
      const node = members[place];
      potentials[place] = scale[node] * (ways[node] === MESH ? second[node] : best[node]);
      origins[place] = ways[node] === MESH ? this.secondSources[node] : this.sources[node];
    }
    const fromStep = this.sign > 0 ? size : 1;
    const toStep = this.sign > 0 ? 1 : size;
    for (let to = first; to < end; to++) {
      let least = Infinity;
      let origin = top;
      for (let from = 0; from < size; from++) {
        const value = potentials[from] - most[from * fromStep + to * toStep];
        if (value >= least || from === to) continue;
        least = Number.isNaN(value) ? -Infinity : value;
        origin = origins[from];
      }
      this.offer(members[to], least / scale[members[to]], origin, MESH);
    }
  }
}
