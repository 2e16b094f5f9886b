import type { Nomination } from "../network/nomination.ts";
import type { Cell } from "../proof-check/cell.ts";
import type { Rule } from "../proof-check/claim.ts";
import type { Form } from "../proof-check/form.ts";
import type { Flaw } from "../proof-check/proof.ts";
import type { Effort } from "./playbook.ts";
import type { Probe } from "./probe.ts";
import type { Looseness } from "./setback.ts";

/** Where the search for a proof came to a halt. */
export interface Halt {
  kind: "halt";
  flaw: Flaw;
  cell: Cell;
  /** The hardest point that it knows there, and what makes it hard. */
  probe: Probe;
  strain?: Form;
  /** How much less strain would be of real help there, if that is known. */
  relief?: number;
  /** If NoVa found that point infeasible. */
  refuted?: Nomination;
}

/** Yields nominations that no known setting carries. The caller may decide them, and stop at an infeasible one. */
export type Dividing<T> = Generator<Nomination, T, void>;

/** Runs to the end without deciding any nomination. */
export function finish<T>(dividing: Dividing<T>): T {
  for (let turn = dividing.next(); ; turn = dividing.next()) if (turn.done) return turn.value;
}

export interface Terms {
  isSpent(effort: Effort): boolean;
  /** Further rules for all cells from now on, which cut the halt off; or none, to give up. */
  retreat?(halt: Halt): Rule | undefined;
  /** The same for a place that is only so near to a limit that its proof needs many cells; or none, to go on. */
  avoid?(halt: Halt): Rule | undefined;
  /** Rules that narrow the ranges of these quantities at no loss. */
  narrow?(cell: Cell, loose: Looseness[]): Rule[];
  /** A rule that takes much off a strain at no loss. */
  trim?(cell: Cell, strain: Form, lack: number): Rule | undefined;
}
