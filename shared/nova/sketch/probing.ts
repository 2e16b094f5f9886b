import { boundAt, oppositeOf, signOf } from "../core/bounds.ts";
import { NO_LIMIT } from "../limits.ts";
import { Nogoods } from "../search/nogoods.ts";
import { Propagation } from "../search/propagation.ts";
import { SQUEEZE } from "../tuning.ts";
import { TRICKLE } from "./gate.ts";
import type { Sketch } from "./sketch.ts";

/** Propagation on a sketch, and trials by propagation alone of whether gas passes each way through each gate. */
export class Probing {
  /** By a gate's lower bound for the way forward, and its upper one for the way back: how much both answers narrowed. */
  readonly bites: Float64Array;
  private readonly sketch: Sketch;
  private readonly propagation: Propagation;

  constructor(sketch: Sketch) {
    this.sketch = sketch;
    this.propagation = new Propagation(sketch, new Nogoods(sketch.bounds, sketch.reals, []));
    this.bites = new Float64Array(2 * sketch.reals);
  }

  /** False on a conflict. */
  propagate(): boolean {
    return this.propagation.run();
  }

  /** Takes back all choices above `level`. */
  backtrack(level: number): void {
    this.sketch.bounds.backtrack(level);
    this.propagation.rewind(this.sketch.bounds.size);
  }

  /** Where one answer leads to a conflict, the other holds. False if both do. */
  probe(): boolean {
    const { gates, bounds } = this.sketch;
    if (!this.propagate()) return false;
    for (const gate of gates) {
      for (const side of [0, 1]) {
        const least = boundAt(gate.flow, side);
        const value = signOf(least) * TRICKLE;
        this.bites[least] = 1;
        for (const bound of [least, oppositeOf(least)]) {
          if (!gate.isUndecided(side, bounds)) break;
          const narrowing = this.narrowingBy(bound, value);
          if (narrowing !== undefined) this.bites[least] *= narrowing;
          else if (!(bounds.assert(oppositeOf(bound), value, NO_LIMIT) && this.propagate())) return false;
        }
      }
    }
    return true;
  }

  /** The sum of the shares that the intervals would lose, or nothing on a conflict. */
  private narrowingBy(bound: number, value: number): number | undefined {
    const { bounds, units } = this.sketch;
    const widths = units.map((_, variable) => bounds.width(variable));
    const { level } = bounds;
    bounds.choose(bound, value);
    const holds = this.propagate();
    let sum = 0;
    for (let variable = 0; variable < widths.length; variable++)
      sum += (widths[variable] - bounds.width(variable)) / (widths[variable] + SQUEEZE.leastWidth * units[variable]);
    this.backtrack(level);
    return holds ? sum : undefined;
  }
}
