import { type Cell, sumOf } from "../proof-check/cell.ts";
import type { Claim, Domain, Rule } from "../proof-check/claim.ts";
import type { Form } from "../proof-check/form.ts";
import type { Flaw } from "../proof-check/proof.ts";
import { widthOf } from "./choose-cut.ts";
import type { Halt } from "./dividing.ts";
import { hullOf, ruleAround, sumsOver, type Terms } from "./pilot.ts";
import type { Looseness } from "./setback.ts";
import { simplexFor } from "./simplex.ts";
import { DOMAIN } from "./tuning.ts";

/** A sum of the statistical loads along which the domain could retreat. */
interface Direction {
  terms: Terms;
  /** The strain that a unit of it adds, or NaN. */
  scale: number;
  /** Its values in the scenarios and at the halt, and how many of those lie beyond the halt. */
  sums: Float64Array;
  there: number;
  lost: number;
}

/** Statistical loads around some scenarios, which give way where they cannot be proved. */
export class ShrinkingDomain {
  readonly first: Domain;
  /** The share of the scenarios that it lost by retreats that were not forced. */
  givenUp = 0;
  /** What made the retreat that lost the most scenarios. */
  dearest: { flaw: Flaw; lost: number } | undefined;
  /** By class, and all together. */
  private readonly pilots: Float64Array[][];
  private readonly pilot: Float64Array[];
  private inside: Float64Array[];
  /** The net load of all points that vary. */
  private readonly total: Terms;
  private readonly beyond: number;
  private retreats = 0;
  private narrowings = 0;
  private trims = 0;

  constructor(claim: Claim, pilots: Float64Array[][], beyond: number) {
    const pilot = pilots.flat();
    this.pilots = pilots;
    const { domain, total } = hullOf(claim, pilot, beyond);
    this.first = domain;
    this.total = total;
    this.beyond = beyond;
    this.pilot = this.inside = pilot;
  }

  /** The share of the scenarios that it still holds. */
  get share(): number {
    return this.inside.length / this.pilot.length;
  }

  /**
   * A rule that cuts a halt off and loses few scenarios: at most the share `affordable`. The first `bookingRows` of
   * the halt's cell are the booking's.
   */
  retreat(halt: Halt, bookingRows: number, affordable = 1): Rule | undefined {
    if (this.retreats >= DOMAIN.retreats) return undefined;
    const { loadsMW } = halt.probe;
    const rate = (terms: Terms, scale = Number.NaN): Direction => {
      const [sums, [there]] = [sumsOver(this.inside, terms), sumsOver([loadsMW], terms)];
      let lost = 0;
      for (let s = 0; s < sums.length; s++) if (sums[s] >= there) lost++;
      return { terms, scale, sums, there, lost };
    };
    let best: Direction | undefined;
    for (const scenario of [...this.inside.slice(0, DOMAIN.answers), loadsMW]) {
      const { terms, scale } = this.strainedBy(halt, bookingRows, scenario);
      const own = rate(terms, scale);
      if (!best || own.lost < best.lost) best = own;
      if (best.lost <= DOMAIN.step * this.inside.length) break;
    }
    if (!best || 2 * best.lost >= this.inside.length) {
      if (affordable < 1) return undefined;
      const [more, less] = [1, -1].map((sign) => rate(this.total.map(([point, factor]) => [point, sign * factor])));
      best = more.lost < less.lost ? more : less;
    }
    const { terms, sums } = best;
    const relief = (halt.relief ?? 0) / best.scale;
    const max =
      affordable < 1
        ? Math.max(this.limitWithin(best, relief, affordable), this.limitSparingClasses(best))
        : this.limitFor(best, relief);
    const isOfUse = best.there - max >= DOMAIN.leastRelief * relief;
    if (affordable < 1 && !isOfUse) return undefined;
    const inside = this.inside.filter((_, s) => sums[s] <= max);
    const least = Math.max(DOMAIN.leastShare, this.share - affordable) * this.pilot.length;
    if (inside.length < least) return undefined;
    const lost = this.inside.length - inside.length;
    if (lost > (this.dearest?.lost ?? 0)) this.dearest = { flaw: halt.flaw, lost };
    if (affordable < 1) this.givenUp += lost / this.pilot.length;
    this.inside = inside;
    this.retreats++;
    return { terms, min: -Infinity, max };
  }

  /**
   * Limits on the statistical part of the loosest quantities, where the scenarios vary far less than the cell does.
   * They lose no scenario, and spare every later cell the same cuts.
   */
  narrow(given: Cell, loose: Looseness[], bookingRows: number): Rule[] {
    const rules: Rule[] = [];
    const loosest = loose.filter(({ form, weight }) => form.slopes && weight > 0).sort((a, b) => b.weight - a.weight);
    let cell = given;
    for (const { form } of loosest.slice(0, DOMAIN.narrowedAtOnce)) {
      if (this.narrowings >= DOMAIN.narrowings) break;
      const { terms, scale } = this.strainedBy({ cell, strain: form }, bookingRows, this.inside[0]);
      if (terms.length < 2) continue;
      const rule = ruleAround(this.inside, terms, this.beyond);
      const [low, high] = cell.range(sumOf(rule, cell.space.loads));
      const gain = scale * (Math.max(0, rule.min - low) + Math.max(0, high - rule.max));
      if (!(gain > DOMAIN.worthwhileNarrowing * widthOf(cell.range(form)))) continue;
      rules.push(rule);
      this.narrowings++;
      cell = cell.keeping([rule]);
    }
    return rules;
  }

  /** The same for a strain itself, if that takes much off what is lacking: its worst loads may be like no scenario. */
  trim(cell: Cell, strain: Form, lack: number, bookingRows: number): Rule | undefined {
    if (this.trims >= DOMAIN.trims) return undefined;
    const { terms, scale } = this.strainedBy({ cell, strain }, bookingRows, this.inside[0]);
    if (terms.length < 2) return undefined;
    const rule = { ...ruleAround(this.inside, terms, this.beyond), min: -Infinity };
    const gain = scale * (cell.most(sumOf(rule, cell.space.loads)) - rule.max);
    if (!(gain > DOMAIN.worthwhileTrim * lack)) return undefined;
    this.trims++;
    return rule;
  }

  /** How much each statistical load adds to the strain, where the shippers answer it as is worst in one scenario. */
  private strainedBy(
    { cell, strain }: Pick<Halt, "cell" | "strain">,
    bookingRows: number,
    scenario: Float64Array,
  ): { terms: Terms; scale: number } {
    const gains = strain?.slopes ? freeGains(cell, strain.slopes, Math.sign(strain.scale), bookingRows, scenario) : [];
    const noise = 1e-6 * Math.max(...gains.map(Math.abs));
    // The statistical loads come first among the free ones.
    const terms = this.total.flatMap(([point], k): Terms => (Math.abs(gains[k]) > noise ? [[point, gains[k]]] : []));
    const largest = Math.max(...terms.map(([, gain]) => Math.abs(gain)));
    return {
      terms: terms.map(([point, gain]) => [point, gain / largest]),
      scale: largest * Math.abs(strain?.scale ?? 0),
    };
  }

  /** As far back as the relief asks, or as the share of the scenarios that it can afford to lose allows. */
  private limitWithin({ sums, there }: Direction, relief: number, affordable: number): number {
    const values = sums.toSorted().reverse();
    const spread = values[0] - values[values.length - 1];
    const last = values[Math.min(values.length - 1, Math.floor(affordable * this.pilot.length))];
    const asked = there - relief - DOMAIN.step * (1 + this.retreats) * spread;
    return Math.max(asked, last + 1e-9 * spread);
  }

  /** As far back as leaves each class its due share. */
  private limitSparingClasses({ sums }: Direction): number {
    const sumOf = new Map(this.inside.map((scenario, s) => [scenario, sums[s]]));
    const limits = this.pilots.map((pilot) => {
      const own = Float64Array.from(
        pilot.filter((scenario) => sumOf.has(scenario)),
        (scenario) => sumOf.get(scenario) as number,
      ).sort();
      const last = own[Math.min(own.length, Math.ceil((1 - DOMAIN.mostGivenUp) * pilot.length)) - 1];
      return last === undefined ? -Infinity : last + 1e-9 * Math.abs(last);
    });
    return Math.max(...limits);
  }

  /**
   * As far back as the relief asks, which is only an estimate. So it first gives up no more than the room beyond the
   * scenarios, and then ever more of them.
   */
  private limitFor({ sums, there, lost: beyond }: Direction, relief: number): number {
    const values = sums.toSorted().reverse();
    const spread = values[0] - values[values.length - 1];
    const asked = relief > 0 ? there - relief - DOMAIN.step * spread : -Infinity;
    if (there - values[0] > 0.02 * spread && spread > 0) {
      return Math.max(asked - DOMAIN.step * this.retreats * spread, values[0] + 0.01 * spread);
    }
    const lost = this.pilot.length - this.inside.length;
    const next = values[beyond + Math.floor(lost / 4 + this.pilot.length / 200)] ?? -Infinity;
    return Math.max(asked, next + 1e-9 * spread);
  }
}

function freeGains(cell: Cell, slopes: number[], sign: number, bookingRows: number, scenario: Float64Array): number[] {
  const { claim, free } = cell.space;
  const statistical = (load: number): number | undefined => (claim.loads[load].position ? undefined : scenario[load]);
  const low = free.map((load) => statistical(load) ?? 0);
  const high = free.map((load) => statistical(load) ?? claim.loads[load].maxMW);
  const rows = cell.rows.slice(0, bookingRows);
  const prices = simplexFor({ low, high, rows }).prices(slopes, sign);
  return slopes.map((slope, k) => rows.reduce((gain, row, r) => gain - prices[r] * row.slopes[k], sign * slope));
}
