import type { Compression } from "../core/compression.ts";
import type { RegimePoint } from "../core/regime-point.ts";
import type { Switch } from "../core/switch.ts";
import { ROUTINE } from "../tuning.ts";
import type { Coupling } from "./zone-levels.ts";

/** A station at work between two zones of a routine. */
export interface RunningStation {
  link: Switch;
  machines: Compression;
  coupling: Coupling;
  /** In the precedent: its ratio, and the bar at its inlet per kg/s, which fixes the volume of the gas. */
  ratio: number;
  inletPerFlow: number;
}

/**
 * Changes the coupling so that the machines may do their duty, or returns false. Another ratio comes first. At the
 * highest levels the gas may also be too dense to fill the machines, so the inlet pressure then falls in steps, at most
 * until they see the volume of the precedent. It writes over `duty`.
 */
export function findDuty({ machines, coupling, ratio, inletPerFlow }: RunningStation, duty: RegimePoint): boolean {
  const leastInlet = inletPerFlow * duty.flow;
  coupling.ratio = machines.workableRatio(duty);
  if (coupling.ratio > 0) return true;
  if (!(leastInlet < duty.inlet - ROUTINE.clearance && leastInlet > ROUTINE.leastInletShare * duty.inlet)) return false;
  while (coupling.ratio === 0 && duty.inlet > leastInlet) {
    duty.inlet = Math.max(ROUTINE.inletStep * duty.inlet, leastInlet);
    duty.outlet = ratio * duty.inlet;
    coupling.ratio = machines.workableRatio(duty);
  }
  coupling.ratio ||= ratio;
  coupling.mostInletPerFlow = duty.inlet / duty.flow;
  return true;
}
