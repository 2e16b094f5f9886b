import type { Cell } from "../proof-check/cell.ts";
import type { Rule } from "../proof-check/claim.ts";
import type { Flaw, Proof } from "../proof-check/proof.ts";
import type { Dividing, Halt, Terms } from "./dividing.ts";
import type { Heritage, Step } from "./heritage.ts";
import type { Operation } from "./operation.ts";
import type { Playbook } from "./playbook.ts";
import { DIVISION } from "./tuning.ts";
import { Visit } from "./visit.ts";

const NO_SETTING: Flaw = { limit: "a nomination for which no policy was found", nodes: [], arcs: [] };

/** Divides a cell until a policy carries each part. */
export class Division {
  readonly retreats: Rule[] = [];
  /** About the share of the proof that is done, if each division halves the work. */
  finished = 0;
  /** The settings whose cells were cut as often as is allowed, to no avail. */
  readonly stalled = new Set<Operation>();
  private readonly playbook: Playbook;
  private readonly terms: Terms;

  constructor(playbook: Playbook, terms: Terms) {
    this.playbook = playbook;
    this.terms = terms;
  }

  prove(cell: Cell): Dividing<Proof | Halt> {
    const operation = this.playbook.operations.find((own) => !this.playbook.banned.has(own));
    return this.divide(cell, {
      operation,
      start: [],
      probes: [],
      depth: 0,
      blindCuts: 0,
      tightenings: 0,
      dropped: [],
      setbacks: [],
      retreats: 0,
      flaw: NO_SETTING,
    });
  }

  private *divide(given: Cell, heritage: Heritage): Dividing<Proof | Halt> {
    for (let cell = given; ; ) {
      if (heritage.retreats < this.retreats.length) cell = cell.keeping(this.retreats.slice(heritage.retreats));
      heritage.retreats = this.retreats.length;
      if (cell.isEmpty()) return this.leaf({ kind: "empty" }, heritage);
      heritage.probes = heritage.probes.filter((probe) => probe.liesIn(cell));
      const found = yield* new Visit(this.playbook, this.terms, cell, heritage).run();
      if (found.kind === "policy") return this.leaf(found, heritage);
      if (found.kind === "trim") {
        this.retreats.push(found.rule);
        continue;
      }
      const narrowing = (found.kind === "cut" && found.loose && this.terms.narrow?.(cell, found.loose)) || [];
      this.retreats.push(...narrowing);
      if (narrowing.length > 0) continue;
      if (heritage.depth >= DIVISION.depth && heritage.operation) this.stalled.add(heritage.operation);
      const hard = found.kind === "cut" ? found.hard : undefined;
      const rule = found.kind === "halt" ? this.terms.retreat?.(found) : hard && this.terms.avoid?.(hard);
      if (rule) this.retreats.push(rule);
      else return found.kind === "halt" ? found : yield* this.follow(cell, found, heritage);
    }
  }

  private leaf(proof: Proof, { depth }: Heritage): Proof {
    this.finished += 2 ** -depth;
    return proof;
  }

  private *follow(cell: Cell, step: Step, heritage: Heritage): Dividing<Proof | Halt> {
    const part = (own: Cell, operation = heritage.operation): Dividing<Proof | Halt> => {
      const start = operation === heritage.operation ? heritage.start.slice() : [];
      return this.divide(own, { ...heritage, operation, start, depth: heritage.depth + 1 });
    };
    if (step.kind === "cases") {
      const cases: Proof[] = [];
      for (const rules of cell.space.claim.shippers.either[step.either]) {
        const proof = yield* part(cell.keeping(rules));
        if (proof.kind === "halt") return proof;
        cases.push(proof);
      }
      return { ...step, cases };
    }
    // The harder side goes first, so that a proof that cannot come is given up early.
    const { slopes, at } = step.cut;
    const above = yield* part(cell.cutBy([{ slopes, min: at, max: Infinity }]), step.above);
    if (above.kind === "halt") return above;
    const below = yield* part(cell.cutBy([{ slopes, min: -Infinity, max: at }]));
    return below.kind === "halt" ? below : { kind: "cut", slopes, at, below, above };
  }
}

/** A retreat can leave nothing of a cell that was proved before it, and bounds over an empty cell are no use. */
export function pruned(cell: Cell, proof: Proof): Proof {
  if (proof.kind === "empty" || cell.isEmpty()) return { kind: "empty" };
  if (proof.kind === "policy") return proof;
  if (proof.kind === "cases") {
    const rules = cell.space.claim.shippers.either[proof.either];
    return { ...proof, cases: proof.cases.map((own, k) => pruned(cell.keeping(rules[k]), own)) };
  }
  const { slopes, at } = proof;
  const below = pruned(cell.cutBy([{ slopes, min: -Infinity, max: at }]), proof.below);
  return { ...proof, below, above: pruned(cell.cutBy([{ slopes, min: at, max: Infinity }]), proof.above) };
}
