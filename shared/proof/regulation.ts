// Control valves that feed one part side by side keep its pressures highest if each holds its outlet at the limit.
// Their flows then follow from the pipes, and from where the loads lie. This finds a linear rule that comes near to it.

import { DisjointSets } from "../graph/disjoint-sets.ts";
import { kgPerSecondPerMW } from "../network/gas.ts";
import type { Space } from "../proof-check/cell.ts";
import type { Circuit } from "../proof-check/circuit.ts";
import { OUTSIDE } from "../proof-check/claim.ts";
import { combine, type Form, plus } from "../proof-check/form.ts";
import { solveLoops } from "../proof-check/linear-mesh.ts";
import { resistanceOf } from "../proof-check/passive-laws.ts";
import { switchesOf } from "./changes.ts";
import { MESH, REGULATION } from "./tuning.ts";

/** By arc: 1 or −1 for those on the loop. */
export type Loop = Map<number, number>;
type Steps = [arc: number, sense: number][];

/** A flow round a ring of control valves, as a factor on what each node is fed and on the flow of each of them. */
export interface Circulation {
  ring: Loop;
  byNode: Float64Array;
  byArc: Map<number, number>;
}

/** The active control valves that lead one way from one part to another. */
export function regulatorsOf({ held, roles, network, partOf }: Circuit): number[] {
  return held.filter((a) => {
    const { kind, from, to, flowMin } = network.arcs[a];
    return kind === "controlValve" && flowMin >= 0 && roles[a] === "active" && partOf[from] !== partOf[to];
  });
}

function add(loop: Loop, steps: Steps, sign: number): Loop {
  for (const [arc, sense] of steps) {
    const sum = (loop.get(arc) ?? 0) + sign * sense;
    if (sum === 0) loop.delete(arc);
    else loop.set(arc, sum);
  }
  return loop;
}

/** Independent rings of these regulators, from part to part. Only those count that feed some part twice. */
export function ringsOf(circuit: Circuit, regulators: number[]): Loop[] {
  const { laws, partOf, parts } = circuit;
  const sets = new DisjointSets(parts.length);
  const links = regulators.filter((a) => sets.join(partOf[laws[a].from], partOf[laws[a].to]));
  if (links.length === regulators.length) return [];
  const waysHome = parts.map((_, part): Steps | undefined => (sets.find(part) === part ? [] : undefined));
  for (let left = links; left.length > 0; ) {
    left = left.filter((a) => {
      const [from, to] = [partOf[laws[a].from], partOf[laws[a].to]];
      if (waysHome[to]) waysHome[from] = [[a, 1], ...waysHome[to]];
      else if (waysHome[from]) waysHome[to] = [[a, -1], ...waysHome[from]];
      return !waysHome[to];
    });
  }
  const wayHome = (node: number): Steps => waysHome[partOf[node]] as Steps;
  return regulators
    .filter((a) => !links.includes(a))
    .map((a) => add(add(new Map([[a, 1]]), wayHome(laws[a].to), 1), wayHome(laws[a].from), -1))
    .filter((ring) => fedParts(circuit, [ring]).size > 0);
}

/** A ring with its ways through some parts. */
function throughParts(circuit: Circuit, ring: Loop, parts: Set<number>): Loop {
  const { laws, partOf } = circuit;
  const loop = new Map(ring);
  for (const [a, sense] of ring) {
    for (const end of [laws[a].from, laws[a].to].filter((node) => parts.has(partOf[node]))) {
      add(loop, circuit.path(end, circuit.parts[partOf[end]][0]), end === laws[a].to ? sense : -sense);
    }
  }
  return loop;
}

/** The parts in which two regulators of a ring meet. Upstream of them the regulators have pressure to spare. */
function fedParts({ laws, partOf }: Circuit, rings: Loop[]): Set<number> {
  return new Set(
    rings.flatMap((ring) =>
      [...ring.keys()].map((a) => partOf[laws[a].to]).filter((part, k, all) => all.indexOf(part) < k),
    ),
  );
}

/** The same for all circuits in which these rings feed the same pipes. */
export function regionOf(circuit: Circuit, rings: Loop[]): string {
  const { laws, roles, partOf } = circuit;
  const fed = fedParts(circuit, rings);
  const touches = (a: number): boolean => fed.has(partOf[laws[a].from]) || fed.has(partOf[laws[a].to]);
  const modes = switchesOf(circuit.network).flatMap(({ arcs }) => arcs.filter(touches).map((a) => a + roles[a]));
  return `${rings.map((ring) => [...ring]).join(" ")} ${modes}`;
}

function passiveLoops({ meshes, partOf }: Circuit, parts: Set<number>): Loop[] {
  return meshes
    .filter(({ junctions }) => parts.has(partOf[junctions[0]]))
    .flatMap(({ arcs, strands, strandOf, senses }) =>
      strands[0].map((_, loop) =>
        add(
          new Map(),
          arcs.map((arc, k) => [arc, senses[k] * strands[strandOf[k]][loop]]),
          1,
        ),
      ),
    );
}

/** By arc. A drop counts for more in a part of low pressure, which has less to lose. */
function weighedResistances({ network, laws, partOf, parts, scale }: Circuit, arcs: number[]): number[] {
  const caps = parts.map(() => Infinity);
  network.nodes.forEach(({ pressureMax }, node) => {
    caps[partOf[node]] = Math.min(caps[partOf[node]], pressureMax);
  });
  const own = arcs.map((a) => resistanceOf(laws[a], scale) / caps[partOf[laws[a].to]] ** 2);
  const floor = REGULATION.leastResistance * (Math.max(...own) || 1);
  return own.map((resistance) => Math.max(resistance, floor));
}

/** `typical` are flows by arc that balance typical loads, with nothing round the passive loops. */
export function circulationsOf(circuit: Circuit, regulators: number[], typical: number[]): Circulation[] {
  const rings = ringsOf(circuit, regulators);
  if (rings.length === 0) return [];
  const fed = fedParts(circuit, rings);
  const loops = [...rings.map((ring) => throughParts(circuit, ring, fed)), ...passiveLoops(circuit, fed)];
  const arcs = [...new Set(loops.flatMap((loop) => [...loop.keys()]))].filter((a) => circuit.roles[a] !== "tie");
  const senses = arcs.map((a) => loops.map((loop) => loop.get(a) ?? 0));
  const resistances = weighedResistances(circuit, arcs);
  let slopes = resistances.map((resistance) => resistance * MESH.usualFlow);
  let [responses, flows]: [number[][], number[]] = [[], []];
  for (let left: number = REGULATION.steps; left > 0; left--) {
    responses = solveLoops(senses, slopes).map((own, k) => own.map((response) => -response * slopes[k]));
    const round = loops.map((_, loop) => arcs.reduce((sum, a, k) => sum + responses[k][loop] * typical[a], 0));
    flows = arcs.map((a, k) => senses[k].reduce((sum, sense, loop) => sum + sense * round[loop], typical[a]));
    slopes = slopes.map((slope, k) => Math.sqrt(slope * resistances[k] * (Math.abs(flows[k]) + MESH.leastFlow)));
  }
  if (!flows.every(Number.isFinite)) return [];
  const backward = arcs.find((a, k) => regulators.includes(a) && flows[k] < -MESH.leastFlow);
  if (backward !== undefined) {
    const others = regulators.filter((a) => a !== backward);
    return circulationsOf(circuit, others, typical);
  }
  const { laws, order, parent, parentArc } = circuit;
  return rings.map((ring, loop) => {
    const byArc = new Map(arcs.map((a, k) => [a, responses[k][loop]]));
    // A tree arc carries all that the nodes below it are fed.
    const byNode = new Float64Array(order.length);
    for (const node of order) {
      const a = parentArc[node];
      if (a >= 0) byNode[node] = byNode[parent[node]] + (laws[a].from === node ? 1 : -1) * (byArc.get(a) ?? 0);
    }
    return { ring, byNode, byArc };
  });
}

/** The held flows with the circulations added, which leave each part's balance as it is. */
export function regulated(
  { claim, loads }: Space,
  { held, laws }: Circuit,
  circulations: Circulation[],
  heldFlows: Form[],
  moves: Form[],
): Form[] {
  const perMW = kgPerSecondPerMW(claim.network.gas);
  const flows = heldFlows.slice();
  for (const { ring, byNode, byArc } of circulations) {
    const at = (node: number): number => (node === OUTSIDE ? 0 : byNode[node]);
    const factors = [
      ...claim.loads.concat(claim.moves).map(({ out, into }) => perMW * (at(into) - at(out))),
      ...held.map((a) => (byArc.get(a) ?? 0) + at(laws[a].to) - at(laws[a].from)),
    ];
    const round = combine(loads.concat(moves, heldFlows), factors);
    // Rounding must not tie a flow to loads that cannot reach it.
    round.slopes = round.slopes?.map((slope) => (Math.abs(slope) < 1e-12 ? 0 : slope));
    for (const [a, sense] of ring) flows[held.indexOf(a)] = plus(flows[held.indexOf(a)], round, sense);
  }
  return flows;
}
