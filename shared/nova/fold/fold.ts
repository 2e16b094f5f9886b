import type { Network } from "../../network/network.ts";
import type { Nomination } from "../../network/nomination.ts";
import type { State } from "../../network/state.ts";
import type { Conflict } from "../../network/verdict.ts";
import { ACTIVE, type ArcRules, CLOSED, modeName, PASSIVE } from "../arc-rules.ts";
import { pressureLimitNode } from "../limits.ts";
import { FLOW_MARGIN, PRESSURE_MARGIN, STATE_MARGIN } from "../margins.ts";
import { Wording } from "../wording.ts";
import { flowConflict, pressureConflict } from "./fold-reasons.ts";
import { type HangingPipes, hangingPipes } from "./hanging-pipes.ts";
import { IslandLoads } from "./island-loads.ts";
import { findRootSpan } from "./mesh-span.ts";
import { PassiveMesh } from "./passive-mesh.ts";
import { type FoldPlan, isBridge, planFold } from "./plan.ts";
import { PressureSets, spanAt } from "./pressure-sets.ts";
import { StaleNodes } from "./stale-nodes.ts";
import { type Span, transfer } from "./transfer.ts";

/** The order in which a state prefers them: nothing runs that need not. */
const MODES = [PASSIVE, ACTIVE, CLOSED];

interface Step {
  root: number;
  /** A bridge's far node and its arc. */
  node: number;
  arc: number;
  /** Whether the bridge points from its far node to the root. */
  forward: boolean;
  mesh: PassiveMesh | undefined;
}

/**
 * Folds the parts of a network whose flows follow from the loads into the nodes that they hang from: their loads add
 * up there, and their limits become the set of pressures that the node may have. For bridges this is exact. For meshes
 * it leaves out flow limits and gaps, so a conflict is a proof, while an unfolded state has yet to pass its check.
 * Only the parts that a nomination changes are folded again, which gives the same figures as folding all.
 */
export class Fold {
  readonly plan: FoldPlan;
  readonly sets: PressureSets;
  /** Each node's supply with all that is folded into it. */
  readonly supply: Float64Array;
  /** Each nomination writes over it. */
  readonly state: State;
  private readonly network: Network;
  private readonly rules: ArcRules;
  private readonly loads: IslandLoads;
  private readonly stale: StaleNodes;
  private readonly steps: Step[];
  private readonly pipes: HangingPipes;
  /** The arc by which a folded node hangs, or −1. */
  private readonly hangsBy: Int32Array;

  constructor(network: Network, rules: ArcRules, pinned: number[], foldMeshes: boolean) {
    this.network = network;
    this.rules = rules;
    this.plan = planFold(network, rules, pinned, foldMeshes);
    this.sets = new PressureSets(network);
    this.supply = new Float64Array(network.nodes.length);
    this.state = {
      pressures: new Float64Array(network.nodes.length),
      flows: new Float64Array(network.arcs.length),
      modes: network.arcs.map((arc) => modeName(arc, PASSIVE)),
      stations: new Map(),
      chosen: [],
    };
    for (const arc of this.plan.idleArcs) this.state.modes[arc] = "closed";
    this.loads = new IslandLoads(network, this.plan.islands, pinned);
    this.stale = new StaleNodes(this.plan.folded, this.loads.supply, this.supply);
    this.pipes = hangingPipes(network, rules, this.plan.folded, this, this.stale.marks);
    this.hangsBy = new Int32Array(network.nodes.length).fill(-1);
    this.steps = this.plan.folded.map((block) => {
      const mesh = isBridge(block) ? undefined : new PassiveMesh(network, block);
      for (const [index, node] of block.nodes.entries()) {
        this.hangsBy[node] = block.arcs[mesh?.forest.parentLink[index + 1] ?? 0];
      }
      const [node = -1] = block.nodes;
      const arc = network.arcs[block.arcs[0]];
      return { root: block.root, node, arc: block.arcs[0], forward: arc.from === node, mesh };
    });
  }

  /** The sum of the sizes of all loads. */
  get totalLoad(): number {
    return this.loads.total;
  }

  /** Returns a conflict, or "stalled" if the flows of a mesh were not found, or nothing once the core is ready. */
  fold(nomination: Nomination): Conflict | "stalled" | undefined {
    const conflict = this.loads.take(nomination);
    if (conflict) return conflict;
    const { steps, pipes, stale } = this;
    stale.find(nomination.pressureBounds);
    const contradicted = this.sets.reset(nomination, stale);
    if (contradicted >= 0) return this.emptyAt(contradicted, nomination);
    for (let index = pipes.fold(0); index < steps.length; index = pipes.fold(index + 1)) {
      const step = steps[index];
      const failure = step.mesh ? this.foldMesh(step.mesh, nomination) : this.foldBridge(step, nomination);
      if (failure) return failure;
    }
    stale.clear();
    return undefined;
  }

  /** Completes the state, once it holds the core's part. */
  unfold(): void {
    const { steps, pipes, state } = this;
    for (const root of this.plan.loneRoots) {
      const { low, high } = this.sets.pieces(root).pop() as Span;
      state.pressures[root] = middle(low, high);
    }
    for (let index = steps.length; index > 0; ) {
      index = pipes.unfold(index - 1);
      if (index < 0) break;
      const step = steps[index];
      if (step.mesh) this.unfoldMesh(step.mesh, state);
      else this.unfoldBridge(step, state);
    }
  }

  /** The folded arcs on the way between two nodes, or from each of them to the core. */
  private pathBetween(start: number, end: number): number[] {
    const [first, second] = [this.pathToCore(start), this.pathToCore(end)];
    while (first.length > 0 && first.at(-1) === second.at(-1)) {
      first.pop();
      second.pop();
    }
    return first.concat(second.reverse());
  }

  private pathToCore(start: number): number[] {
    const path: number[] = [];
    for (let node = start; this.hangsBy[node] >= 0; ) {
      const { from, to } = this.network.arcs[this.hangsBy[node]];
      path.push(this.hangsBy[node]);
      node = from + to - node;
    }
    return path;
  }

  private foldBridge({ root, node, arc, forward }: Step, nomination: Nomination): Conflict | undefined {
    const element = this.network.arcs[arc];
    const flow = forward ? this.supply[node] : -this.supply[node];
    this.supply[root] += this.supply[node];
    const modes = this.modesAt(arc, flow);
    if (modes === 0) return flowConflict(this.wording(nomination), arc, flow);
    const crossing = { arc: element, index: arc, flow, forward, gas: this.network.gas, margin: PRESSURE_MARGIN };
    const reached: Span[] = [];
    let blocked: Span | undefined;
    for (let mode = CLOSED; mode <= modes; mode *= 2) {
      if (!(modes & mode)) continue;
      for (const span of this.sets.pieces(node)) {
        if (transfer(crossing, mode, span)) reached.push(span);
        else blocked = span;
      }
    }
    if (reached.length === 0) return this.clash(blocked as Span, node, nomination);
    return this.sets.narrowToUnion(root, reached) ? undefined : this.emptyAt(root, nomination);
  }

  private foldMesh(mesh: PassiveMesh, nomination: Nomination): Conflict | "stalled" | undefined {
    const root = mesh.nodes[0];
    const span = spanAt(this.sets, root);
    this.supply[root] += mesh.load(this.supply);
    if (!findRootSpan(mesh, this.sets, span)) return "stalled";
    return this.sets.narrow(root, span) ? undefined : this.emptyAt(root, nomination);
  }

  private modesAt(arc: number, flow: number): number {
    const { modes, flowMin, flowMax } = this.rules;
    let carrying = Math.abs(flow) <= FLOW_MARGIN ? CLOSED : 0;
    if (flow >= flowMin[arc] - FLOW_MARGIN && flow <= flowMax[arc] + FLOW_MARGIN) {
      carrying |= flow >= -FLOW_MARGIN ? PASSIVE | ACTIVE : PASSIVE;
    }
    return modes[arc] & carrying;
  }

  private unfoldBridge({ root, node, arc, forward }: Step, state: State): void {
    const element = this.network.arcs[arc];
    const flow = forward ? this.supply[node] : -this.supply[node];
    const modes = this.modesAt(arc, flow);
    const crossing = { arc: element, index: arc, flow, forward: !forward, gas: this.network.gas, margin: STATE_MARGIN };
    const reach = spanAt(this.sets, root);
    let leastMiss = Infinity;
    const pieces = this.sets.pieces(node);
    state.flows[arc] = flow;
    state.pressures[node] = 0;
    for (const mode of MODES) {
      if (!(modes & mode)) continue;
      reach.low = reach.high = state.pressures[root];
      if (!transfer(crossing, mode, reach)) continue;
      for (let index = pieces.length - 1; index >= 0; index--) {
        const piece = pieces[index];
        const low = Math.max(reach.low, piece.low);
        const high = Math.min(reach.high, piece.high);
        if (low - high >= leastMiss) continue;
        leastMiss = low - high;
        state.pressures[node] = Math.min(Math.max(middle(low, high), reach.low), reach.high);
        state.modes[arc] = modeName(element, mode);
        if (leastMiss <= 0) return;
      }
    }
  }

  private unfoldMesh(mesh: PassiveMesh, state: State): void {
    mesh.solveAt(state.pressures[mesh.nodes[0]] ** 2);
    for (let place = 1; place < mesh.nodes.length; place++) {
      state.pressures[mesh.nodes[place]] = Math.sqrt(Math.max(0, mesh.squares[place]));
    }
    for (let link = 0; link < mesh.arcs.length; link++) state.flows[mesh.arcs[link]] = mesh.flows[link];
  }

  private emptyAt(node: number, nomination: Nomination): Conflict {
    return this.clash(spanAt(this.sets, node), node, nomination);
  }

  /** The conflict of a span that is empty at a node. */
  clash(span: Span, node: number, nomination: Nomination): Conflict {
    const [start, end] = [span.lowLimit, span.highLimit].map((limit) => pressureLimitNode(this.network, limit));
    return pressureConflict(this.wording(nomination), span, node, this.pathBetween(start, end));
  }

  private wording(nomination: Nomination): Wording {
    return new Wording(this.network, nomination);
  }
}

function middle(low: number, high: number): number {
  return high === Infinity ? low + 1 : (low + high) / 2;
}
