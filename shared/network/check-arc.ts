import { checkMachinery, checkStationLimits } from "./check-machinery.ts";
import { innerInletPressure, innerOutletPressure, pipeEndPressureSquared, pressureAfterDrag } from "./laws.ts";
import type { ControlValve, Network, Station } from "./network.ts";
import type { State } from "./state.ts";
import { TOLERANCE, withinLimits } from "./tolerances.ts";

/** The first rule that the state breaks on one arc, or undefined. */
export function checkArc(network: Network, index: number, state: State, ambientCelsius: number): string | undefined {
  const arc = network.arcs[index];
  const flow = state.flows[index];
  const from = state.pressures[arc.from];
  const to = state.pressures[arc.to];
  const mode = state.modes[index];
  const isSwitchable = arc.kind === "valve" || arc.kind === "controlValve" || arc.kind === "station";
  if (isSwitchable && mode === "closed") {
    if (!isZero(flow)) return `${flow} kg/s flow through a closed element`;
    if (arc.kind !== "valve" || withinLimits(Math.abs(from - to), 0, arc.differentialMax)) return undefined;
    return `the closed valve holds ${Math.abs(from - to)} bar, more than ${arc.differentialMax}`;
  }
  if (!withinLimits(flow, arc.flowMin, arc.flowMax)) {
    return `the flow ${flow} kg/s is outside [${arc.flowMin}, ${arc.flowMax}]`;
  }
  switch (arc.kind) {
    case "pipe":
      return pipeLawHolds(arc.lift, arc.resistance, from, to, flow) ? undefined : lawBroken(from, to, flow);
    case "shortPipe":
      return checkEqual(from, to);
    case "dragResistor":
      return dragLawHolds(arc.drag, from, to, flow) ? undefined : lawBroken(from, to, flow);
    case "fixedResistor":
      return fixedLossHolds(arc.loss, from - to, flow) ? undefined : lawBroken(from, to, flow);
    case "valve":
      return mode === "open" ? checkEqual(from, to) : `a valve has no mode ${mode}`;
    default:
      if (mode === "active") return checkActive(network, arc, index, state, ambientCelsius);
      return mode === "bypass" && arc.hasBypass ? checkEqual(from, to) : `the element has no mode ${mode}`;
  }
}

function isZero(residual: number): boolean {
  return Math.abs(residual) <= TOLERANCE.equation;
}

function checkEqual(from: number, to: number): string | undefined {
  return isZero(from - to) ? undefined : `the pressures ${from} and ${to} bar must be equal`;
}

function lawBroken(from: number, to: number, flow: number): string {
  return `the pressures ${from} and ${to} bar do not fit the flow ${flow} kg/s`;
}

/** The law is in bar², and its residual is weighed at the lower pressure, where it means the most bar. */
export function pipeLawHolds(lift: number, resistance: number, from: number, to: number, flow: number): boolean {
  const residual = pipeEndPressureSquared(lift, resistance, from, flow) - to * to;
  return Math.abs(residual) <= TOLERANCE.equation * (2 * Math.min(from, to) + TOLERANCE.equation);
}

function dragLawHolds(drag: number, from: number, to: number, flow: number): boolean {
  return isZero(flow >= 0 ? pressureAfterDrag(drag, from, flow) - to : pressureAfterDrag(drag, to, flow) - from);
}

function fixedLossHolds(loss: number, drop: number, flow: number): boolean {
  return isZero(flow) ? Math.abs(drop) <= loss + TOLERANCE.equation : isZero(drop - Math.sign(flow) * loss);
}

function checkActive(
  network: Network,
  arc: ControlValve | Station,
  index: number,
  state: State,
  ambientCelsius: number,
): string | undefined {
  const flow = state.flows[index];
  if (!withinLimits(flow, 0, Infinity)) return `${flow} kg/s flow backward through an active element`;
  const inlet = innerInletPressure(arc.inletLoss, state.pressures[arc.from], flow);
  const outlet = innerOutletPressure(arc.outletLoss, state.pressures[arc.to], flow);
  if (!withinLimits(inlet, arc.pressureInMin, Infinity)) {
    return `the inlet pressure ${inlet} bar is below ${arc.pressureInMin}`;
  }
  if (!withinLimits(outlet, 0, arc.pressureOutMax)) {
    return `the outlet pressure ${outlet} bar is above ${arc.pressureOutMax}`;
  }
  if (arc.kind === "controlValve") {
    if (withinLimits(inlet - outlet, arc.differentialMin, arc.differentialMax)) return undefined;
    return `the reduction by ${inlet - outlet} bar is outside [${arc.differentialMin}, ${arc.differentialMax}]`;
  }
  if (!withinLimits(outlet - inlet, 0, Infinity))
    return `the station lowers the pressure from ${inlet} to ${outlet} bar`;
  const duty = { flow, inlet, outlet, ambientCelsius };
  if (arc.machinery === undefined) return arc.limits && checkStationLimits(network.gas, arc.limits, duty);
  const running = state.stations.get(index);
  if (running === undefined) return "the station is active, but no configuration runs";
  return checkMachinery(network.gas, arc.machinery, running, duty);
}
