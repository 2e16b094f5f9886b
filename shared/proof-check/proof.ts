// A proof is plain data: a tree that divides the booking's nominations into cells, and a policy for each cell.

import type { PressureBound } from "../network/nomination.ts";
import type { Mode } from "../network/state.ts";
import type { Form, Range } from "./form.ts";

export type Proof =
  /** The cell holds no nomination. */
  | { kind: "empty" }
  /** One proof for each case of one of the shippers' `either` rules. */
  | { kind: "cases"; either: number; cases: Proof[] }
  /** One proof for each side of Σ slope · free load = at. */
  | { kind: "cut"; slopes: number[]; at: number; below: Proof; above: Proof }
  | { kind: "policy"; policy: Policy };

/** How the operator carries every nomination of a cell. */
export interface Policy {
  /** By arc; only switchable ones have one. */
  modes: (Mode | undefined)[];
  /** Passive arcs on no loop that are treated as part of a mesh. */
  joined: number[];
  /** In kg/s, for each of the circuit's held arcs. */
  heldFlows: Form[];
  /** In MW, for each of the claim's moves. */
  moves: Form[];
  /** For each of the circuit's meshes. */
  meshes: MeshGuess[];
  /** Where the pressures stay at the ends of the active elements and closed valves. */
  pressures: PressureBound[];
  stations: StationPolicy[];
}

/** Nothing here needs to be right: the checker finds out. The lists go by the mesh's arcs. */
export interface MeshGuess {
  /** Each arc's law is taken as a straight line of this slope, plus an error. */
  slopes: number[];
  flows: Range[];
  /** Pairs of the mesh's junctions, by their place in it, whose pressure drop is worth a bound of its own. */
  pairs: [from: number, to: number][];
}

export interface StationPolicy {
  arc: number;
  configuration: number;
  flow: Range;
  /** Each stage's part of the logarithm of the pressure ratio, and each of its machines' part of the flow. */
  stages: { part: number; machines: number[] }[];
}

/** Why a policy does not hold: a limit in a planner's words, and where it is. */
export interface Flaw {
  limit: string;
  nodes: number[];
  arcs: number[];
  /** Where the limit is on a linear quantity: that quantity must not be above 0. */
  excess?: Form;
}
