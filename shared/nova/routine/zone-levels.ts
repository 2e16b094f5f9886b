import { innerInletPressure, innerOutletPressure } from "../../network/laws.ts";
import { specialise } from "../../numerics/specialise.ts";
import type { Core } from "../core/core.ts";
import type { Ends } from "../core/link.ts";
import type { Regime } from "../core/regimes.ts";
import { ROUTINE } from "../tuning.ts";
import type { Zones } from "./zones.ts";

/** A switch between two zones, whose regime limits the pressures on its sides. */
export interface Coupling extends Ends {
  regime: Regime;
  /** The ratio that its machines are to keep, or 0. */
  ratio: number;
  /** bar per kg/s. Above it the volume of the gas is too small for its machines. */
  mostInletPerFlow: number;
}

/**
 * Raises or lowers each zone as a whole, to the highest pressures that its limits and the switches allow. A switch
 * caps the pressure on one side by a rising function of that on the other, so if any levels fit, the highest do.
 */
export class ZoneLevels {
  private readonly core: Core;
  private readonly zones: Zones;
  private readonly gains: Float64Array;
  private readonly point: Float64Array;
  /** By zone: the least and the greatest rise of its root's squared pressure. */
  private readonly least: Float64Array;
  private readonly most: Float64Array;
  private readonly loops: Loops;

  /** It works on `point`, with whatever the `zones` and their `gains` hold at the time. */
  constructor(core: Core, zones: Zones, gains: Float64Array, point: Float64Array) {
    const [least, most] = [0, 1].map(() => new Float64Array(core.junctions));
    this.core = core;
    this.zones = zones;
    this.gains = gains;
    this.point = point;
    this.least = least;
    this.most = most;
    const tables = { core, zoneOf: zones.of, gains, point, least, most, clearance: ROUTINE.clearance };
    this.loops = specialise(levelLoops, tables, core.junctions);
  }

  /** Moves the pressures. Returns the largest move in about bar, or −1 if no levels fit. */
  adjust(couplings: Coupling[]): number {
    const { least, most, zones } = this;
    this.loops.findRoom();
    for (let pass = 0; ; pass++) {
      for (let zone = 0; zone < zones.count; zone++) if (!(least[zone] < most[zone] + ROUTINE.mostOverlap)) return -1;
      if (!this.lowerOnce(couplings)) return this.loops.raise();
      if (pass === ROUTINE.mostPasses) return -1;
    }
  }

  /** Tells whether any zone had to give way. */
  private lowerOnce(couplings: Coupling[]): boolean {
    const { point } = this;
    const { clearance } = ROUTINE;
    let hasLowered = false;
    for (const { from, to, flow, regime, ratio, mostInletPerFlow } of couplings) {
      const inlet = innerInletPressure(regime.inletLoss, this.pressureAt(from), point[flow]);
      const outlet = innerOutletPressure(regime.outletLoss, this.pressureAt(to), point[flow]);
      const spare = Math.min(clearance, (regime.dropMax - regime.dropMin) / 2);
      const outletMost = Math.min(
        regime.outletMax - clearance,
        ratio > 0 ? ratio * inlet : inlet - regime.dropMin - spare,
      );
      if (outlet > outletMost + clearance / 4) {
        this.lower(to, innerInletPressure(regime.outletLoss, outletMost, point[flow]));
        hasLowered = true;
      }
      const settled = Math.min(outlet, outletMost);
      const densest = mostInletPerFlow < Infinity ? mostInletPerFlow * point[flow] : Infinity;
      const inletMost = ratio > 0 ? Math.min(settled / ratio, densest) : settled + regime.dropMax - spare;
      if (inlet > inletMost + clearance / 4) {
        this.lower(from, innerOutletPressure(regime.inletLoss, inletMost, point[flow]));
        hasLowered = true;
      }
    }
    for (const { junction, from, to } of this.core.gaps) {
      const square = this.pressureAt(junction) ** 2;
      if (!(square > from && square < to)) continue;
      this.lower(junction, Math.sqrt(from) - clearance);
      hasLowered = true;
    }
    return hasLowered;
  }

  private pressureAt(junction: number): number {
    const square = this.point[junction] + this.gains[junction] * this.most[this.zones.of[junction]];
    return square > 0 ? Math.sqrt(square) : 0;
  }

  private lower(junction: number, pressure: number): void {
    this.most[this.zones.of[junction]] = (pressure * Math.abs(pressure) - this.point[junction]) / this.gains[junction];
  }
}

interface Tables extends Record<"gains" | "point" | "least" | "most", Float64Array> {
  core: Core;
  zoneOf: Int32Array;
  clearance: number;
}

interface Loops {
  /** Sets the rises that the zones' own limits allow. */
  findRoom(): void;
  /** Makes the greatest rises, and returns the largest in about bar. */
  raise(): number;
}

function levelLoops(tables: Tables): Loops {
  const { core, zoneOf, gains, point, least, most, clearance } = tables;
  const { junctions, units, chains } = core;
  // Each variable's lower bound, and then its upper one.
  const { intervals } = core.bounds;

  function findRoom(): void {
    least.fill(-Infinity);
    most.fill(Infinity);
    for (let junction = 0; junction < junctions; junction++) {
      const zone = zoneOf[junction];
      const down = (intervals[2 * junction] - point[junction]) / gains[junction];
      const up = (intervals[2 * junction + 1] - clearance * units[junction] - point[junction]) / gains[junction];
      if (down > least[zone]) least[zone] = down;
      if (up < most[zone]) most[zone] = up;
    }
    chains.work.narrowRises(point, zoneOf, gains, least, most);
  }

  function raise(): number {
    let largest = 0;
    for (let junction = 0; junction < junctions; junction++) {
      const rise = gains[junction] * Math.max(most[zoneOf[junction]], least[zoneOf[junction]]);
      point[junction] += rise;
      if (Math.abs(rise) > largest * units[junction]) largest = Math.abs(rise) / units[junction];
    }
    return largest;
  }

  return { findRoom, raise };
}
