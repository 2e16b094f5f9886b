import { ACTIVE } from "../arc-rules.ts";
import { highOf, lowOf } from "../core/bounds.ts";
import { RegimePoint } from "../core/regime-point.ts";
import type { Regime } from "../core/regimes.ts";
import type { Switch } from "../core/switch.ts";
import { ROUTINE } from "../tuning.ts";
import { findDuty, type RunningStation } from "./running-station.ts";
import type { Workshop } from "./workshop.ts";
import { isShut, ZoneExchange } from "./zone-exchange.ts";
import type { Coupling } from "./zone-levels.ts";
import { isPassive, type Zones } from "./zones.ts";

/** A point that is a state, with the regime and the direction of each switch. */
export interface Setting {
  point: Float64Array;
  regimes: Int8Array;
  directions: Int8Array;
}

/** "routed" says that the gas finds its ways, but some pressure or machine does not fit. */
export type RoutineEnding = "carried" | "routed" | "blocked";

/**
 * The way in which one state ran the network, to be run again on other loads. With every switch's regime kept, passive
 * links join the junctions into zones, and a state follows with no search. Failure proves nothing.
 */
export class Routine {
  private readonly workshop: Workshop;
  /** The precedent's point. */
  private readonly start: Float64Array;
  /** By switch. */
  private readonly regimes: Int8Array;
  private readonly directions: Int8Array;
  private readonly zones: Zones;
  private exchange: ZoneExchange;
  /** The passive links whose flow limits have stopped a run, by their flows. The exchange heeds those from then on. */
  private readonly narrows = new Set<number>();
  private readonly couplings: Coupling[];
  private readonly stations: RunningStation[];
  private readonly at = new RegimePoint();

  constructor(workshop: Workshop, { point, regimes, directions }: Setting) {
    const { core } = workshop;
    this.workshop = workshop;
    this.start = point.slice();
    this.regimes = regimes;
    this.directions = directions;
    this.setSwitches();
    this.zones = workshop.findZones();
    const zoneOf = this.zones.of;
    for (const link of core.switches) if (isShut(link) && !isPassive(link)) this.start[link.flow] = 0;
    this.exchange = new ZoneExchange(core, this.start, this.narrows);
    this.couplings = core.switches
      .filter((link) => zoneOf[link.from] !== zoneOf[link.to] && limitsDrop(link.regimes[link.chosen]))
      .map((link) => couplingOf(link, point))
      .sort((a, b) => point[b.from] - point[a.from]);
    this.stations = this.couplings.flatMap((coupling) => {
      const link = core.links[coupling.flow - core.junctions] as Switch;
      if (!(link.compression && coupling.ratio > 0)) return [];
      const { at } = this;
      at.read(coupling.regime, link, point);
      return { link, machines: link.compression, coupling, ratio: coupling.ratio, inletPerFlow: at.inlet / at.flow };
    });
  }

  /** After "carried" the workshop's point keeps all rules of the core, with the switches chosen to match. */
  run(): RoutineEnding {
    const { point, effort, zones, flows } = this.workshop;
    effort.routines++;
    point.set(this.start);
    for (const { coupling, ratio } of this.stations) coupling.ratio = ratio;
    if (!this.exchange.balance(point)) return "blocked";
    zones.copy(this.zones);
    flows.load();
    let lastMove = Infinity;
    let isLevelled = false;
    let hasClipped = false;
    let turns = 0;
    for (let round = 0; round < ROUTINE.mostSteps; round++) {
      const misfit = flows.evaluate();
      const isSolved = misfit < ROUTINE.solved;
      // The levels shift the flows a little, so they are first set while those are still rough.
      if (!(isSolved || (misfit < ROUTINE.rough && !isLevelled))) {
        effort.newtonSteps++;
        flows.improve();
        continue;
      }
      const overloaded = this.beyondFlowLimits(isSolved ? 0 : ROUTINE.roughFlow);
      if (overloaded >= 0 && isSolved && !hasClipped && flows.clipChords()) {
        hasClipped = true;
        continue;
      }
      if (overloaded >= 0 && turns++ < ROUTINE.mostTurns && this.turn(overloaded)) continue;
      if (overloaded >= 0) return this.heed(overloaded) ? this.run() : "blocked";
      if (isSolved && isLevelled && this.holds()) return "carried";
      if (lastMove < ROUTINE.clearance / 4) return "routed";
      const move = this.level();
      if (move < 0) return "routed";
      if (isSolved) lastMove = move;
      isLevelled = true;
    }
    return "blocked";
  }

  /** Sets the zones' levels and the stations' ratios. Returns how far the pressures moved, or −1 if nothing fits. */
  private level(): number {
    for (let round = 0, moved = 0; ; round++) {
      const move = this.workshop.levels.adjust(this.couplings);
      if (move < 0) return -1;
      moved += move;
      const retuned = this.retune();
      if (retuned === 0) return moved;
      if (retuned < 0 || round === ROUTINE.mostRetunings) return -1;
    }
  }

  /** Gives a new ratio to each station whose machines cannot do its duty. Returns how many, or −1 if one has none. */
  private retune(): number {
    const { at } = this;
    let count = 0;
    for (const station of this.stations) {
      at.read(station.coupling.regime, station.link, this.workshop.point);
      if (!station.machines.cost(at, ROUTINE.mostError)) continue;
      if (!findDuty(station, at)) return -1;
      count++;
    }
    return count;
  }

  /** If this is a fixed resistor's flow, puts its loss on the side to which the gas now goes. */
  private turn(flow: number): boolean {
    const { core, point, zones } = this.workshop;
    const index = flow - core.junctions;
    const place = core.switches.indexOf(core.links[index] as Switch);
    if (place < 0 || zones.losses[index] === 0 || this.narrows.has(flow)) return false;
    const turned = core.switches[place].regimes.findIndex(
      ({ dropMin, dropMax, flowMin, flowMax }) =>
        dropMin === dropMax && point[flow] >= flowMin && point[flow] <= flowMax,
    );
    if (turned < 0 || turned === this.regimes[place]) return false;
    this.regimes[place] = turned;
    zones.losses[index] = this.zones.losses[index] = -zones.losses[index];
    return true;
  }

  /** Lets the exchange see a link's flow limits. False if that cannot change what it does. */
  private heed(flow: number): boolean {
    if (this.narrows.has(flow)) return false;
    const { zones } = this.exchange;
    this.narrows.add(flow);
    this.setSwitches();
    this.exchange = new ZoneExchange(this.workshop.core, this.start, this.narrows);
    return this.exchange.zones > zones;
  }

  /** A flow that is beyond its limits, or −1. `slack` is in units of flow. */
  private beyondFlowLimits(slack: number): number {
    const { point, core } = this.workshop;
    const { intervals } = core.bounds;
    const spare = slack * core.units[core.junctions] + 1e-9;
    for (let flow = core.junctions; flow < core.reals; flow++) {
      if (!(point[flow] >= intervals[lowOf(flow)] - spare && point[flow] <= intervals[highOf(flow)] + spare))
        return flow;
    }
    for (let index = 0; index < core.switches.length; index++) {
      const { flow, regimes } = core.switches[index];
      const { flowMin, flowMax } = regimes[this.regimes[index]];
      if (
        point[flow] < flowMin - spare ||
        point[flow] > flowMax + spare ||
        this.directions[index] * point[flow] < -spare
      )
        return flow;
    }
    return -1;
  }

  private setSwitches(): void {
    const { switches } = this.workshop.core;
    for (let index = 0; index < switches.length; index++) {
      switches[index].chosen = this.regimes[index];
      switches[index].direction = this.directions[index];
    }
  }

  private holds(): boolean {
    const { point, core, equations } = this.workshop;
    this.setSwitches();
    return equations.evaluate(point, core.bounds.intervals, false) < ROUTINE.mostError;
  }
}

function limitsDrop({ dropMin, dropMax }: Regime): boolean {
  return dropMin > -Infinity || dropMax < Infinity;
}

function couplingOf(link: Switch, point: Float64Array): Coupling {
  const regime = link.regimes[link.chosen];
  const at = new RegimePoint();
  at.read(regime, link, point);
  const ratio = link.compression && regime.mode === ACTIVE ? at.outlet / at.inlet : 0;
  return { from: link.from, to: link.to, flow: link.flow, regime, ratio, mostInletPerFlow: Infinity };
}
