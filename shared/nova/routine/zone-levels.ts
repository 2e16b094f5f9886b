import { innerInletPressure, innerOutletPressure } from "../../network/laws.ts";
import { highOf, lowOf } from "../core/bounds.ts";
import type { Core } from "../core/core.ts";
import type { Ends } from "../core/link.ts";
import type { Regime } from "../core/regimes.ts";
import { ROUTINE } from "../tuning.ts";
import type { ZoneFlows } from "./zone-flows.ts";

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
  private readonly flows: ZoneFlows;
  private readonly couplings: Coupling[];
  /** By zone: the least and the greatest rise of its root's squared pressure. */
  private readonly least: Float64Array;
  private readonly most: Float64Array;

  constructor(core: Core, flows: ZoneFlows, couplings: Coupling[]) {
    this.core = core;
    this.flows = flows;
    this.couplings = couplings;
    this.least = new Float64Array(flows.zones);
    this.most = new Float64Array(flows.zones);
  }

  /** Moves the pressures in `point`. Returns the largest move in about bar, or −1 if no levels fit. */
  adjust(point: Float64Array): number {
    const { least, most } = this;
    const { zoneOf, gains } = this.flows;
    const { junctions, units, bounds, chains } = this.core;
    least.fill(-Infinity);
    most.fill(Infinity);
    for (let junction = 0; junction < junctions; junction++) {
      const zone = zoneOf[junction];
      const high = bounds.intervals[highOf(junction)] - ROUTINE.clearance * units[junction];
      least[zone] = Math.max(least[zone], (bounds.intervals[lowOf(junction)] - point[junction]) / gains[junction]);
      most[zone] = Math.min(most[zone], (high - point[junction]) / gains[junction]);
    }
    chains.work.narrowRises(point, zoneOf, gains, least, most);
    for (let pass = 0; ; pass++) {
      for (let zone = 0; zone < least.length; zone++) if (!(least[zone] < most[zone] + ROUTINE.mostOverlap)) return -1;
      if (!this.lowerOnce(point)) break;
      if (pass === ROUTINE.mostPasses) return -1;
    }
    let largest = 0;
    for (let junction = 0; junction < junctions; junction++) {
      const rise = gains[junction] * Math.max(most[zoneOf[junction]], least[zoneOf[junction]]);
      point[junction] += rise;
      largest = Math.max(largest, Math.abs(rise) / units[junction]);
    }
    return largest;
  }

  /** Tells whether any zone had to give way. */
  private lowerOnce(point: Float64Array): boolean {
    const { clearance } = ROUTINE;
    let hasLowered = false;
    for (const { from, to, flow, regime, ratio, mostInletPerFlow } of this.couplings) {
      const inlet = innerInletPressure(regime.inletLoss, this.pressureAt(from, point), point[flow]);
      const outlet = innerOutletPressure(regime.outletLoss, this.pressureAt(to, point), point[flow]);
      const spare = Math.min(clearance, (regime.dropMax - regime.dropMin) / 2);
      const outletMost = Math.min(
        regime.outletMax - clearance,
        ratio > 0 ? ratio * inlet : inlet - regime.dropMin - spare,
      );
      if (outlet > outletMost + clearance / 4) {
        this.lower(to, innerInletPressure(regime.outletLoss, outletMost, point[flow]), point);
        hasLowered = true;
      }
      const settled = Math.min(outlet, outletMost);
      const densest = mostInletPerFlow < Infinity ? mostInletPerFlow * point[flow] : Infinity;
      const inletMost = ratio > 0 ? Math.min(settled / ratio, densest) : settled + regime.dropMax - spare;
      if (inlet > inletMost + clearance / 4) {
        this.lower(from, innerOutletPressure(regime.inletLoss, inletMost, point[flow]), point);
        hasLowered = true;
      }
    }
    for (const { junction, from, to } of this.core.gaps) {
      const square = this.pressureAt(junction, point) ** 2;
      if (!(square > from && square < to)) continue;
      this.lower(junction, Math.sqrt(from) - clearance, point);
      hasLowered = true;
    }
    return hasLowered;
  }

  private pressureAt(junction: number, point: Float64Array): number {
    const { zoneOf, gains } = this.flows;
    return Math.sqrt(Math.max(0, point[junction] + gains[junction] * this.most[zoneOf[junction]]));
  }

  private lower(junction: number, pressure: number, point: Float64Array): void {
    const { zoneOf, gains } = this.flows;
    this.most[zoneOf[junction]] = (pressure * Math.abs(pressure) - point[junction]) / gains[junction];
  }
}
