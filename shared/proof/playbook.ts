import type { Call } from "../booking/commitment.ts";
import type { Nomination } from "../network/nomination.ts";
import type { Conflict } from "../network/verdict.ts";
import { freshNova, type Nova } from "../nova/nova.ts";
import { unspecialised } from "../numerics/specialise.ts";
import type { Claim } from "../proof-check/claim.ts";
import { changed, changesAgainst, graftOf } from "./changes.ts";
import { Operation } from "./operation.ts";
import type { Probe } from "./probe.ts";
import type { Setback } from "./setback.ts";
import type { Regions, Setting } from "./setting.ts";
import type { Translator } from "./translator.ts";
import { BUDGET, BURDEN, DIVISION, TIGHTNESS } from "./tuning.ts";

/** Counts of the work on one proof. They stand in for time, so that a slow machine proves as much as a fast one. */
export interface Effort {
  cells: number;
  probes: number;
  nominations: number;
}

export function cellsOf({ cells, probes, nominations }: Effort): number {
  return cells + BUDGET.probe * probes + BUDGET.nomination * nominations;
}

export type Advice =
  | { verdict: "feasible"; operations: Operation[] }
  | { verdict: "infeasible"; nomination: Nomination; conflict: Conflict }
  | { verdict: "unknown" };

/** The settings that one proof knows, and a NoVa of its own to suggest more. */
export class Playbook {
  readonly effort: Effort = { cells: 0, probes: 0, nominations: 0 };
  /** The latest to be of use first. */
  operations: Operation[];
  /** These count as holding nowhere. */
  readonly banned = new Set<Operation>();
  readonly claim: Claim;
  private readonly translator: Translator;
  private readonly call: Call;
  private readonly known = new Map<string, Operation>();
  private readonly regions: Regions = new Map();
  private readonly neighbours = new Map<Operation, Map<string, Operation[]>>();
  /** Those that have carried a cell, the latest first. */
  private proven: Operation[] = [];
  private nova: Nova | undefined;

  constructor(claim: Claim, translator: Translator, operations: Operation[], call: Call) {
    this.claim = claim;
    this.translator = translator;
    this.operations = operations;
    this.call = call;
    for (const operation of operations) this.known.set(operation.key, operation);
  }

  get recalled(): Operation[] {
    return this.operations.slice(0, DIVISION.settingsRecalled);
  }

  /** Infinite where the setting fails. */
  tightness(operation: Operation, probe: Probe): number {
    return this.banned.has(operation) ? Infinity : probe.tightnessOf(operation, this.effort) + operation.burden;
  }

  holds(operation: Operation, probe: Probe): boolean {
    return this.tightness(operation, probe) < Infinity;
  }

  /** The known setting that is least tight at a probe, among those that hold at as many of the others as any. */
  recall(probe: Probe, others: Probe[], candidates = this.recalled, most = Infinity): Operation | undefined {
    let best: Operation | undefined;
    let [fewest, least] = [Infinity, Infinity];
    // Settings that run the same number of machines tend to fail alike.
    const failed: number[] = [];
    for (const operation of candidates.toSorted((a, b) => a.narrowness - b.narrowness)) {
      if (fewest === 0 && least < TIGHTNESS.narrowness * operation.narrowness + TIGHTNESS.ample) break;
      if (TIGHTNESS.narrowness * operation.narrowness > most) break;
      const { running } = operation;
      if (failed[running] >= DIVISION.settingsFailing) continue;
      const before = this.effort.probes;
      const tightness = this.tightness(operation, probe);
      if (tightness === Infinity) {
        failed[running] = (failed[running] ?? 0) + this.effort.probes - before;
        continue;
      }
      if (tightness > most) continue;
      // On equal misses only a less tight one wins.
      const enough = tightness < least ? fewest + 1 : fewest;
      let misses = 0;
      for (let k = 0; k < others.length && misses < enough; k++) if (!this.holds(operation, others[k])) misses++;
      if (misses < enough) [best, fewest, least] = [operation, misses, tightness];
    }
    return best;
  }

  /** For a setting that has carried a whole cell. */
  credit(operation: Operation): void {
    operation.burden = Math.max(0, operation.burden - BURDEN.credit);
    this.proven = [operation, ...this.proven.filter((own) => own !== operation)];
    this.prefer(operation);
  }

  /** For another attempt, which begins with the setting that has served best. */
  restart(): void {
    const cost = ({ narrowness, burden }: Operation): number => TIGHTNESS.narrowness * narrowness + burden;
    const [best] = this.proven.toSorted((a, b) => cost(a) - cost(b));
    if (best) this.prefer(best);
  }

  prefer(operation: Operation): void {
    if (this.operations[0] !== operation)
      this.operations = [operation, ...this.operations.filter((own) => own !== operation)];
  }

  /** The setting with the modes around its setback taken from those that carried the latest cells. */
  private grafts(operation: Operation, { nodes, arcs }: Setback): Operation[] {
    const { network } = this.claim;
    const node = nodes[0] ?? network.arcs[arcs[0]]?.to;
    if (node === undefined) return [];
    return this.proven.slice(0, DIVISION.donors).flatMap((donor) => {
      const graft = graftOf(network, operation, donor, node);
      return graft.length > 0 ? [this.operationFor(changed(operation.setting, graft, donor.setting))] : [];
    });
  }

  /** The same modes with flows that rest less on one state, the plainest first. */
  plainer({ setting, narrowness }: Operation): Operation[] {
    return [{ sharing: "even" as const }, {}]
      .map((change) => this.operationFor({ ...setting, ...change, isRegulated: true }))
      .filter((own) => own.narrowness < narrowness);
  }

  /** The settings that differ from one in a single switch or region, which may mend its setback. */
  neighboursOf(operation: Operation, setback: Setback): Operation[] {
    const known = this.neighbours.get(operation) ?? new Map<string, Operation[]>();
    const found =
      known.get(setback.limit) ??
      changesAgainst(this.claim.network, operation, setback)
        .sort((a, b) => a.length - b.length)
        .slice(0, DIVISION.neighbours)
        .map((change) => this.operationFor({ ...changed(operation.setting, change, undefined), isRegulated: true }))
        .concat(this.plainer(operation));
    this.neighbours.set(operation, known.set(setback.limit, found));
    return [...this.grafts(operation, setback), ...found];
  }

  /** NoVa's states often leave a machine at the edge of its diagram. Where ways in parallel allow it, this moves it inward. */
  rebalanced({ setting, choices }: Operation, { arcs: [station], wantsFlow }: Setback): Operation[] {
    if (!wantsFlow || !choices.includes(station) || setting.sharing === "even") return [];
    const factor = DIVISION.rebalancing ** wantsFlow;
    const flows = setting.flows.map(([arc, flow]): [number, number] => [arc, arc === station ? factor * flow : flow]);
    return [this.operationFor({ ...setting, flows })];
  }

  operationFor(setting: Setting): Operation {
    const operation = new Operation(this.claim, setting, this.regions);
    if (!this.known.has(operation.key)) this.known.set(operation.key, operation);
    return this.known.get(operation.key) as Operation;
  }

  /** NoVa starts from its last state, and would give another like it. */
  forgetStates(): void {
    this.nova = undefined;
  }

  nominationsOf(probe: Probe): Nomination[] {
    return this.translator.nominationsOf(probe.loadsMW, this.call);
  }

  /** The verdict on a probe with room says nothing about the booking. */
  ask(probe: Probe): Advice {
    // This NoVa decides only a few nominations.
    const nova = this.nova ?? unspecialised(() => freshNova(this.claim.network));
    this.nova = nova;
    let advice: Advice | undefined;
    for (const nomination of this.nominationsOf(probe)) {
      this.effort.nominations++;
      const pressureBounds = nomination.pressureBounds.concat(probe.room ?? []);
      const answer = unspecialised(() => nova.decide({ ...nomination, pressureBounds }, DIVISION.novaSeconds));
      if (answer.verdict === "feasible") {
        const settings = this.translator.settingsOf(nomination, answer.state);
        return { verdict: "feasible", operations: [...new Set(settings.map((setting) => this.operationFor(setting)))] };
      }
      if (answer.verdict === "unknown") advice = answer;
      else advice ??= { ...answer, nomination };
    }
    return advice ?? { verdict: "unknown" };
  }
}
