import type { Call } from "../booking/commitment.ts";
import { demandOf, sumAt } from "../booking/demand.ts";
import { type Direction, directionOf } from "../booking/direction.ts";
import { Extension } from "../booking/extension.ts";
import { Nominator } from "../booking/nominator.ts";
import type { Region, Use } from "../booking/region.ts";
import { estimateState, leastMargin } from "../hydraulics/estimate/margin.ts";
import type { Nomination } from "../network/nomination.ts";
import { copyFloats } from "../numerics/float-slab.ts";
import type { BookedNetwork, Limits } from "./booked-network.ts";
import type { Envelope } from "./sensitivities.ts";
import type { StressTest } from "./stress-test.ts";
import { SAME_FLOW } from "./tuning.ts";

/** The search of one scenario. Nothing in it outlives the exchange. */
export class ScenarioSearch {
  readonly booked: BookedNetwork;
  readonly index: number;
  readonly extension: Extension;
  readonly nominator: Nominator;
  readonly tried: Nomination[] = [];
  /** As `limitsOf` found them. */
  knownLimits: Limits | undefined;
  /** For each nomination tried, its loads by site and the net supply of each free node. */
  private readonly triedLoads: { loadsMW: number[]; supplies: number[] }[] = [];
  private readonly knownFlows: { loadsMW: number[]; flows: Float64Array }[] = [];
  private readonly drops = new Set<string>();
  private knownEnvelope: Envelope | undefined;
  private knownTokenUses: number[] | undefined;

  constructor(booked: BookedNetwork, adjustedMW: Float64Array, index: number, call: Call = []) {
    const demand = demandOf(booked.booking, adjustedMW, call);
    if (!demand) throw new Error("the booking does not allow these loads: adjust them first");
    this.booked = booked;
    this.index = index;
    this.extension = new Extension(booked.solver, demand);
    this.nominator = new Nominator(booked.booking, demand, booked.frame);
  }

  get envelope(): Envelope {
    this.knownEnvelope ??= this.booked.sensitivities.envelope(this.extension.relaxation, this.nominator.baseSupply);
    return this.knownEnvelope;
  }

  /** As many of the class's token sites as can carry load together. */
  get tokenUses(): number[] {
    this.knownTokenUses ??= this.findTokenUses();
    return this.knownTokenUses;
  }

  /** Token uses move next to no gas and add their pressures, so they can only make a nomination harder. */
  withTokenUses(mustUse: readonly number[]): readonly number[] {
    const { tokenUses } = this;
    if (tokenUses.length === 0) return mustUse;
    return mustUse.every((site) => tokenUses.includes(site)) ? tokenUses : [...new Set([...tokenUses, ...mustUse])];
  }

  /** The optimum in which these sites carry load, and if it can be, with the token uses too. */
  bestOwingAll(direction: Direction, mustUse: readonly number[], extraBranches?: number): number[] | undefined {
    const all = this.withTokenUses(mustUse);
    const bestWith = (sites: readonly number[]): number[] | undefined =>
      this.extension.best(direction, sites, extraBranches);
    return bestWith(all) ?? (all === mustUse ? undefined : bestWith(mustUse));
  }

  /** The nominations with the same use of each position with a minimum or an exclusion. Their blends are allowed too. */
  regionAround(loadsMW: number[], mustUse: readonly number[]): Region {
    const { binaries, unsettled } = this.booked.booking;
    const all = this.withTokenUses(mustUse);
    const region = this.extension.region(all.every((site) => loadsMW[site] > 0) ? all : mustUse);
    const useOf = (holding: number): [number, Use] => [
      holding,
      sumAt(unsettled[holding].sites, loadsMW) > 0 ? "on" : "off",
    ];
    return binaries.length === 0 ? region : region.with(binaries.map(useOf));
  }

  /** Σ weight · supply over the statistical loads, kg/s. */
  baseFlow(weights: Float64Array): number {
    const { baseSupply } = this.nominator;
    return this.booked.booking.statisticalNodes.reduce((sum, node) => sum + weights[node] * baseSupply[node], 0);
  }

  /** The same over the loads that the adversary chose. */
  chosenFlow(weights: Float64Array, loadsMW: number[]): number {
    const { booking, frame } = this.booked;
    let sum = 0;
    for (let site = 0; site < loadsMW.length; site++) {
      const { node, sign, point } = booking.sites[site];
      if (point < 0) sum += weights[node] * sign * loadsMW[site];
    }
    return sum * frame.kgPerSecondPerMW;
  }

  /** The least and the greatest flow through a cut over the relaxation, kg/s. */
  flowRange(cut: number): [least: number, most: number] {
    const shares = this.booked.sharesOf(cut);
    const extreme = (way: number): number => {
      const direction = directionOf(this.booked.booking, ({ node }) => way * shares[node]);
      return this.baseFlow(shares) + this.chosenFlow(shares, this.extension.relaxation.maximize(direction) ?? []);
    };
    return [extreme(-1), extreme(1)];
  }

  /** Many stress tests lead to the same loads, so their flows are kept. */
  flowsOf(loadsMW: number[]): Float64Array {
    const known = this.knownFlows.find((earlier) => allClose(earlier.loadsMW, loadsMW, 0));
    if (known) return known.flows;
    const flows = copyFloats(this.booked.estimate.flows(this.nominator.supplyOf(loadsMW, true, this.booked.scratch)));
    this.knownFlows.push({ loadsMW, flows });
    return flows;
  }

  /** False the second time for drops that differ only by flows which the adversary cannot change. */
  isNewDrop({ args: [from, to], mustUse }: StressTest): boolean {
    const { fixedParts } = this.booked;
    const key = `${fixedParts[from]} ${fixedParts[to]} ${mustUse}`;
    const isNew = !this.drops.has(key);
    this.drops.add(key);
    return isNew;
  }

  /** The nomination for these loads, unless it has been tried. */
  untried(loadsMW: number[]): Nomination | undefined {
    const { pressureSites, hasInterruptible, frame } = this.booked;
    const supplies = this.freeSupplies(loadsMW);
    const tolerance = SAME_FLOW / frame.kgPerSecondPerMW;
    let nomination: Nomination | undefined;
    for (let k = 0; k < this.tried.length; k++) {
      const earlier = this.triedLoads[k];
      if (!allClose(earlier.supplies, supplies, tolerance)) continue;
      const sameUses = pressureSites.every((site) => earlier.loadsMW[site] > 0 === loadsMW[site] > 0);
      if (sameUses && !hasInterruptible) return undefined;
      nomination ??= this.nominationOf(loadsMW);
      if (termsOf(nomination) === termsOf(this.tried[k])) return undefined;
    }
    nomination ??= this.nominationOf(loadsMW);
    this.tried.push(nomination);
    this.triedLoads.push({ loadsMW, supplies });
    return nomination;
  }

  private freeSupplies(loadsMW: number[]): number[] {
    const { sites, freeNodes } = this.booked.booking;
    const supplies = freeNodes.map(() => 0);
    for (let site = 0; site < sites.length; site++) {
      const { free, sign } = sites[site];
      if (free >= 0) supplies[free] += sign * loadsMW[site];
    }
    return supplies;
  }

  /** Where the operator must choose among interruptible positions, it takes those that leave the most pressure. */
  private nominationOf(loadsMW: number[]): Nomination {
    const offers = this.nominator.nominationsOf(loadsMW);
    const maySpare = this.booked.maySparePressure && offers[0].choices.length > 0;
    if (offers.length === 1 && !maySpare) return offers[0];
    const marginOf = (offer: Nomination): number => leastMargin(estimateState(this.booked.estimate, offer));
    const margins = offers.map(marginOf);
    const most = Math.max(...margins);
    const sparing = maySpare && most < 0 ? this.nominator.sparingNominationsOf(loadsMW) : [];
    return sparing.find((offer) => marginOf(offer) >= 0) ?? offers[Math.max(0, margins.indexOf(most))];
  }

  private findTokenUses(): number[] {
    const { booked, extension } = this;
    const { loadsMW } = extension.demand;
    const wanted = booked.tokenSites.filter((site) => loadsMW[booked.booking.sites[site].point] !== 0);
    if (wanted.length === 0) return wanted;
    const [anyDirection] = booked.dropDirections(0, 0);
    if (extension.best(anyDirection, wanted, 0)) return wanted;
    const mustUse: number[] = [];
    for (const site of wanted) if (extension.best(anyDirection, [...mustUse, site], 0)) mustUse.push(site);
    return mustUse;
  }
}

function allClose(first: number[], second: number[], tolerance: number): boolean {
  for (let k = 0; k < first.length; k++) if (Math.abs(first[k] - second[k]) > tolerance) return false;
  return true;
}

/** What a nomination holds beside its flows, in a form that is equal where they are. */
function termsOf({ choices, pressureBounds }: Nomination): string {
  const owed = new Map<number, number[]>();
  for (const { node, min, max } of pressureBounds) {
    const [least, most] = owed.get(node) ?? [min, max];
    owed.set(node, [Math.max(min, least), Math.min(max, most)]);
  }
  return `${JSON.stringify(choices)} ${[...owed].sort((a, b) => a[0] - b[0]).join(" ")}`;
}
