import type { LoadChoice, Nomination, PressureBound, Swap } from "../network/nomination.ts";
import { newFloats } from "../numerics/float-slab.ts";
import { type Booking, owesPressure } from "./booking.ts";
import { signOf } from "./committed-load.ts";
import { type Demand, sumAt } from "./demand.ts";
import type { Position } from "./position.ts";
import { NOISE_MW, OFFER_LIMIT } from "./tuning.ts";

export interface NominationFrame {
  nodes: number;
  kgPerSecondPerMW: number;
  ambientCelsius: number;
}

/** Turns the loads of the unsettled positions into the nominations of one scenario. */
export class Nominator {
  /** The statistical loads alone, kg/s, and the pressures that the settled positions owe with them. */
  readonly baseSupply: Float64Array;
  readonly baseBounds: PressureBound[] = [];
  private readonly booking: Booking;
  private readonly demand: Demand;
  private readonly frame: NominationFrame;

  constructor(booking: Booking, demand: Demand, frame: NominationFrame) {
    this.booking = booking;
    this.demand = demand;
    this.frame = frame;
    this.baseSupply = newFloats(frame.nodes);
    const { holders, statisticalNodes, shared } = booking;
    for (let point = 0; point < holders.length; point++) {
      if (demand.loadsMW[point] === 0) continue;
      const node = statisticalNodes[point];
      this.baseSupply[node] = holders[point][0].sign * demand.loadsMW[point] * frame.kgPerSecondPerMW;
      if (!shared[point]) for (const { position } of holders[point]) owe(this.baseBounds, position, node);
    }
  }

  /** In kg/s at each node. With the interruptible loads as they stand, it balances. */
  supplyOf(loadsMW: number[], withInterruptible: boolean, supply = newFloats(this.frame.nodes)): Float64Array {
    supply.set(this.baseSupply);
    const { sites } = this.booking;
    for (let site = 0; site < sites.length; site++) {
      const { node, sign, point, interruptible } = sites[site];
      if (point >= 0 || (interruptible && !withInterruptible)) continue;
      supply[node] += sign * loadsMW[site] * this.frame.kgPerSecondPerMW;
    }
    return supply;
  }

  /** One nomination; or, where interruptible positions exclude each other, one for each set that the operator may use. */
  nominationsOf(loadsMW: number[]): Nomination[] {
    return this.withOffers(loadsMW, (shortfallMW) => this.offers(loadsMW, shortfallMW));
  }

  /** The same firm loads, where the operator sheds a pressure by leaving the interruptible position that brings it unused. */
  sparingNominationsOf(loadsMW: number[]): Nomination[] {
    const owes = (holding: number): boolean => owesPressure(this.booking.unsettled[holding].position);
    const partsOf = (offer: number[]): number[][] => [
      offer.filter((holding) => !owes(holding)),
      ...offer.filter(owes).map((spared) => offer.filter((holding) => holding !== spared)),
      ...offer.map((holding) => [holding]),
    ];
    return this.withOffers(loadsMW, (shortfallMW) =>
      this.offers(loadsMW, shortfallMW)
        .filter((offer) => offer.some(owes))
        .flatMap(partsOf)
        .filter((part) => this.covers(part, loadsMW, shortfallMW))
        .slice(0, OFFER_LIMIT),
    );
  }

  private withOffers(loadsMW: number[], offersFor: (shortfallMW: number) => number[][]): Nomination[] {
    const { sites, unsettled } = this.booking;
    const { ambientCelsius, kgPerSecondPerMW } = this.frame;
    const supply = this.supplyOf(loadsMW, false);
    const firmBounds = this.baseBounds.slice();
    let shortfallMW = 0;
    for (let site = 0; site < sites.length; site++) {
      const { holding, node, sign, interruptible } = sites[site];
      if (interruptible) shortfallMW += sign * loadsMW[site];
      else if (loadsMW[site] > 0) owe(firmBounds, unsettled[holding].position, node);
    }
    const called = this.demand.call.length > 0 ? this.called(supply) : undefined;
    if (Math.abs(shortfallMW) <= NOISE_MW)
      return [{ supply, choices: [], pressureBounds: firmBounds, ambientCelsius, ...called }];
    return offersFor(shortfallMW).map((offer) => {
      const pressureBounds = firmBounds.slice();
      const choices = offer.map((holding): LoadChoice => {
        const { position, sign } = unsettled[holding];
        for (const node of position.nodes) owe(pressureBounds, position, node);
        return { nodes: position.nodes, sign, max: this.offeredMW(holding, loadsMW) * kgPerSecondPerMW };
      });
      return { supply, choices, pressureBounds, ambientCelsius, ...called };
    });
  }

  /** The call, and what its swaps can move of this supply. They leave the statistical loads alone. */
  called(supply: Float64Array): Pick<Nomination, "call" | "swaps"> {
    const { call } = this.demand;
    const swaps = call.flatMap(({ commitment, levelMW }): Swap[] => {
      if (commitment.kind !== "swap") return [];
      const sign = signOf(commitment);
      const from = commitment.nodes.map((node) => ({
        node,
        max: Math.max(0, sign * (supply[node] - this.baseSupply[node])),
      }));
      // NoVa is far quicker without a swap.
      if (levelMW === 0 || from.every(({ max }) => max === 0)) return [];
      return [{ from, to: commitment.to, sign, max: levelMW * this.frame.kgPerSecondPerMW }];
    });
    return {
      call: call.map(({ commitment: { name, kind }, levelMW }) => ({ name, kind, levelMW })),
      ...(swaps.length > 0 && { swaps }),
    };
  }

  /** The largest sets of interruptible positions on the short side that no exclusion forbids and that can cover it. */
  private offers(loadsMW: number[], shortfallMW: number): number[][] {
    const { unsettled } = this.booking;
    const isInterruptible = (holding: number): boolean => unsettled[holding].position.product === "interruptible";
    const isUsed = (holding: number): boolean => unsettled[holding].sites.some((site) => loadsMW[site] > 0);
    const usable = [...unsettled.keys()].filter(
      (holding) =>
        isInterruptible(holding) &&
        unsettled[holding].sign * shortfallMW > 0 &&
        !this.demand.barred[holding] &&
        !unsettled[holding].unsettledRivals.some((rival) => !isInterruptible(rival) && isUsed(rival)),
    );
    const clash = (a: number, b: number): boolean => unsettled[a].unsettledRivals.includes(b);
    const contested = usable.filter((holding) => usable.some((other) => clash(holding, other)));
    if (contested.length === 0) return [usable];
    const seeds = [usable.filter(isUsed), ...contested.slice(0, OFFER_LIMIT).map((holding) => [holding])];
    const sets = seeds.map((set) => {
      for (const holding of usable) if (!set.some((own) => own === holding || clash(own, holding))) set.push(holding);
      return set.sort((a, b) => a - b);
    });
    return sets.filter((set, k) => k === 0 || this.covers(set, loadsMW, shortfallMW));
  }

  private covers(offer: number[], loadsMW: number[], shortfallMW: number): boolean {
    return offer.reduce((sum, holding) => sum + this.offeredMW(holding, loadsMW), 0) >= Math.abs(shortfallMW);
  }

  /** An interruptible position's max; of the rest of DZK, what the firm load leaves. */
  private offeredMW(holding: number, loadsMW: number[]): number {
    const { unsettled } = this.booking;
    const { position } = unsettled[holding];
    const firm = position.lastResort && unsettled.find(({ rest }) => rest?.position === position);
    return firm ? Math.max(0, position.maxMW - sumAt(firm.sites, loadsMW)) : position.maxMW;
  }
}

function owe(bounds: PressureBound[], position: Position, node: number): void {
  if (!owesPressure(position)) return;
  const { pressureMin: min = -Infinity, pressureMax: max = Infinity } = position;
  bounds.push({ node, min, max });
}
