// Control valves that feed one part side by side keep its pressures highest if each holds its outlet at the limit.
// Their flows then follow from the pipes, and from where the loads lie. This finds a linear rule that comes near to it.

import { DisjointSets } from "../graph/disjoint-sets.ts";
import { kgPerSecondPerMW } from "../network/gas.ts";
import type { Circuit } from "../proof-check/circuit.ts";
import { type Claim, OUTSIDE } from "../proof-check/claim.ts";
import { combine, type Form, plus } from "../proof-check/form.ts";
import { solveLoops } from "../proof-check/linear-mesh.ts";
import { resistanceOf } from "../proof-check/passive-laws.ts";
import { MESH, REGULATION } from "./tuning.ts";

/** By arc: 1 or −1 for those on the loop. */
type Loop = Map<number, number>;

/** A flow round a ring of control valves, as a factor on each load, each move and each held flow. */
export interface Circulation {
  ring: Loop;
  factors: number[];
}

/** The active control valves that lead one way from one part to another. */
export function regulatorsOf({ held, roles, network, partOf }: Circuit): number[] {
  return held.filter((a) => {
    const { kind, from, to, flowMin } = network.arcs[a];
    return kind === "controlValve" && flowMin >= 0 && roles[a] === "active" && partOf[from] !== partOf[to];
  });
}

function add(loop: Loop, steps: [arc: number, sense: number][], sign: number): Loop {
  for (const [arc, sense] of steps) {
    const sum = (loop.get(arc) ?? 0) + sign * sense;
    if (sum === 0) loop.delete(arc);
    else loop.set(arc, sum);
  }
  return loop;
}

/** Independent loops that lead through some of these regulators and through passive parts, and feed a part twice. */
export function ringsOf(circuit: Circuit, regulators: number[]): Loop[] {
  const { network, partOf, parts } = circuit;
  const sets = new DisjointSets(parts.length);
  const links = regulators.filter((a) => sets.join(partOf[network.arcs[a].from], partOf[network.arcs[a].to]));
  if (links.length === regulators.length) return [];
  const exits = new Map<number, { arc: number; sense: number; near: number; far: number }>();
  const reached = [...parts.keys()].filter((part) => sets.find(part) === part);
  for (const part of reached) {
    for (const arc of links) {
      const { from, to } = network.arcs[arc];
      const [near, far] = partOf[to] === part ? [from, to] : [to, from];
      if (partOf[far] !== part || exits.get(part)?.arc === arc) continue;
      exits.set(partOf[near], { arc, sense: near === from ? 1 : -1, near, far });
      reached.push(partOf[near]);
    }
  }
  const wayHome = (node: number): [number, number][] => {
    const exit = exits.get(partOf[node]);
    if (!exit) return circuit.path(node, parts[partOf[node]][0]);
    return [...circuit.path(node, exit.near), [exit.arc, exit.sense], ...wayHome(exit.far)];
  };
  return regulators
    .filter((a) => !links.includes(a))
    .map((a) => add(add(new Map([[a, 1]]), wayHome(network.arcs[a].to), 1), wayHome(network.arcs[a].from), -1))
    .filter((ring) => fedParts(circuit, [ring]).size > 0);
}

/** The parts in which two regulators of a ring meet. Upstream of them the regulators have pressure to spare. */
function fedParts({ network, partOf, roles }: Circuit, rings: Loop[]): Set<number> {
  return new Set(
    rings.flatMap((ring) =>
      [...ring.keys()]
        .filter((a) => roles[a] === "active")
        .map((a) => partOf[network.arcs[a].to])
        .filter((part, k, all) => all.indexOf(part) < k),
    ),
  );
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
export function circulationsOf(claim: Claim, circuit: Circuit, regulators: number[], typical: number[]): Circulation[] {
  const rings = ringsOf(circuit, regulators);
  if (rings.length === 0) return [];
  const { roles, partOf, network } = circuit;
  const fed = fedParts(circuit, rings);
  const loops = [...rings, ...passiveLoops(circuit, fed)];
  const arcs = [...new Set(loops.flatMap((loop) => [...loop.keys()]))].filter(
    (a) => roles[a] === "active" || (roles[a] === "passive" && fed.has(partOf[network.arcs[a].to])),
  );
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
    return circulationsOf(claim, circuit, others, typical);
  }
  return rings.map((ring, loop) => {
    const byArc = new Float64Array(typical.length);
    for (const [k, a] of arcs.entries()) byArc[a] = responses[k][loop];
    return { ring, factors: factorsOf(claim, circuit, byArc) };
  });
}

/** Turns factors on the flows of the tree and of the held arcs into factors on what makes those flows. */
function factorsOf({ loads, moves }: Claim, circuit: Circuit, byArc: Float64Array): number[] {
  const { network, order, parent, parentArc, held } = circuit;
  const byNode = new Float64Array(order.length);
  for (const node of order) {
    const a = parentArc[node];
    if (a >= 0) byNode[node] = byNode[parent[node]] + (network.arcs[a].from === node ? byArc[a] : -byArc[a]);
  }
  const at = (node: number): number => (node === OUTSIDE ? 0 : byNode[node]);
  const perMW = kgPerSecondPerMW(network.gas);
  return [
    ...[...loads, ...moves].map(({ out, into }) => perMW * (at(into) - at(out))),
    ...held.map((a) => byArc[a] + byNode[network.arcs[a].to] - byNode[network.arcs[a].from]),
  ];
}

/** The held flows with the circulations added, which leave each part's balance as it is. */
export function regulated(circuit: Circuit, circulations: Circulation[], amounts: Form[], heldFlows: Form[]): Form[] {
  const flows = heldFlows.slice();
  for (const { ring, factors } of circulations) {
    const round = combine([...amounts, ...heldFlows], factors);
    // Rounding must not tie a flow to loads that cannot reach it.
    round.slopes = round.slopes?.map((slope) => (Math.abs(slope) < 1e-12 ? 0 : slope));
    for (const [k, a] of circuit.held.entries()) flows[k] = plus(flows[k], round, ring.get(a) ?? 0);
  }
  return flows;
}
