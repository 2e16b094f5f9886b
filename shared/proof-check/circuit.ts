import { DisjointSets } from "../graph/disjoint-sets.ts";
import type { Arc, Network } from "../network/network.ts";
import type { Mode } from "../network/state.ts";
import { newFloats, newIntegers } from "../numerics/float-slab.ts";
import { zeros } from "./form.ts";
import { type Law, lawsOf } from "./passive-laws.ts";

/** A tie has the same pressure at both ends, a passive arc has a law, and the policy says what an active one carries. */
export type Role = "closed" | "tie" | "passive" | "active";

/** Junctions that loops connect, and others that are joined to them so that their drops are bounded together. */
export interface Mesh {
  /** The first is nearest to the root, and each other comes after its parent. */
  junctions: number[];
  /** The joined arcs and those that lie on a loop, ties included. */
  arcs: number[];
  /** For each of those, its strand: arcs that lie on the same loops. `senses` says whether it runs with the strand. */
  strandOf: number[];
  senses: number[];
  /** For each strand, 1, −1 or 0 for each loop. */
  strands: number[][];
}

/** Undefined for a mode or a kind of arc that the model does not have. */
export function roleOf(arc: Arc, mode: Mode | undefined): Role | undefined {
  switch (arc.kind) {
    case "shortPipe":
      return mode ? undefined : "tie";
    case "pipe":
      return mode ? undefined : "passive";
    case "dragResistor":
      return mode ? undefined : arc.drag === 0 ? "tie" : "passive";
    case "fixedResistor":
      return mode ? undefined : "passive";
    case "valve":
      return mode === "open" ? "tie" : mode === "closed" ? mode : undefined;
    case "controlValve":
    case "station":
      if (mode === "bypass") return arc.hasBypass ? "tie" : undefined;
      return mode === "closed" || mode === "active" ? mode : undefined;
    default:
      return undefined;
  }
}

/** What all circuits of a network share. */
interface Layout {
  laws: Law[];
  /** All arcs, the pipes last and by their resistance; and by node, those that end there. */
  ranked: number[];
  arcsAt: number[][];
}

const layouts = new WeakMap<Network, Layout>();

function layoutOf(network: Network): Layout {
  const laws = lawsOf(network);
  const rank = laws.map(({ kind, resistance }) => (kind === "pipe" ? resistance : -1));
  const ranked = [...laws.keys()].sort((one, other) => rank[one] - rank[other]);
  const arcsAt = network.nodes.map((): number[] => []);
  for (const a of ranked) for (const end of [laws[a].from, laws[a].to]) arcsAt[end].push(a);
  return { laws, ranked, arcsAt };
}

/**
 * A network in fixed modes. Without its active elements it falls into passive parts, and each has a spanning tree.
 * Nodes that ties connect form a junction, which goes by the one of them that is nearest to the root.
 */
export class Circuit {
  readonly network: Network;
  readonly laws: Law[];
  readonly roles: Role[];
  /** The active elements, and the ties that would close a loop of ties. */
  readonly held: number[] = [];
  /** All nodes, each after its parent. */
  readonly order: number[] = [];
  /** By node; −1 at a root. */
  readonly parent: Int32Array;
  readonly parentArc: Int32Array;
  readonly depth: Int32Array;
  readonly junction: Int32Array;
  /** The junctions of each passive part, each after its parent; and by node, its part. */
  readonly parts: number[][] = [];
  readonly partOf: Int32Array;
  /** A node's potential is scale · p². It takes the heights out of the tree's pipes. */
  readonly scale: Float64Array;
  readonly meshes: Mesh[] = [];
  /** By junction, −1 outside the meshes; and its place in its mesh. */
  readonly meshOf: Int32Array;
  readonly placeOf: Int32Array;
  /** By arc: its place among its mesh's arcs, or −1 if it is in no mesh. */
  readonly loopPlace: Int32Array;

  /** `joined` lists passive arcs that count as part of a mesh even if they lie on no loop. */
  constructor(network: Network, roles: Role[], joined: number[]) {
    const count = network.nodes.length;
    const byNode = (): Int32Array => newIntegers(count).fill(-1);
    const layout = layouts.get(network) ?? layoutOf(network);
    layouts.set(network, layout);
    this.laws = layout.laws;
    this.network = network;
    this.roles = roles;
    [this.parent, this.parentArc, this.depth, this.partOf] = [byNode(), byNode(), byNode(), byNode()];
    [this.junction, this.meshOf, this.placeOf] = [byNode(), byNode(), byNode()];
    this.scale = newFloats(count).fill(1);
    this.loopPlace = newIntegers(network.arcs.length).fill(-1);
    const { inTree, chords } = this.span(layout);
    for (let node = 0; node < count; node++) if (this.partOf[node] < 0) this.grow(node, layout, inTree);
    this.findMeshes(chords, joined);
  }

  /** The tree's arcs between two nodes of one part, in their order, with 1 for an arc that points that way. */
  path(from: number, to: number): [arc: number, sense: number][] {
    const { parent, parentArc, depth, laws } = this;
    const ends = [from, to];
    const halves: [number, number][][] = [[], []];
    while (ends[0] !== ends[1]) {
      const side = depth[ends[0]] >= depth[ends[1]] ? 0 : 1;
      const arc = parentArc[ends[side]];
      halves[side].push([arc, (laws[arc].from === ends[side]) === (side === 0) ? 1 : -1]);
      ends[side] = parent[ends[side]];
    }
    return [...halves[0], ...halves[1].reverse()];
  }

  /** The tree takes the arcs of least resistance first, so that ties connect each junction within it. */
  private span({ laws, ranked }: Layout): { inTree: Int32Array; chords: number[] } {
    const { roles } = this;
    const sets = new DisjointSets(this.parent.length);
    const inTree = newIntegers(laws.length);
    const chords: number[] = [];
    for (const takesTies of [true, false]) {
      for (let k = 0; k < ranked.length; k++) {
        const a = ranked[k];
        const role = roles[a];
        if (role === "closed" || (role === "tie") !== takesTies) continue;
        if (role !== "active" && sets.join(laws[a].from, laws[a].to)) inTree[a] = 1;
        else (role === "passive" ? chords : this.held).push(a);
      }
    }
    return { inTree, chords };
  }

  private grow(root: number, { laws, arcsAt }: Layout, inTree: Int32Array): void {
    const { order, scale, junction } = this;
    const part = [root];
    this.partOf[root] = this.parts.push(part) - 1;
    junction[root] = root;
    this.depth[root] = 0;
    for (let next = order.push(root) - 1; next < order.length; next++) {
      const node = order[next];
      for (let k = 0; k < arcsAt[node].length; k++) {
        const a = arcsAt[node][k];
        if (!inTree[a] || a === this.parentArc[node]) continue;
        const arc = laws[a];
        const child = arc.from === node ? arc.to : arc.from;
        order.push(child);
        this.parent[child] = node;
        this.parentArc[child] = a;
        this.depth[child] = this.depth[node] + 1;
        this.partOf[child] = this.partOf[root];
        if (this.roles[a] !== "tie") part.push(child);
        junction[child] = this.roles[a] === "tie" ? junction[node] : child;
        scale[child] = arc.from === node ? scale[node] / arc.lift : scale[node] * arc.lift;
      }
    }
  }

  private findMeshes(chords: number[], joined: number[]): void {
    const arcs = this.laws;
    const loops = chords.map((chord) => [[chord, 1], ...this.path(arcs[chord].to, arcs[chord].from)]);
    const sets = new DisjointSets(this.parent.length);
    const join = (a: number): boolean => sets.join(this.junction[arcs[a].from], this.junction[arcs[a].to]);
    for (const loop of loops) for (const step of loop) join(step[0]);
    joined.forEach(join);
    const leaderOf = (arc: number): number => sets.find(this.junction[arcs[arc].from]);
    for (const leader of new Set([...chords, ...joined].map(leaderOf))) {
      const junctions = this.parts[this.partOf[leader]].filter((junction) => sets.find(junction) === leader);
      junctions.forEach((junction, place) => {
        this.meshOf[junction] = this.meshes.length;
        this.placeOf[junction] = place;
      });
      const isOwn = (arc: number): boolean => leaderOf(arc) === leader;
      const mesh = {
        junctions,
        ...strandsOf(
          loops.filter(([[chord]]) => isOwn(chord)),
          joined.filter(isOwn),
        ),
      };
      for (const [place, arc] of mesh.arcs.entries()) this.loopPlace[arc] = place;
      this.meshes.push(mesh);
    }
  }
}

function strandsOf(loops: number[][][], joined: number[]): Omit<Mesh, "junctions"> {
  const onLoops = new Map(joined.map((arc) => [arc, loops.map(() => 0)]));
  loops.forEach((arcs, loop) => {
    for (const [arc, sense] of arcs) {
      const senses = onLoops.get(arc) ?? loops.map(() => 0);
      senses[loop] = sense;
      onLoops.set(arc, senses);
    }
  });
  const strands: number[][] = [];
  const known = new Map<string, number>();
  const senses = [...onLoops.values()].map((own) => own.find((sense) => sense !== 0) ?? 1);
  const strandOf = [...onLoops.values()].map((own, place) => {
    const strand = zeros(own.length);
    for (let loop = 0; loop < own.length; loop++) strand[loop] += own[loop] * senses[place];
    const key = strand.join();
    if (!known.has(key)) known.set(key, strands.push(strand) - 1);
    return known.get(key) as number;
  });
  return { arcs: [...onLoops.keys()], strandOf, senses, strands };
}
