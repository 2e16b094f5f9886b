import { type Booking, compileBooking } from "../booking/booking.ts";
import type { Call } from "../booking/commitment.ts";
import { demandOf } from "../booking/demand.ts";
import { type BookingSolver, Extension } from "../booking/extension.ts";
import { Nominator } from "../booking/nominator.ts";
import type { Position } from "../booking/position.ts";
import { SplitGraph } from "../booking/split-graph.ts";
import { kgPerSecondPerMW } from "../network/gas.ts";
import type { Nomination } from "../network/nomination.ts";
import type { State } from "../network/state.ts";
import { circuitFor } from "../proof-check/check-proof.ts";
import type { Claim } from "../proof-check/claim.ts";
import { lettersOf, type Setting, SHARINGS } from "./setting.ts";
import { swapRatesOf } from "./swap-steering.ts";

/** Translates between a claim's loads and moves, and NoVa's nominations and states. */
export class Translator {
  private readonly claim: Claim;
  private readonly booking: Booking;
  private readonly solver: BookingSolver | undefined;
  /** For each of the booking's sites, the claim's load, or −1. */
  private readonly loadOf: number[];

  constructor(claim: Claim, positions: Position[], statisticalNodes: number[]) {
    this.claim = claim;
    this.booking = compileBooking(positions, statisticalNodes);
    const { sites, unsettled, holders } = this.booking;
    const isConditional = positions.some(({ product, lastResort }) => product === "DZK" || lastResort);
    this.solver = isConditional ? { booking: this.booking, graph: new SplitGraph(this.booking) } : undefined;
    const places = new Map(claim.loads.map(({ position, node }, k) => [`${node} ${position?.name}`, k]));
    this.loadOf = sites.map(({ holding, node, point }) => {
      const isSoleHolder = point >= 0 && holders[point].length === 1;
      return isSoleHolder ? point : (places.get(`${node} ${unsettled[holding].position.name}`) ?? -1);
    });
  }

  /** The loads are feasible if one of these is: they differ in the interruptible positions that the operator uses. */
  nominationsOf(loadsMW: Float64Array, call: Call): Nomination[] {
    const { booking, claim } = this;
    const demand = demandOf(booking, loadsMW.slice(0, booking.statisticalNodes.length), call);
    if (!demand) return [];
    const { network } = claim;
    const [ambientCelsius] = claim.ambientsCelsius;
    const frame = { nodes: network.nodes.length, kgPerSecondPerMW: kgPerSecondPerMW(network.gas), ambientCelsius };
    const nominator = new Nominator(booking, demand, frame);
    const bySite = this.loadOf.map((load) => loadsMW[load] ?? 0);
    // For DZK and last resorts the claim may allow more than the booking does, and that must not fail a scenario.
    if (this.solver && !new Extension(this.solver, demand).allows(bySite)) return [];
    return [...nominator.nominationsOf(bySite), ...nominator.sparingNominationsOf(bySite)];
  }

  /** The settings that a state suggests. They differ only where ways lie in parallel, and in their swaps. */
  settingsOf(nomination: Nomination, state: State): Setting[] {
    const { choices } = nomination;
    const { network, moves } = this.claim;
    const movesMW = moves.map(({ position, node }) => {
      const choice = choices.findIndex(({ nodes }) => nodes === position?.nodes);
      return choice < 0
        ? -1
        : state.chosen[choice][choices[choice].nodes.indexOf(node)] / kgPerSecondPerMW(network.gas);
    });
    const held = new Set(circuitFor(network, state.modes)?.held);
    const flows = [...state.flows.entries()].filter(([arc, flow]) => flow !== 0 && (state.modes[arc] || held.has(arc)));
    const modes = lettersOf(state.modes);
    const settings = [true, false].flatMap((isRegulated) =>
      SHARINGS.map((sharing) => ({ modes, flows, movesMW, sharing, isRegulated })),
    );
    if (!moves.some(({ swap }) => swap)) return settings;
    return swapRatesOf(this.claim, nomination, state).flatMap((swapRates) =>
      settings.map((setting) => ({ ...setting, swapRates })),
    );
  }
}
