import { headExponent } from "../network/gas.ts";
import {
  innerInletPressure,
  innerOutletPressure,
  pressureAfterDrag,
  pressureBeforeDrag,
  ratioForHead,
} from "../network/laws.ts";
import type { ControlValve, Gas, Station } from "../network/network.ts";
import type { Circuit } from "../proof-check/circuit.ts";
import type { Range } from "../proof-check/form.ts";
import { energyRange } from "../proof-check/machines.ts";
import type { Limits } from "../proof-check/passive-laws.ts";

/** An element keeps the pressure at one of its ends, `capped`, below a rising function of that at the other. */
export interface Coupling {
  arc: number;
  capped: number;
  other: number;
  /** The most that `capped` may have, if `other` has at least this. */
  cap(other: number): number;
  /** The inverse. */
  floor(capped: number): number;
}

/** From the pressures at an active element's ends to its inner ones and back, at a flow. */
export function sidesOf({
  inletLoss,
  outletLoss,
}: ControlValve | Station): Record<"inlet" | "from" | "outlet" | "to", (pressure: number, flow: number) => number> {
  return {
    inlet: (from, flow) => innerInletPressure(inletLoss, Math.max(from, 1e-9), flow),
    from: (inlet, flow) =>
      Number.isFinite(inlet) ? pressureBeforeDrag(inletLoss.drag, Math.max(0, inlet + inletLoss.fixed), flow) : inlet,
    outlet: (to, flow) => innerOutletPressure(outletLoss, Math.max(to, 0), flow),
    to: (outlet, flow) =>
      outlet > outletLoss.fixed
        ? pressureAfterDrag(outletLoss.drag, outlet - outletLoss.fixed, flow)
        : outlet - outletLoss.fixed,
  };
}

/** A little less than a station's limits allow at this flow, at any inlet pressure within the range. */
function greatestRatio(gas: Gas, { limits }: Station, flow: number, inlet: Range): number {
  if (!limits) return Infinity;
  const head = (limits.powerMaxKW * limits.efficiency) / flow;
  return Math.min(limits.ratioMax, ratioForHead(head, energyRange(gas, inlet)[1], headExponent(gas)));
}

/**
 * The couplings of the active elements and closed valves, with machines taken as ideal. It narrows `limits` to what
 * each active element needs by itself.
 */
export function couplingsOf({ network, roles, junction }: Circuit, flows: Range[], limits: Limits): Coupling[] {
  const couplings: Coupling[] = [];
  network.arcs.forEach((element, arc) => {
    if (roles[arc] === "tie" || roles[arc] === "passive") return;
    const [from, to] = [junction[element.from], junction[element.to]];
    if (element.kind === "valve" && roles[arc] === "closed" && from !== to) {
      const most = element.differentialMax;
      for (const [capped, other] of [
        [from, to],
        [to, from],
      ]) {
        if (limits.max[capped] - limits.min[other] <= most) continue;
        couplings.push({ arc, capped, other, cap: (own) => own + most, floor: (own) => own - most });
      }
    }
    if ((element.kind !== "controlValve" && element.kind !== "station") || roles[arc] !== "active") return;
    const sides = sidesOf(element);
    const [least, most] = flows[arc].map((flow) => Math.max(0, flow));
    limits.min[from] = Math.max(limits.min[from], sides.from(element.pressureInMin, most));
    limits.max[to] = Math.min(limits.max[to], sides.to(element.pressureOutMax, most));
    // factor · p_in − shift bounds p_out, from above and from below.
    const [above, below] =
      element.kind === "controlValve" ? [element.differentialMin, element.differentialMax] : [0, 0];
    const inlets: Range = [Math.max(0, sides.inlet(limits.min[from], most)), limits.max[from]];
    const factor = element.kind === "controlValve" ? 1 : greatestRatio(network.gas, element, most, inlets);
    if (factor < Infinity) {
      couplings.push({
        arc,
        capped: to,
        other: from,
        cap: (own) => sides.to(factor * sides.inlet(own, most) - above, most),
        floor: (own) => sides.from((sides.outlet(own, most) + above) / factor, most),
      });
    }
    couplings.push({
      arc,
      capped: from,
      other: to,
      cap: (own) => sides.from(sides.outlet(own, least) + below, least),
      floor: (own) => sides.to(sides.inlet(own, least) - below, least),
    });
  });
  return couplings;
}

/** Keeps the pressure at `to` within a range of ratios to that at `from`. */
export function ratioCouplings(arc: number, from: number, to: number, [least, most]: Range): Coupling[] {
  return [
    { arc, capped: to, other: from, cap: (own) => own * most, floor: (own) => own / most },
    { arc, capped: from, other: to, cap: (own) => own / least, floor: (own) => own * least },
  ];
}
