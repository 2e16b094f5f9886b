import type { PressureBound } from "../network/nomination.ts";
import { bundleTotals } from "../proof-check/bundles.ts";
import { Cell, type Space } from "../proof-check/cell.ts";
import { flowRanges, limitsOf } from "../proof-check/check-policy.ts";
import { circuitFor } from "../proof-check/check-proof.ts";
import type { Circuit } from "../proof-check/circuit.ts";
import type { Claim } from "../proof-check/claim.ts";
import { Drops } from "../proof-check/drops.ts";
import { checkDecisions, checkFlows, checkMoves, checkSupplies, EXACT, type Flow } from "../proof-check/flow-limits.ts";
import { type Form, type Range, SLACK, valueAt, ZERO } from "../proof-check/form.ts";
import type { Limits } from "../proof-check/passive-laws.ts";
import type { Flaw, Policy } from "../proof-check/proof.ts";
import { type Enclosure, encloseMesh } from "./mesh-guess.ts";
import { PressurePlanner } from "./pressure-plan.ts";
import type { Probe } from "./probe.ts";
import { type Looseness, meshLooseness, type Setback } from "./setback.ts";
import { modesOf, type Regions, type Setting, Sharing, type Steering } from "./setting.ts";
import { LEVELS, NARROWNESS, TIGHTNESS } from "./tuning.ts";

/** By arc: ranges of the meshes' flows from which to start, such as those of a cell that holds this one. */
export type Start = Range[];

export interface Success {
  policy: Policy;
  tightness: number;
}

const sharings = new WeakMap<Setting, Sharing>();

function setbackOf(flaw: Flaw, looseness: () => Looseness[] = () => []): Setback {
  return { ...flaw, strain: flaw.excess, looseness };
}

/** Stands for the flow in a loop until that is bounded. It keeps any direction. */
const UNKNOWN_YET: Flow = { form: ZERO, error: EXACT };

function promisesFor({ laws, meshes, junction }: Circuit, { min, max }: Limits, share: number): PressureBound[] {
  const isResistor = (a: number): boolean => laws[a].kind === "dragResistor" || laws[a].kind === "fixedResistor";
  const resistors = meshes.flatMap(({ arcs }) => arcs.filter(isResistor).map((a) => laws[a]));
  return [...new Set(resistors.flatMap(({ from, to }) => [junction[from], junction[to]]))]
    .map((node) => ({ node, min: share * max[node], max: Infinity }))
    .filter((promise) => promise.min > min[promise.node]);
}

/** Nothing holds the flow of an element in bypass on a loop, so where it turns round lies a curved border. */
function oneWayLoops({ network, meshes }: Circuit): number {
  return meshes
    .flatMap(({ arcs }) => arcs)
    .filter((a) => "hasBypass" in network.arcs[a] && network.arcs[a].flowMin >= 0).length;
}

/** A setting in the course of one proof. */
export class Operation {
  readonly setting: Setting;
  /** For points, and for cells: with the pipes that have been joined. */
  readonly plainCircuit: Circuit;
  private circuit: Circuit;
  joined: number[] = [];
  /** Adds to its tightness everywhere, for cuts that did it no good. */
  burden = 0;
  /** How often NoVa was asked for a better setting in its place. */
  asked = 0;
  private misses = 0;
  /** The held arcs whose flows it shares out by choice. */
  readonly choices: number[];
  /** Settings that run fewer machines and share out fewer flows tend to serve more nominations. */
  readonly narrowness: number;
  /** The stations whose machines run. */
  readonly running: number;
  /** The same for all settings that act alike. */
  readonly key: string;
  /** Linear limits that it has been seen to break. They rule most points out at once. */
  private walls: { space: Space; excesses: Form[] } | undefined;
  private readonly modes: Policy["modes"];
  private readonly sharing: Sharing;
  private steered: { space: Space; steering: Steering } | undefined;

  /** Without `regions` it depends on the setting alone, and so may reuse the work of earlier proofs. */
  constructor(claim: Claim, setting: Setting, regions?: Regions) {
    this.modes = modesOf(setting.modes);
    const circuit = circuitFor(claim.network, this.modes);
    if (!circuit) throw new Error("a setting gives an element a mode that it does not have");
    this.setting = setting;
    this.circuit = this.plainCircuit = circuit;
    const known = sharings.get(setting);
    this.sharing = !regions && known?.claim === claim ? known : new Sharing(claim, circuit, setting, regions);
    if (!regions) sharings.set(setting, this.sharing);
    this.choices = this.sharing.choices;
    const active = circuit.held.filter((a) => circuit.roles[a] === "active").map((a) => claim.network.arcs[a]);
    const twoWay = active.filter(({ kind, flowMin }) => kind === "controlValve" && flowMin < 0).length;
    this.running = active.filter((arc) => "machinery" in arc).length;
    const { choices, arbitrariness } = this.sharing;
    this.narrowness =
      choices.length +
      arbitrariness +
      twoWay +
      NARROWNESS.oneWayLoop * oneWayLoops(circuit) +
      NARROWNESS.station * this.running;
    const moves = JSON.stringify([setting.movesMW.map((move) => move < 0), setting.swapRates]);
    this.key = `${setting.modes} ${moves} ${this.sharing.key}`;
  }

  /** From now on the drops of these pipes are bounded together. False if that changes nothing. */
  join(pipes: number[]): boolean {
    if (pipes.every((pipe) => this.joined.includes(pipe))) return false;
    this.joined = [...new Set([...this.joined, ...pipes])].sort((a, b) => a - b);
    this.circuit = circuitFor(this.circuit.network, this.modes, this.joined) as Circuit;
    return true;
  }

  /** Infinite where it fails. */
  tightnessAt(probe: Probe, effort: { probes: number }): number {
    const { space, point } = probe;
    if (this.walls?.space !== space) this.walls = { space, excesses: [] };
    const { excesses } = this.walls;
    if (excesses.some((excess) => valueAt(excess, point) > SLACK.flow)) return Infinity;
    const tried = this.tryOn(probe.cell, probe.start, probe.room);
    if (!("excess" in tried)) effort.probes++;
    if (!("limit" in tried)) return tried.tightness + TIGHTNESS.narrowness * this.narrowness;
    if (tried.excess && ++this.misses > 1) {
      const wall = this.wallIn(
        new Cell(space, { low: point, high: point, rows: [] }),
        this.plainCircuit,
        this.steer(space),
      )?.excess;
      if (wall) excesses.push(wall);
    }
    return Infinity;
  }

  /** Leaves in `start` the ranges that it found. */
  tryOn(cell: Cell, start: Start = [], room?: PressureBound): Success | Setback {
    const circuit = cell.low.length === 0 ? this.plainCircuit : this.circuit;
    const steering = this.steer(cell.space);
    const wall = this.wallIn(cell, circuit, steering);
    if (wall) return setbackOf(wall);
    let setback: Setback | undefined;
    for (const share of LEVELS.promisedShares) {
      const limits = limitsOf(cell, circuit, steering.moves, room ? [room] : []);
      const promises = promisesFor(circuit, limits, share);
      const tried = this.tryWith(cell, circuit, steering, limits, promises, setback ? start.slice() : start);
      if (!("limit" in tried)) return tried;
      if (setback && tried.junction === undefined && tried.arcs.length === 0) break;
      setback = tried;
      if (!promises.some(({ node }) => node === tried.junction)) break;
    }
    return setback as Setback;
  }

  /** A limit on a flow that is linear in the loads. */
  private wallIn(cell: Cell, circuit: Circuit, { moves, tree }: Steering): Flaw | undefined {
    const flows = tree.flows.map((form, a): Flow | undefined =>
      this.plainCircuit.loopPlace[a] < 0 ? { form, error: EXACT } : undefined,
    );
    return (
      checkMoves(cell, moves) ??
      checkFlows(cell, circuit, flows) ??
      checkDecisions(
        cell,
        this.modes,
        flows.map((flow) => flow ?? UNKNOWN_YET),
      ) ??
      checkSupplies(cell, tree)
    );
  }

  private tryWith(
    cell: Cell,
    circuit: Circuit,
    { heldFlows, moves, tree }: Steering,
    limits: Limits,
    promises: PressureBound[],
    start: Start,
  ): Success | Setback {
    const { modes } = this;
    const flows = tree.flows.map((form): Flow => ({ form, error: EXACT }));
    for (const { node, min } of promises) limits.min[node] = min;
    const enclosures: Enclosure[] = [];
    const onLoops = flows.map((): Flow | undefined => undefined);
    for (const mesh of circuit.meshes) {
      const enclosure = encloseMesh(cell, circuit, mesh, tree.flows, limits, start);
      const { linear } = enclosure;
      const errors = linear.errors(limits, enclosure.flows);
      if (!enclosure.isClosed) {
        start.length = 0;
        const limit = `the flows in the mesh around ${circuit.network.nodes[mesh.junctions[0]].id}`;
        const ones = errors.map(() => 1);
        return setbackOf({ limit, nodes: [mesh.junctions[0]], arcs: [] }, () => meshLooseness(linear, errors, ones));
      }
      const totals = bundleTotals(circuit, mesh, tree.flows);
      linear.errorFlows(errors).forEach((error, k) => {
        flows[mesh.arcs[k]] = onLoops[mesh.arcs[k]] = { form: linear.flows[k], error, total: totals.get(mesh.arcs[k]) };
        start[mesh.arcs[k]] = enclosure.flows[k];
      });
      enclosures.push(enclosure);
    }
    const late = checkFlows(cell, circuit, onLoops) ?? checkDecisions(cell, modes, flows);
    if (late) {
      return setbackOf(late, () =>
        enclosures.flatMap(({ linear, flows: own }) => {
          const place = linear.mesh.arcs.indexOf(late.arcs[0]);
          return place < 0 ? [] : meshLooseness(linear, linear.errors(limits, own), linear.influences(place));
        }),
      );
    }

    const drops = enclosures.map(({ linear, flows: own }) => new Drops(cell, linear, limits, own));
    const passage = { circuit, flows: flowRanges(cell, circuit, tree.flows), drops };
    const plan = new PressurePlanner(cell.space.claim, passage, tree.flows, limits).plan(cell.low.length === 0);
    if ("limit" in plan) return plan;
    const meshes = enclosures.map(({ linear, flows: own }, m) => ({
      slopes: linear.slopes,
      flows: own,
      pairs: plan.pairs[m],
    }));
    const joined = circuit === this.plainCircuit ? [] : this.joined;
    const pressures = [...promises, ...plan.pressures];
    const { stations, tightness } = plan;
    return { policy: { modes, joined, heldFlows, moves, meshes, pressures, stations }, tightness };
  }

  private steer(space: Space): Steering {
    if (space.free.length === 0) return this.sharing.steer(space);
    if (this.steered?.space !== space) this.steered = { space, steering: this.sharing.steer(space) };
    return this.steered.steering;
  }
}
