import { Forest } from "../../graph/forest.ts";
import type { Core } from "../core/core.ts";
import type { NormalEquations } from "../descent/normal-equations.ts";
import type { Effort } from "../effort.ts";
import { type ZoneFlows, zoneFlows } from "./zone-flows.ts";
import { ZoneLevels } from "./zone-levels.ts";
import { findZones, Zones } from "./zones.ts";

/** What the routines of a core share. Each puts its zones here when it runs, so that one set of loops serves all. */
export class Workshop {
  readonly core: Core;
  readonly equations: NormalEquations;
  readonly effort: Effort;
  /** Where the last run ended. */
  readonly point: Float64Array;
  readonly zones: Zones;
  readonly flows: ZoneFlows;
  readonly levels: ZoneLevels;
  private readonly forest: Forest;
  private readonly byResistance: number[];

  constructor(core: Core, equations: NormalEquations, effort: Effort) {
    const { totalResistances } = core.chains;
    this.core = core;
    this.equations = equations;
    this.effort = effort;
    this.point = new Float64Array(core.reals);
    this.zones = new Zones(core);
    this.flows = zoneFlows(core, this.zones, this.point);
    this.levels = new ZoneLevels(core, this.zones, this.flows.gains, this.point);
    this.forest = new Forest(core.junctions, core.links);
    this.byResistance = [...core.links.keys()].sort((a, b) => totalResistances[a] - totalResistances[b]);
  }

  /** With the switches as they are chosen. */
  findZones(): Zones {
    return findZones(this.core, this.forest, this.byResistance);
  }
}
