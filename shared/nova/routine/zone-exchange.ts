import { DisjointSets } from "../../graph/disjoint-sets.ts";
import { Forest } from "../../graph/forest.ts";
import { NewtonStep } from "../../hydraulics/newton-step.ts";
import { ACTIVE } from "../arc-rules.ts";
import { highOf, lowOf } from "../core/bounds.ts";
import type { Core } from "../core/core.ts";
import type { Ends, Link } from "../core/link.ts";
import { Switch } from "../core/switch.ts";
import { ROUTINE } from "../tuning.ts";
import { isPassive } from "./zones.ts";

/** kg/s. Far below the margins of a proof, so that only rounding passes for a balance. */
const BALANCED = 1e-8;

/** A link whose flow the operator sets, within a range of its own as well as the bounds. */
interface Gate extends Ends {
  flowMin: number;
  flowMax: number;
  /** What it carried in the state that the routine was taken from. */
  usual: number;
  /** How much less of a change it takes than its share. */
  stiffness: number;
}

/** Sets the gates' flows so that every zone balances. Gates side by side share a change as they shared the flow. */
export class ZoneExchange {
  readonly zones: number;
  private readonly core: Core;
  private readonly zoneOf: Int32Array;
  private readonly gates: Gate[];
  private readonly step: NewtonStep;
  private readonly forest: Forest;
  private readonly surplus: Float64Array;

  /**
   * With the switches as they are chosen, and the flows of the precedent. The `narrows`, passive links known by their
   * flows, count as gates that take any change freely, so that the other gates keep them within their limits.
   */
  constructor(core: Core, usual: Float64Array, narrows: Set<number>) {
    const joins = (link: Link): boolean => isPassive(link) && !narrows.has(link.flow);
    const sets = new DisjointSets(core.junctions);
    for (const link of core.links) if (joins(link)) sets.join(link.from, link.to);
    const zoneOf = new Int32Array(core.junctions).fill(-1);
    let zones = 0;
    for (let junction = 0; junction < zoneOf.length; junction++) {
      const leader = sets.find(junction);
      if (zoneOf[leader] < 0) zoneOf[leader] = zones++;
      zoneOf[junction] = zoneOf[leader];
    }
    const gates = core.links
      .filter((link) => (isPassive(link) ? zoneOf[link.from] !== zoneOf[link.to] : !isShut(link)))
      .map((link) => gateOf(link, usual[link.flow]));
    this.zones = zones;
    const links = gates.map(({ from, to }) => ({ from: zoneOf[from], to: zoneOf[to] }));
    this.core = core;
    this.zoneOf = zoneOf;
    this.gates = gates;
    this.step = new NewtonStep(zones, links);
    this.forest = new Forest(zones, links);
    this.surplus = new Float64Array(zones);
    for (let zone = 0; zone < zones; zone++) this.step.held[zone] = Number(this.forest.parent[zone] < 0);
  }

  /** Writes the flows into `point`, and tells whether they balance within their limits. */
  balance(point: Float64Array): boolean {
    const { gates, step, surplus, zoneOf } = this;
    const { from, to } = this.forest;
    const { supply, bounds } = this.core;
    surplus.fill(0);
    for (let junction = 0; junction < supply.length; junction++) surplus[zoneOf[junction]] += supply[junction];
    for (let index = 0; index < gates.length; index++) {
      point[gates[index].flow] = 0;
      step.changes[index] = gates[index].usual;
      step.slopes[index] = gates[index].stiffness / (Math.abs(gates[index].usual) + ROUTINE.leastShare);
    }
    for (let round = 0, hasHeld = true; ; round++) {
      for (let index = 0; index < gates.length; index++) {
        const { flow, flowMin, flowMax } = gates[index];
        const wanted = point[flow] + step.changes[index];
        const least = Math.max(flowMin, bounds.intervals[lowOf(flow)]);
        const allowed = Math.min(Math.max(wanted, least), flowMax, bounds.intervals[highOf(flow)]);
        surplus[from[index]] -= allowed - point[flow];
        surplus[to[index]] += allowed - point[flow];
        point[flow] = allowed;
        if (round === 0 || Math.abs(allowed - wanted) < BALANCED) continue;
        step.slopes[index] = Infinity;
        hasHeld = true;
      }
      let worst = 0;
      for (let zone = 0; zone < surplus.length; zone++) worst = Math.max(worst, Math.abs(surplus[zone]));
      if (worst < BALANCED) return true;
      if (round === ROUTINE.mostExchanges || !(hasHeld || worst < 1e-3)) return false;
      hasHeld = false;
      step.rises.set(surplus);
      step.solve();
    }
  }
}

export function isShut(link: Link): boolean {
  return link instanceof Switch && link.regimes[link.chosen].flowMin === link.regimes[link.chosen].flowMax;
}

function gateOf(link: Link, usual: number): Gate {
  const { from, to, flow } = link;
  const stiffness = isPassive(link) ? ROUTINE.narrowStiffness : 1;
  const gate = { from, to, flow, flowMin: -Infinity, flowMax: Infinity, usual, stiffness };
  if (!(link instanceof Switch)) return gate;
  const { mode, flowMin, flowMax } = link.regimes[link.chosen];
  gate.flowMin = link.direction > 0 ? Math.max(0, flowMin) : flowMin;
  gate.flowMax = link.direction < 0 ? Math.min(0, flowMax) : flowMax;
  if (link.compression && mode === ACTIVE) gate.stiffness = ROUTINE.machineStiffness;
  return gate;
}
