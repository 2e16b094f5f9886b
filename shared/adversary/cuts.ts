import { DisjointSets } from "../graph/disjoint-sets.ts";
import { Forest } from "../graph/forest.ts";
import { type FlowEstimate, isSwitchable } from "../hydraulics/estimate/flow-estimate.ts";
import type { Network } from "../network/network.ts";
import { onceEach } from "../store/memo.ts";
import { CACHED_SHARES, GROWN_CUTS } from "./tuning.ts";

/**
 * Valves, control valves and stations that together part the network, so that the loads fix the sum of their flows.
 * An element with a passive way round it stands alone, and its flow is an estimate.
 */
export interface Cut {
  arcs: number[];
  /** For each node, the share of its supply that crosses the cut. The first arc leads from the side with 1. */
  shares(): Float64Array;
}

/** A switchable arc between two districts, the parts that passive arcs hold together. */
interface Gate {
  arc: number;
  from: number;
  to: number;
}

/** The cuts of a network. They do not depend on the booking, so an index means the same in every class. */
export const cutsOf = onceEach((estimate: FlowEstimate): Cut[] => {
  const known = new Map<Cut, Float64Array>();
  const sharesOf = (cut: Cut): Float64Array => {
    if (known.size * estimate.network.nodes.length >= CACHED_SHARES) known.clear();
    const shares = known.get(cut) ?? cut.shares();
    known.set(cut, shares);
    return shares;
  };
  return findCuts(estimate).map((cut) => ({ arcs: cut.arcs, shares: () => sharesOf(cut) }));
});

function findCuts(estimate: FlowEstimate): Cut[] {
  const { arcs } = estimate.network;
  const { districtOf, count } = findDistricts(estimate.network);
  const switchable = estimate.usable
    .filter((arc) => isSwitchable(arcs[arc]))
    .map((arc): Gate => ({ arc, from: districtOf[arcs[arc].from], to: districtOf[arcs[arc].to] }));
  const gates = switchable.filter(({ from, to }) => from !== to);
  const cuts = new Map<string, Cut>();
  for (const side of sidesOf(count, gates)) {
    const crossing = gates.filter(({ from, to }) => side[from] !== side[to]);
    const members = crossing.map(({ arc }) => arc);
    if (members.length === 0 || cuts.has(`${members}`)) continue;
    const { root } = estimate.forest;
    const island = root[arcs[members[0]].from];
    const near = side[crossing[0].from];
    const shares = (): Float64Array => {
      const own = new Float64Array(districtOf.length);
      for (let node = 0; node < own.length; node++)
        if (root[node] === island && side[districtOf[node]] === near) own[node] = 1;
      return own;
    };
    cuts.set(`${members}`, { arcs: members, shares });
  }
  const inLoops = switchable.filter(({ arc, from, to }) => from === to && arcs[arc].from !== arcs[arc].to);
  return [
    ...cuts.values(),
    ...inLoops.map(({ arc }) => ({ arcs: [arc], shares: () => estimate.influence(arcs[arc].from, arcs[arc].to) })),
  ];
}

function findDistricts({ nodes, arcs }: Network): { districtOf: number[]; count: number } {
  const sets = new DisjointSets(nodes.length);
  for (const arc of arcs) if (!isSwitchable(arc)) sets.join(arc.from, arc.to);
  const places = new Map<number, number>();
  const placeOf = (leader: number): number => places.get(leader) ?? places.set(leader, places.size).size - 1;
  return { districtOf: nodes.map((_, node) => placeOf(sets.find(node))), count: places.size };
}

/**
 * Sets of districts, as marks: what hangs from each link of a spanning tree, which includes every bridge and every
 * bundle of parallel elements; each district alone; and sets grown from those, the smallest first.
 */
function* sidesOf(count: number, gates: Gate[]): Generator<Uint8Array> {
  const forest = new Forest(count, gates);
  for (const link of forest.parentLink) if (link >= 0) yield forest.beyond(link);
  const sets = new Map(Array.from({ length: count }, (_, district) => [`${district}`, [district]]));
  for (const members of sets.values()) {
    const side = new Uint8Array(count);
    for (const district of members) side[district] = 1;
    yield* restsBeside(side, gates);
    for (const { from, to } of gates) {
      if (side[from] === side[to] || sets.size >= count + GROWN_CUTS) continue;
      const grown = [...members, side[from] ? to : from].sort((a, b) => a - b);
      sets.set(`${grown}`, grown);
    }
  }
}

/** The connected parts next to a connected set. The gates round each form a cut of which no gate can be spared. */
function* restsBeside(side: Uint8Array, gates: Gate[]): Generator<Uint8Array> {
  const rests = new DisjointSets(side.length);
  for (const { from, to } of gates) if (!side[from] && !side[to]) rests.join(from, to);
  const crossing = gates.filter(({ from, to }) => side[from] !== side[to]);
  for (const leader of new Set(crossing.map(({ from, to }) => rests.find(side[from] ? to : from)))) {
    yield side.map((_, district) => Number(rests.find(district) === leader));
  }
}
