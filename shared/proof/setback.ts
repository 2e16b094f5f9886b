import type { Circuit } from "../proof-check/circuit.ts";
import type { Range } from "../proof-check/form.ts";
import { combine, type Form, valueAt } from "../proof-check/form.ts";
import type { LinearMesh } from "../proof-check/linear-mesh.ts";
import { across, signedFlows } from "../proof-check/passive-laws.ts";
import type { Flaw } from "../proof-check/proof.ts";
import type { Passage } from "../proof-check/reach.ts";
import type { Leg } from "./levels.ts";

/** A quantity whose range makes a bound weak, and by how much, on a scale of the setback's own. */
export interface Looseness {
  form: Form;
  weight: number;
  /** The weight is for each unit of the form's range. */
  isRate?: boolean;
  /** Its law jumps at 0. */
  jumps?: boolean;
}

/** Why a setting was not shown to hold in a cell, and where to look next. */
export interface Setback extends Flaw {
  /** The setting is likeliest to fail where this is greatest. */
  strain?: Form;
  /** The terms of the strain that the bounds take each at its own worst. */
  terms?(): Form[];
  /** About how much too great the strain is by the bounds. */
  lack?: number;
  /** For a station without a window: 1 if more flow would give its machines room, and −1 if less would. */
  wantsFlow?: number;
  /** Whether couplings in a ring lower each other for ever. */
  isRing?: boolean;
  /** The junction that lacks pressure, if one does. */
  junction?: number;
  /** The elements in bypass along its drops. */
  through?: number[];
  /** Pipes and drag resistors in no mesh, whose worst flows its bound has taken to come all at once. */
  pipes?: number[];
  /** Given such a place. */
  looseness(worst: number[] | undefined): Looseness[];
}

export interface Route {
  bridges: [arc: number, sense: number][];
  /** Where it enters and leaves each mesh, by place. */
  crossings: [mesh: number, from: number, to: number][];
}

export function routeOf(circuit: Circuit, legs: Leg[]): Route {
  const { network, junction, meshOf, placeOf, loopPlace, roles } = circuit;
  const route: Route = { bridges: [], crossings: [] };
  for (const leg of legs) {
    let crossing: Route["crossings"][number] | undefined;
    for (const [a, sense] of circuit.path(...leg)) {
      if (roles[a] === "tie") continue;
      const ends = [junction[network.arcs[a].from], junction[network.arcs[a].to]];
      const [near, far] = sense > 0 ? ends : ends.reverse();
      if (loopPlace[a] < 0) {
        route.bridges.push([a, sense]);
        crossing = undefined;
      } else if (crossing) crossing[2] = placeOf[far];
      else {
        crossing = [meshOf[near], placeOf[near], placeOf[far]];
        route.crossings.push(crossing);
      }
    }
  }
  return route;
}

export function meshLooseness(linear: LinearMesh, errors: Range[], weights: number[]): Looseness[] {
  const { circuit, mesh, flows } = linear;
  return errors.map(([low, high], k) => ({
    form: flows[k],
    weight: Math.abs(weights[k]) * (high - low),
    jumps: circuit.network.arcs[mesh.arcs[k]].kind === "fixedResistor",
  }));
}

/** The drop in p² along some legs, about, and what makes its bound weak. */
export function dropAlong(
  { circuit, flows, drops }: Passage,
  treeFlows: Form[],
  legs: Leg[],
): { strain: Form; pipes: number[]; through: number[]; looseness: Setback["looseness"] } {
  const { network } = circuit;
  const { bridges, crossings } = routeOf(circuit, legs);
  const dropOver = (a: number, flow: number): number =>
    -across(circuit.laws[a], true, network.nodes[network.arcs[a].from].pressureMax ** 2, flow);
  const slopes = bridges.map(([a, sense]) => {
    const [low, high] = signedFlows(circuit.laws[a], flows[a]);
    const width = flows[a][1] - flows[a][0];
    return width > 0 ? (sense * (dropOver(a, high) - dropOver(a, low))) / width : 0;
  });
  const crossed = crossings.map(([m, from, to]) => {
    const { linear, errors } = drops[m];
    const { junctions } = linear.mesh;
    const weights = linear.weights(junctions[from], junctions[to]);
    const bound = drops[m].most[from * junctions.length + to];
    return { linear, errors, weights, bound, drop: linear.dropBound(weights, errors) };
  });
  const strain = combine(
    [...bridges.map(([a]) => treeFlows[a]), ...crossed.map(({ drop }) => drop)],
    [...slopes, ...crossed.map(() => 1)],
  );
  const looseness = (worst: number[] | undefined): Looseness[] => [
    ...bridges.map(([a, sense]) => {
      const bound = dropOver(a, flows[a][sense > 0 ? 1 : 0]);
      const there = dropOver(a, worst ? valueAt(treeFlows[a], worst) : (flows[a][0] + flows[a][1]) / 2);
      return { form: treeFlows[a], weight: Math.abs(bound - there), jumps: network.arcs[a].kind === "fixedResistor" };
    }),
    // Each crossing is taken at its own worst, which need not be where their sum is.
    ...crossed.map(({ drop, bound }) => ({ form: drop, weight: worst ? bound - valueAt(drop, worst) : 0 })),
    ...crossed.flatMap(({ linear, errors, weights }) => meshLooseness(linear, errors, weights)),
  ];
  const pipes = bridges.map(([a]) => a).filter((a) => network.arcs[a].kind !== "fixedResistor");
  const through = legs
    .flatMap((leg) => circuit.path(...leg).map(([a]) => a))
    .filter((a) => "hasBypass" in network.arcs[a]);
  return { strain, pipes, through, looseness };
}
