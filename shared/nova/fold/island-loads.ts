import type { Network } from "../../network/network.ts";
import type { LoadChoice, Nomination } from "../../network/nomination.ts";
import type { Conflict } from "../../network/verdict.ts";
import { specialise } from "../../numerics/specialise.ts";
import { BALANCE_MARGIN, FLOW_MARGIN } from "../margins.ts";
import { UNSET } from "../tuning.ts";
import { Wording } from "../wording.ts";
import type { Island } from "./blocks.ts";
import { balanceConflict, loadConflict } from "./fold-reasons.ts";

/** Takes a nomination's loads, if they keep the nodes' limits and balance on each island. */
export class IslandLoads {
  /** By node. What rounding leaves over on an island is taken off its largest load. */
  readonly supply: Float64Array;
  /** The sum of their sizes. */
  total = UNSET;
  private readonly network: Network;
  /** The smallest first, so that a conflict names the town that is cut off and not the rest of the network. */
  private readonly islands: Island[];
  /** The nodes whose load is not known beforehand. */
  private readonly pinned: Set<number>;
  private readonly survey: Survey;

  constructor(network: Network, islands: Island[], pinned: number[]) {
    this.network = network;
    this.islands = islands.toSorted((a, b) => a.nodes.length - b.nodes.length);
    this.pinned = new Set(pinned);
    this.supply = new Float64Array(network.nodes.length);
    const nodes = new Int32Array(this.islands.flatMap((island) => island.nodes));
    const [least, most] = [-Infinity, Infinity].map((none) => new Float64Array(nodes.length).fill(none));
    nodes.forEach((node, place) => {
      if (this.pinned.has(node)) return;
      least[place] = network.nodes[node].supplyMin - BALANCE_MARGIN;
      most[place] = network.nodes[node].supplyMax + BALANCE_MARGIN;
    });
    this.survey = specialise(surveyLoop, { supply: this.supply, nodes, least, most }, nodes.length);
  }

  take(nomination: Nomination): Conflict | undefined {
    const { supply, network } = this;
    supply.set(nomination.supply);
    let first = 0;
    this.total = 0;
    for (const island of this.islands) {
      const { beyond, largest, surplus, total } = this.survey(first, first + island.nodes.length);
      first += island.nodes.length;
      this.total += total;
      if (beyond >= 0) return loadConflict(new Wording(network, nomination), beyond, supply[beyond]);
      if (Math.abs(surplus) <= BALANCE_MARGIN && !canCover(nomination.choices, island.nodes, surplus))
        supply[largest] -= surplus;
      else if (!this.pinned.has(island.root)) return balanceConflict(new Wording(network, nomination), island, surplus);
    }
    return undefined;
  }
}

interface Tables {
  supply: Float64Array;
  /** Island after island, with the limits of their supply. */
  nodes: Int32Array;
  least: Float64Array;
  most: Float64Array;
}

/** Of the nodes from place `first` to `end`: one beyond its limits or −1, the one with the largest load, and the sums. */
type Survey = (first: number, end: number) => { beyond: number; largest: number; surplus: number; total: number };

function surveyLoop(tables: Tables): Survey {
  const { supply, nodes, least, most } = tables;
  return (first, end) => {
    let surplus = 0;
    let total = 0;
    let largest = nodes[first];
    let largestLoad = 0;
    for (let place = first; place < end; place++) {
      const load = supply[nodes[place]];
      if (load < least[place] || load > most[place]) return { beyond: nodes[place], largest, surplus, total };
      surplus += load;
      total += Math.abs(load);
      if (Math.abs(load) <= largestLoad) continue;
      largest = nodes[place];
      largestLoad = Math.abs(load);
    }
    return { beyond: -1, largest, surplus, total };
  };
}

/** A shortfall that the operator can cover is no rounding, however small: to take it off a load may turn a flow round. */
function canCover(choices: LoadChoice[], island: number[], surplus: number): boolean {
  return choices.some(
    ({ nodes, sign, max }) =>
      -sign * surplus > FLOW_MARGIN && max >= Math.abs(surplus) && nodes.some((node) => island.includes(node)),
  );
}
