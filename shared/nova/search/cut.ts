import type { Row } from "../../solver/lp-tableau.ts";
import { signOf, variableOf } from "../core/bounds.ts";
import type { Ends } from "../core/link.ts";
import { NO_LIMIT } from "../limits.ts";
import { UNSET } from "../tuning.ts";

/** A row of the relaxation: a link's cut, or one variable's bound. */
export class Cut implements Row {
  variable0 = 0;
  variable1 = 0;
  variable2 = 0;
  coefficient0 = UNSET;
  coefficient1 = UNSET;
  coefficient2 = UNSET;
  most = UNSET;
  isBound = false;
  limit = NO_LIMIT;
  /** The entries of the trail from which it follows, and the newest of them. */
  readonly premises: number[] = [];
  premiseCount = 0;
  newest = 0;
  /** The last solve in which it held a slot. */
  lastUsed = 0;

  /** Becomes a link's cut, loosened by more than its rounding. */
  setLaw(ends: Ends, byFrom: number, byTo: number, byFlow: number, most: number, limit: number): this {
    this.variable0 = ends.from;
    this.variable1 = ends.to;
    this.variable2 = ends.flow;
    this.coefficient0 = byFrom;
    this.coefficient1 = byTo;
    this.coefficient2 = byFlow;
    this.most = most + 1e-10 + 1e-13 * Math.abs(most);
    this.limit = limit;
    return this;
  }

  /** Becomes the row that holds a bound at `value`, divided by `unit`. */
  setBound(bound: number, value: number, unit: number): void {
    this.variable0 = this.variable1 = this.variable2 = variableOf(bound);
    this.coefficient0 = -signOf(bound) / unit;
    this.coefficient1 = this.coefficient2 = 0;
    this.most = (-signOf(bound) * value) / unit;
    this.isBound = true;
  }
}
