import type { Station } from "../network/network.ts";
import { bestSetting } from "../nova/machines/best-setting.ts";
import { VOLUME } from "../nova/machines/narrow-machine.ts";
import { dutyMargin } from "../nova/machines/operate.ts";
import { type ConfigurationModel, modelStation } from "../nova/machines/station-model.ts";
import { dutiesOf } from "../proof-check/check-policy.ts";
import type { Claim } from "../proof-check/claim.ts";
import type { Range } from "../proof-check/form.ts";
import { machinesRun } from "../proof-check/machines.ts";
import type { StationPolicy } from "../proof-check/proof.ts";
import { sidesOf } from "./couplings.ts";
import { WINDOW } from "./tuning.ts";

/** At one end of a station: the pressure that the rest of the network needs, and the one that it can keep. */
export interface End {
  needed: number;
  kept: number;
}

/** A station that runs, with the flows that it must carry and the configurations that it may use. */
export interface Running {
  arc: number;
  station: Station;
  flow: Range;
  models: ConfigurationModel[];
}

/** The flow and the two end pressures at which a configuration has its least margin. */
interface Corner {
  running: Running;
  model: ConfigurationModel;
  values: number[];
  margin: number;
}

const models = new WeakMap<Claim, Map<number, ConfigurationModel[]>>();

function sizeOf({ stages }: ConfigurationModel): number {
  return stages.flat().length;
}

/** The simplest first. */
export function configurationsOf(claim: Claim, arc: number): ConfigurationModel[] {
  const known = models.get(claim) ?? new Map<number, ConfigurationModel[]>();
  const { machinery } = claim.network.arcs[arc] as Station;
  models.set(claim, known);
  if (machinery && !known.has(arc)) {
    known.set(
      arc,
      modelStation(claim.network.gas, machinery, claim.ambientsCelsius[0]).sort((a, b) => sizeOf(a) - sizeOf(b)),
    );
  }
  return known.get(arc) ?? [];
}

/** In m³/s: the middle of what a station's simplest configuration can take in. */
export function usualVolume(claim: Claim, arc: number): number {
  const machines = configurationsOf(claim, arc)[0]?.stages[0] ?? [];
  return machines.reduce((sum, { reach }) => sum + (reach ? (reach[VOLUME] + reach[VOLUME + 1]) / 2 : 0), 0) || 1;
}

/** One pressure, at `share` of the way up, where the network leaves a choice; or else the range that it forces. */
function pressuresAt({ needed, kept }: End, share: number): Range {
  if (needed > kept) return [kept, needed];
  const pressure = needed + share * (kept - needed);
  return [pressure, pressure];
}

/** Where in [0, 1] a function with about one peak is highest. */
function peakOf(heightAt: (share: number) => number, steps: number, start = 0.5): { share: number; height: number } {
  let best = { share: start, height: heightAt(start) };
  for (let step = 0.5, left = steps; left > 0 && best.height < WINDOW.ample; step /= 2, left--) {
    const centre = best.share;
    for (const share of [centre - step, centre + step]) {
      const height = share >= 0 && share <= 1 ? heightAt(share) : -Infinity;
      if (height > best.height) best = { share, height };
    }
  }
  return best;
}

function marginOf(station: Station, model: ConfigurationModel, [flow, from, to]: number[]): number {
  const [, [inlet], [outlet]] = dutiesOf(station, [flow, flow], [from, from], [to, to]);
  const duty = { flow: Math.max(0, flow), inlet, outlet };
  // Several machines stop sharing out their work at the first margin above 0, which would make all windows look alike.
  return dutyMargin(model, duty, WINDOW.ample);
}

/** About the ratios of its end pressures at which one of a station's machines can carry all these flows alone. */
export function ratioRange(
  station: Station,
  all: ConfigurationModel[],
  flow: Range,
  inlets: number[],
): Range | undefined {
  let [least, most] = [Infinity, 0];
  for (const model of all.filter((own) => sizeOf(own) === 1)) {
    for (const inlet of [inlets[0], (inlets[0] + inlets[1]) / 2, inlets[1]]) {
      const ratioAt = (share: number): number => WINDOW.ratioAStage ** share;
      const marginAt = (share: number): number =>
        Math.min(...flow.map((own) => marginOf(station, model, [own, inlet, inlet * ratioAt(share)])));
      const peak = peakOf(marginAt, WINDOW.steps + 3);
      if (!(peak.height >= 0)) continue;
      const edge = (end: number): number => {
        let [inside, outside] = [peak.share, end];
        for (let left = WINDOW.steps + 4; left > 0; left--) {
          if (marginAt((inside + outside) / 2) >= 0) inside = (inside + outside) / 2;
          else outside = (inside + outside) / 2;
        }
        return ratioAt(inside);
      };
      [least, most] = [Math.min(least, edge(0)), Math.max(most, edge(1))];
    }
  }
  return least <= most ? [least, most] : undefined;
}

function worstCornerOf(running: Running, model: ConfigurationModel, from: Range, to: Range): Corner {
  const endsOf = ([low, high]: Range): number[] => (low < high ? [low, high] : [low]);
  let worst = { running, model, values: [running.flow[0], from[0], to[0]], margin: Infinity };
  for (const flow of endsOf(running.flow)) {
    for (const inlet of endsOf(from)) {
      for (const outlet of endsOf(to)) {
        const values = [flow, inlet, outlet];
        const margin = marginOf(running.station, model, values);
        if (!(margin >= worst.margin)) worst = { running, model, values, margin };
      }
    }
  }
  return worst;
}

/**
 * The pressures at a station's ends with which one configuration has the most margin at every flow of a range.
 * Stations in parallel with it must live with the same pressures, so their margins count too.
 */
export class Window {
  readonly from: Range;
  readonly to: Range;
  /** Roughly as a share of the diagram, and negative outside it. */
  readonly margin: number;
  private readonly own: Running;
  private readonly model: ConfigurationModel;
  private readonly parallel: Running[];

  constructor([own, ...parallel]: Running[], model: ConfigurationModel, [from, to]: End[]) {
    const { station, flow } = own;
    this.own = own;
    this.model = model;
    this.parallel = parallel;
    const sides = sidesOf(station);
    const endsAt = (inShare: number, outShare: number): [Range, Range] => {
      const inlets = pressuresAt(from, inShare);
      if (to.needed > to.kept) return [inlets, pressuresAt(to, 0)];
      const needed = Math.min(
        to.kept,
        Math.max(to.needed, sides.to(sides.inlet(inlets[1], flow[0]), flow[0]) + WINDOW.differenceStep),
      );
      const kept = Math.max(needed, Math.min(to.kept, inlets[0] * WINDOW.ratioAStage ** model.stages.length));
      return [inlets, pressuresAt({ needed, kept }, outShare)];
    };
    const steps = sizeOf(model) === 1 ? WINDOW.steps : WINDOW.stepsWithChoices;
    const bestOutlet = (inShare: number): ReturnType<typeof peakOf> =>
      peakOf((share) => this.worstCorner(...endsAt(inShare, share)).margin, to.needed < to.kept ? steps + 2 : 0);
    const inlet = peakOf((share) => bestOutlet(share).height, from.needed < from.kept ? steps : 0);
    [this.from, this.to] = endsAt(inlet.share, bestOutlet(inlet.share).share);
    this.margin = inlet.height;
  }

  /** Undefined if the checker would not agree that the machines run throughout. */
  policy({ ambientsCelsius }: Claim): StationPolicy | undefined {
    const { model } = this;
    const { arc, station, flow } = this.own;
    if (!(this.margin >= 0)) return undefined;
    const duties = dutiesOf(station, flow, this.from, this.to);
    const policyAt = ([own, inlet, outlet]: number[]): StationPolicy | undefined => {
      const { pressures, shares } = bestSetting(model, { flow: own, inlet, outlet }, Infinity).setting;
      const stages = shares.map((machines, s) => ({
        part: shares.length === 1 ? 1 : Math.log(pressures[s + 1] / pressures[s]) / Math.log(outlet / inlet),
        machines,
      }));
      const policy = { arc, configuration: model.index, flow, stages };
      return machinesRun(model.gas, model.machinery, policy, ambientsCelsius, duties) ? policy : undefined;
    };
    const middling = policyAt(duties.map(([low, high]) => (low + high) / 2));
    if (middling || sizeOf(model) === 1) return middling;
    // One way of sharing the work serves the whole box, so it may have to suit the corner with the least room.
    const [own, from, to] = worstCornerOf(this.own, model, this.from, this.to).values;
    return policyAt(dutiesOf(station, [own, own], [from, from], [to, to]).map(([value]) => value));
  }

  /** The station with the least margin, and how that rises with its flow and with the pressure at each end. */
  tightest(): { arc: number; gradient: number[] } {
    const { running, model, values } = this.worstCorner(this.from, this.to);
    const gradient = values.map((value, k) => {
      const step = WINDOW.differenceStep * (k === 0 ? 4 * value + 1 : value);
      const [above, below] = [step, -step].map((own) => marginOf(running.station, model, values.with(k, value + own)));
      return (above - below) / (2 * step);
    });
    return { arc: running.arc, gradient };
  }

  private worstCorner(from: Range, to: Range): Corner {
    let worst = worstCornerOf(this.own, this.model, from, to);
    for (const other of this.parallel) {
      let best: Corner | undefined;
      for (const model of other.models) {
        const corner = worstCornerOf(other, model, from, to);
        if (!best || corner.margin > best.margin) best = corner;
        if (best.margin >= Math.min(worst.margin, WINDOW.ample)) break;
      }
      if (best && best.margin < worst.margin) worst = best;
    }
    return worst;
  }
}
