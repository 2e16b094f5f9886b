import type { InteriorPoint } from "../../solver/interior-loops.ts";
import { createInteriorPoint } from "../../solver/interior-point.ts";
import { boundAt, signOf, variableOf } from "../core/bounds.ts";
import type { Link } from "../core/link.ts";
import type { Effort } from "../effort.ts";
import type { Blame } from "../search/blame.ts";
import { Certificate } from "../search/certificate.ts";
import { SQUEEZE } from "../tuning.ts";
import { Envelope } from "./envelope.ts";
import { Gate } from "./gate.ts";
import type { Probing } from "./probing.ts";
import type { Sketch } from "./sketch.ts";

/** Narrows a sketch's bounds to what its linear relaxation allows, round after round, since narrower bounds give tighter cuts. */
export class Squeeze {
  /** By a gate's lower bound for the way forward, and its upper one for the way back: how much the relaxation cheated there. */
  readonly cheats: Float64Array;
  private readonly sketch: Sketch;
  private readonly effort: Effort;
  private readonly blame: Blame;
  private readonly probing: Probing;
  private readonly envelope: Envelope;
  private readonly solver: InteriorPoint;
  private readonly certificate: Certificate;
  /** By bound: how near to it a point of the relaxation has come in this round, times its sign. */
  private readonly reached: Float64Array;

  constructor(sketch: Sketch, probing: Probing, effort: Effort, blame: Blame) {
    this.sketch = sketch;
    this.effort = effort;
    this.blame = blame;
    this.probing = probing;
    this.envelope = new Envelope(sketch);
    this.solver = createInteriorPoint(sketch, this.envelope.cuts, SQUEEZE.mostCuts);
    this.certificate = new Certificate(sketch);
    [this.cheats, this.reached] = [0, 1].map(() => new Float64Array(2 * sketch.reals));
  }

  /** False on a conflict. Pauses after each bound, with the work that it took: its steps times the links. */
  *run(): Generator<number, boolean> {
    const { bounds, reals, links } = this.sketch;
    this.cheats.fill(0);
    if (!this.reconsider()) return false;
    for (let round = 0; round < SQUEEZE.mostRounds; round++) {
      this.reached.fill(Infinity);
      let [gain, count] = [0, 0];
      for (let variable = 0; variable < reals; variable++) {
        if (!this.matters(variable)) continue;
        const before = bounds.width(variable);
        for (let side = 0; side < 2; side++) {
          const { newtonSteps } = this.effort;
          if (!this.push(boundAt(variable, side))) return false;
          yield (this.effort.newtonSteps - newtonSteps) * links.length;
        }
        gain += 1 - bounds.width(variable) / before;
        count++;
      }
      if (!this.reconsider()) return false;
      if (gain <= SQUEEZE.worthwhileGain * count) break;
    }
    return true;
  }

  /** Rates the stations anew, and probes the gates. False on a conflict. */
  private reconsider(): boolean {
    for (const gate of this.sketch.gates) {
      gate.rate(this.sketch.bounds);
      this.envelope.forget(gate);
    }
    return this.probing.probe();
  }

  /** The cuts of a chain depend on its flow, and those of a gate on its flow and pressures, until it is decided. */
  private matters(variable: number): boolean {
    const { bounds, units, junctions, links, linksAt } = this.sketch;
    const isOpen = (link: Link): boolean =>
      link instanceof Gate && (link.isUndecided(0, bounds) || link.isUndecided(1, bounds));
    if (bounds.width(variable) < SQUEEZE.leastWidth * units[variable]) return false;
    if (variable < junctions) return linksAt[variable].some((link) => link instanceof Gate);
    const link = links[variable - junctions];
    return !(link instanceof Gate) || isOpen(link) || link.ways.some((way) => way?.station);
  }

  /** Moves a bound as far as the relaxation proves. False on a conflict. */
  private push(bound: number): boolean {
    const { solver, certificate } = this;
    const { bounds } = this.sketch;
    const [variable, sign] = [variableOf(bound), signOf(bound)];
    const width = bounds.width(variable);
    const start = sign * bounds.intervals[bound];
    if (this.reached[bound] < start + SQUEEZE.slice * width) return true;
    this.envelope.update();
    solver.begin(bounds.intervals, variable, sign / width);
    let least = -Infinity;
    for (let step = 0, miss = 1; step < SQUEEZE.mostSteps && !(least > start + width); step++) {
      this.effort.newtonSteps++;
      miss *= solver.step();
      least = width * solver.estimate();
      const value = sign * solver.point[variable];
      const isDone = value < start + SQUEEZE.slice * width || Math.abs(value - least) < SQUEEZE.accuracy * width;
      if (!(miss < SQUEEZE.mostMiss && isDone)) continue;
      this.notePoint();
      break;
    }
    if (!(least > start + SQUEEZE.accuracy * width)) return true;
    this.sumUp();
    if (certificate.refutes()) return false;
    const proven = certificate.valueFor(bound);
    return !(sign * proven > start) || (certificate.derive(bound, proven) && this.probing.propagate());
  }

  private notePoint(): void {
    const { reached, cheats } = this;
    const { point } = this.solver;
    for (let bound = 0; bound < reached.length; bound++)
      reached[bound] = Math.min(reached[bound], signOf(bound) * point[variableOf(bound)]);
    for (const gate of this.sketch.gates) {
      const flow = point[gate.flow];
      cheats[boundAt(gate.flow, flow < 0 ? 1 : 0)] += Math.abs(flow) * gate.misfit(point);
    }
  }

  /** The solver is not trusted: it only proposes the weights. */
  private sumUp(): void {
    const { certificate, solver } = this;
    let row = 0;
    certificate.begin();
    for (const cuts of this.envelope.cuts)
      for (const cut of cuts) certificate.add(cut, Math.max(0, solver.rowWeights[row++]));
    certificate.addBalances(solver.potentials);
    certificate.accuse(this.blame);
  }
}
