// Whether a station can run at every duty of a box. Each quantity is bounded over the box, and a box that is too
// wide for that is halved.

import { compressibilityLaw, gasConstantTimesTemperature, headExponent } from "../network/gas.ts";
import {
  adiabaticHead,
  drivePowerMax,
  LEAST_EFFICIENCY,
  pistonTorque,
  quadratic,
  volumeFlow,
} from "../network/laws.ts";
import type { Gas, Machine, Machinery, StationLimits, TurboCompressor } from "../network/network.ts";
import { isWithin, type Range, SLACK } from "./form.ts";
import type { StationPolicy } from "./proof.ts";

/** The flow, and the inner pressures p_in and p_out. */
export type Duties = [flow: Range, inlet: Range, outlet: Range];

const MOST_BOXES = 400;
const SPEED_HALVINGS = 24;

/** The range of a quadratic, given as a function, from three of its values. */
function quadraticRange(f: (x: number) => number, [low, high]: Range): Range {
  const [first, middle, last] = [f(low), f((low + high) / 2), f(high)];
  const [slope, bend] = [(last - first) / 2, (last + first) / 2 - middle];
  const atTurn = Math.abs(slope) < 2 * Math.abs(bend) ? middle - slope ** 2 / (4 * bend) : middle;
  return [Math.min(first, last, atTurn), Math.max(first, last, atTurn)];
}

/** z · Rs · T over a range of pressures. */
export function energyRange(gas: Gas, pressures: Range): Range {
  const law = compressibilityLaw(gas);
  const ideal = gasConstantTimesTemperature(gas);
  return quadraticRange((p) => ideal * (1 + p * (law.linear + p * law.quadratic)), pressures);
}

export function keepsStationLimits(gas: Gas, limits: StationLimits, [flow, inlet, outlet]: Duties): boolean {
  const energy = energyRange(gas, inlet);
  const ratio = Math.max(1, (outlet[1] - SLACK.pressure) / inlet[0]);
  const power = (flow[1] * adiabaticHead(ratio, energy[1], headExponent(gas))) / limits.efficiency;
  return inlet[0] > 0 && energy[0] > 0 && ratio <= limits.ratioMax && power <= limits.powerMaxKW;
}

export function machinesRun(
  gas: Gas,
  { machines, configurations }: Machinery,
  { configuration, stages }: StationPolicy,
  ambientsCelsius: number[],
  duties: Duties,
): boolean {
  const layout = configurations[configuration]?.stages;
  const isWhole = (parts: number[], count: number | undefined): boolean =>
    parts.length === count &&
    parts.every((part) => part >= 0) &&
    Math.abs(parts.reduce((sum, part) => sum + part, 0) - 1) < 1e-12;
  const stageParts = stages.map(({ part }) => part);
  if (!isWhole(stageParts, layout?.length) || !(duties[1][0] > 0)) return false;
  if (!stages.every((stage, s) => isWhole(stage.machines, layout[s].length))) return false;

  const runsAt = ([flow, inlet, outlet]: Duties): boolean => {
    let before = 0;
    return stages.every(({ part, machines: shares }, s) => {
      const pressure = (end: number): number => inlet[end] ** (1 - before) * outlet[end] ** before;
      const own: Range = [pressure(0), pressure(1)];
      const ratio: Range = [Math.max(1, outlet[0] / inlet[1]) ** part, Math.max(1, outlet[1] / inlet[0]) ** part];
      before = Math.min(1, before + part);
      return shares.every((share, m) =>
        machineRuns(gas, machines[layout[s][m]], ambientsCelsius, [share * flow[0], share * flow[1]], own, ratio),
      );
    });
  };
  const waiting = [duties];
  for (let count = 0, box = waiting.pop(); box; box = waiting.pop()) {
    if (runsAt(box)) continue;
    const middles = box.map(([low, high]) => (low + high) / 2);
    if (++count > MOST_BOXES || !runsAt(middles.map((middle): Range => [middle, middle]) as Duties)) return false;
    // The head is far more sensitive to the pressures than the volume is to the flow.
    const widths = box.map(([low, high], k) => ((k === 0 ? 1 : 5) * (high - low)) / (high || 1));
    const widest = widths.indexOf(Math.max(...widths));
    if (widest < 0) return false;
    waiting.push(box.with(widest, [box[widest][0], middles[widest]]) as Duties);
    waiting.push(box.with(widest, [middles[widest], box[widest][1]]) as Duties);
  }
  return true;
}

function machineRuns(gas: Gas, machine: Machine, celsius: number[], flow: Range, inlet: Range, ratio: Range): boolean {
  const energy = energyRange(gas, inlet);
  if (!(energy[0] > 0)) return false;
  const exponent = headExponent(gas);
  const volume: Range = [volumeFlow(flow[0], inlet[1], energy[0]), volumeFlow(flow[1], inlet[0], energy[1])];
  const head: Range = [adiabaticHead(ratio[0], energy[0], exponent), adiabaticHead(ratio[1], energy[1], exponent)];
  const hasPower = (speed: Range, efficiency: number): boolean =>
    celsius.every(
      (own) =>
        (flow[1] * head[1]) / efficiency <= quadraticRange((n) => drivePowerMax(machine.drivePower, own, n), speed)[0],
    );
  if (machine.kind === "piston") {
    const { operatingVolume, efficiency } = machine;
    const speed: Range = [(60 * volume[0]) / operatingVolume, (60 * volume[1]) / operatingVolume];
    return (
      isWithin(speed, machine.speedMinRpm, machine.speedMaxRpm, 0) &&
      ratio[1] <= machine.ratioMax &&
      pistonTorque(operatingVolume, efficiency, (inlet[1] * 1e5) / energy[0], head[1]) <= machine.torqueMaxKNm &&
      hasPower(speed, efficiency)
    );
  }
  if (machine.kind !== "turbo") return false;
  if (!(head[1] <= quadraticRange((q) => quadratic(machine.surgeLine, q), volume)[0])) return false;
  if (!(head[0] >= quadraticRange((q) => quadratic(machine.chokeLine, q), volume)[1])) return false;
  const speed = speedsFor(machine, volume, head);
  if (!speed) return false;
  const efficiency = leastOf(machine.efficiency, volume, speed);
  return efficiency >= LEAST_EFFICIENCY && hasPower(speed, efficiency);
}

function atSpeed(c: number[], volume: Range, speed: number): Range {
  const inVolume = [quadratic(c, speed), quadratic(c, speed, 3), quadratic(c, speed, 6)];
  return quadraticRange((q) => quadratic(inVolume, q), volume);
}

/** A quadratic in the speed lies within its Bézier points, and each of those is a quadratic in the volume. */
function leastOf(c: number[], volume: Range, [slow, fast]: Range): number {
  const inner = [0, 3, 6].map((k) => c[k] + (c[k + 1] * (slow + fast)) / 2 + c[k + 2] * slow * fast);
  const between = quadraticRange((q) => quadratic(inner, q), volume);
  return Math.min(atSpeed(c, volume, slow)[0], between[0], atSpeed(c, volume, fast)[0]);
}

/** A speed that gives too little head at all these volumes and one that gives too much. The right one lies between. */
function speedsFor(machine: TurboCompressor, volume: Range, head: Range): Range | undefined {
  const { speedMinRpm, speedMaxRpm } = machine;
  const nearest = (from: number, toward: number, holds: (speed: number) => boolean): number => {
    if (!holds(from)) return Number.NaN;
    let [good, bad] = [from, toward];
    for (let k = 0; k < SPEED_HALVINGS; k++) {
      if (holds((good + bad) / 2)) good = (good + bad) / 2;
      else bad = (good + bad) / 2;
    }
    return good;
  };
  for (const [weak, strong] of [
    [speedMinRpm, speedMaxRpm],
    [speedMaxRpm, speedMinRpm],
  ]) {
    const little = nearest(weak, strong, (speed) => atSpeed(machine.head, volume, speed)[1] <= head[0]);
    const much = nearest(strong, weak, (speed) => atSpeed(machine.head, volume, speed)[0] >= head[1]);
    if (!Number.isNaN(little + much)) return [Math.min(little, much), Math.max(little, much)];
  }
  return undefined;
}
