import type { Call } from "../booking/commitment.ts";
import type { Position } from "../booking/position.ts";
import type { Network } from "../network/network.ts";
import { bookingClaim } from "../proof-check/booking-claim.ts";
import { callRules, withSwaps } from "../proof-check/call-rules.ts";
import { Cell } from "../proof-check/cell.ts";
import { type Claim, contains, type Domain } from "../proof-check/claim.ts";
import { cellsAlone, cellsForDomain, cellsForEach, isHopeless } from "./budget.ts";
import { type Dividing, finish } from "./dividing.ts";
import { Division } from "./division.ts";
import { proveDomains } from "./domain-proof.ts";
import { type Finding, findingOf, type Obstacle } from "./finding.ts";
import { Operation } from "./operation.ts";
import { cellsOf, type Effort, Playbook } from "./playbook.ts";
import type { Setting } from "./setting.ts";
import { simplexFor } from "./simplex.ts";
import { Translator } from "./translator.ts";
import { BUDGET, DOMAIN } from "./tuning.ts";

export interface ProverSetup {
  network: Network;
  /** Those that are valid in the class. */
  positions: Position[];
  statisticalNodes: number[];
  ambientCelsius: number;
  /** For a prover of several classes with the same booking: the others' temperatures. */
  alsoCelsius?: number[];
}

/** What the scenarios of a class share. It is small, plain data, and does not hold the proof itself. */
export interface Groundwork {
  /** Statistical loads for which a proof has been checked. */
  domain?: Domain;
  /** The same for further proofs. */
  moreDomains?: Domain[];
  /** Those that were of use. */
  settings: Setting[];
  /** What a scenario outside the domain may spend on a proof of its own. With 0, `obstacle` says why. */
  cellsEach: number;
  obstacle?: Obstacle;
  effort: Effort;
}

const UNKNOWN_RULES: Obstacle = { limit: "a product that proofs do not cover", nodes: [], arcs: [] };
const TOO_LARGE: Obstacle = { limit: "the size of the network", nodes: [], arcs: [] };
const UNUSUAL: Obstacle = { limit: "loads beyond those of the shared proof", nodes: [], arcs: [] };

/** Proves the scenarios of one class. Each answer depends on its arguments alone. */
export class Prover {
  /** Undefined if the checker does not know the booking's rules. */
  readonly claim: Claim | undefined;
  private readonly setup: ProverSetup;
  private ownTranslator: Translator | undefined;

  private swapping: { swaps: Call; prover: Prover } | undefined;

  constructor(
    setup: ProverSetup,
    claim: Claim | undefined = bookingClaim(setup.network, setup.positions, setup.statisticalNodes, [
      setup.ambientCelsius,
      ...(setup.alsoCelsius ?? []),
    ]),
  ) {
    this.setup = setup;
    this.claim = claim;
  }

  /**
   * Tries one proof for nearly all loads like those of the pilots, one for each class, and finds out whether the others
   * are worth their own. The effort is in proportion to the number of `scenarios` that it will serve. `shared` is what
   * a proof for several classes has left.
   */
  prepare(pilotsMW: Float64Array[][], scenarios: number, isRequired = false, shared?: Groundwork): Groundwork {
    const { claim } = this;
    if (!claim) return noGroundwork(UNKNOWN_RULES.limit);
    const cells = cellsForDomain(claim, scenarios, isRequired);
    const known = shared ? domainsOf(shared) : [];
    if (!isRequired && isHopeless(claim.network, cells))
      return { ...noGroundwork(TOO_LARGE.limit), moreDomains: known };
    const playbook = this.playbookFor(claim, [], []);
    const proved = proveDomains(claim, playbook, pilotsMW, { cells, scenarios, isRequired });
    const [domain, ...moreDomains] = [...proved.domains, ...known];
    const left = proved.outside.filter((own) => !isCovered({ moreDomains: known }, own));
    const share = domain ? 1 - left.length / Math.max(1, pilotsMW.flat().length) : 0;

    const cellsEach = cellsForEach(claim, scenarios, share, isRequired);
    let obstacle = cellsEach > 0 ? undefined : (proved.obstacle ?? UNUSUAL);
    const outside = obstacle || share > BUDGET.untriedShare ? [] : left;
    for (const loadsMW of outside.slice(0, BUDGET.trials)) {
      const finding = finish(
        this.proveAlone(claim, playbook, { lowMW: loadsMW, highMW: loadsMW, rules: [] }, cellsEach),
      );
      obstacle = finding.proved || finding.refuted ? undefined : (obstacle ?? finding.obstacle);
      if (!obstacle) break;
    }
    const settings = playbook.operations.slice(0, BUDGET.settingsShared).map(({ setting }) => setting);
    return { domain, moreDomains, settings, cellsEach: obstacle ? 0 : cellsEach, obstacle, effort: playbook.effort };
  }

  /** It yields nominations that may be infeasible. The caller may decide them, and stop at one that is. */
  *prove(adjustedMW: Float64Array, groundwork?: Groundwork, call: Call = []): Dividing<Finding> {
    const { claim } = this;
    if (!claim) return { proved: false, obstacle: UNKNOWN_RULES };
    if (groundwork && isCovered(groundwork, adjustedMW)) return { proved: true };
    if (groundwork?.obstacle) return { proved: false, obstacle: groundwork.obstacle };
    const cells = groundwork?.cellsEach ?? cellsAlone(claim);
    if (!groundwork && isHopeless(claim.network, cells)) return { proved: false, obstacle: TOO_LARGE };
    const prover = this.underSwaps(claim, call);
    const own = prover.claim ?? claim;
    const playbook = prover.playbookFor(own, groundwork?.settings ?? [], call);
    const domain = { lowMW: adjustedMW, highMW: adjustedMW, rules: callRules(claim, call) };
    return yield* prover.proveAlone(own, playbook, domain, cells);
  }

  /** Swaps give the operator further moves, which a proof without the call must not use. */
  private underSwaps(claim: Claim, call: Call): Prover {
    const swaps = call.filter(({ commitment }) => commitment.kind === "swap");
    if (swaps.length === 0) return this;
    const known = this.swapping?.swaps ?? [];
    const isKnown =
      known.length === swaps.length &&
      known.every((own, k) => own.commitment === swaps[k].commitment && own.levelMW === swaps[k].levelMW);
    if (!this.swapping || !isKnown) this.swapping = { swaps, prover: new Prover(this.setup, withSwaps(claim, swaps)) };
    return this.swapping.prover;
  }

  /** Whether it can prove all statistical loads from 0 up to these at once. */
  provesUpTo(highMW: Float64Array): boolean {
    const { claim } = this;
    if (!claim || isHopeless(claim.network, cellsAlone(claim))) return false;
    const domain = { lowMW: highMW.map(() => 0), highMW, rules: [] };
    return finish(this.proveAlone(claim, this.playbookFor(claim, [], []), domain, cellsAlone(claim))).proved;
  }

  private playbookFor(claim: Claim, settings: Setting[], call: Call): Playbook {
    this.ownTranslator ??= new Translator(claim, this.setup.positions, this.setup.statisticalNodes);
    const operations = settings.map((setting) => new Operation(claim, setting));
    return new Playbook(claim, this.ownTranslator, operations, call);
  }

  private *proveAlone(claim: Claim, playbook: Playbook, domain: Domain, cells: number): Dividing<Finding> {
    const end = cellsOf(playbook.effort) + cells;
    const division = new Division(playbook, { isSpent: (effort) => cellsOf(effort) > end });
    return findingOf(claim, domain, yield* division.prove(Cell.whole(claim, domain, simplexFor)));
  }
}

export function noGroundwork(limit: string): Groundwork {
  const effort = { cells: 0, probes: 0, nominations: 0 };
  return { settings: [], cellsEach: 0, obstacle: { limit, nodes: [], arcs: [] }, effort };
}

type Domains = Pick<Groundwork, "domain" | "moreDomains">;

function domainsOf({ domain, moreDomains = [] }: Domains): Domain[] {
  return domain ? [domain, ...moreDomains] : moreDomains;
}

export function isCovered(groundwork: Domains, adjustedMW: Float64Array): boolean {
  return domainsOf(groundwork).some((domain) => contains(domain, adjustedMW));
}

/** Whether a class may be content with a proof that was made for several. */
export function servesWell(shared: Groundwork, pilotMW: Float64Array[], isRequired: boolean): boolean {
  const covered = pilotMW.filter((own) => isCovered(shared, own)).length;
  return covered >= (isRequired ? DOMAIN.ampleShare : 1 - DOMAIN.mostGivenUp) * pilotMW.length;
}
