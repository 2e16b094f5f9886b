import { type Claim, type Domain, OUTSIDE, type Rule } from "../proof-check/claim.ts";
import type { Range } from "../proof-check/form.ts";
import { DOMAIN } from "./tuning.ts";

export type Terms = Rule["terms"];

/** The larger it is, the fewer later scenarios lie outside the domain and need proofs of their own. */
export function pilotSize(points: number, isDear: boolean): number {
  return points === 0 ? 1 : Math.min(isDear ? DOMAIN.dearPilot : DOMAIN.pilot, Math.ceil(DOMAIN.pilotLoads / points));
}

/** Σ factor · load in each scenario. */
export function sumsOver(scenarios: Float64Array[], terms: Terms): Float64Array {
  const sums = new Float64Array(scenarios.length);
  const points = Int32Array.from(terms, ([point]) => point);
  const factors = Float64Array.from(terms, ([, factor]) => factor);
  for (let s = 0; s < sums.length; s++) {
    const loadsMW = scenarios[s];
    let sum = 0;
    for (let t = 0; t < points.length; t++) sum += factors[t] * loadsMW[points[t]];
    sums[s] = sum;
  }
  return sums;
}

function rangeOver(scenarios: Float64Array[], terms: Terms): Range {
  const sums = sumsOver(scenarios, terms);
  let [least, most] = [Infinity, -Infinity];
  for (let s = 0; s < sums.length; s++) {
    least = Math.min(least, sums[s]);
    most = Math.max(most, sums[s]);
  }
  return [least, most];
}

/** Limits on a sum that lie `beyond` the scenarios by a share of their range, and by enough for rounding. */
export function ruleAround(scenarios: Float64Array[], terms: Terms, beyond: number): Rule {
  const [least, most] = rangeOver(scenarios, terms);
  const room = (beyond + 1e-9) * (most - least);
  return { terms, min: least - room, max: most + room };
}

/** The nodes in the order in which gas from the largest entry would reach them, and where it comes from. */
function branches({ network, loads }: Claim): { order: number[]; parent: number[] } {
  const neighbours = network.nodes.map((): number[] => []);
  for (const { from, to } of network.arcs) {
    neighbours[from].push(to);
    neighbours[to].push(from);
  }
  const entries = loads.filter(({ into }) => into !== OUTSIDE).sort((a, b) => b.maxMW - a.maxMW);
  const parent = new Map<number, number>();
  for (const root of [...entries.map(({ into }) => into), ...network.nodes.keys()]) {
    if (parent.has(root)) continue;
    parent.set(root, -1);
    for (const reached = [root]; reached.length > 0; ) {
      const node = reached.shift() as number;
      for (const next of neighbours[node]) {
        if (parent.has(next)) continue;
        parent.set(next, node);
        reached.push(next);
      }
    }
  }
  return { order: [...parent.keys()], parent: network.nodes.map((_, node) => parent.get(node) as number) };
}

/**
 * Limits around some scenarios, `beyond` them by a share of their range: on each load, and on the sums that the
 * network's branches carry, where those vary far less than their parts together.
 */
export function hullOf(claim: Claim, pilot: Float64Array[], beyond: number): { domain: Domain; total: Terms } {
  const ruleOn = (terms: Terms): Rule => ruleAround(pilot, terms, beyond);
  const [lowMW, highMW] = [pilot[0].slice(), pilot[0].slice()];
  const behind = claim.network.nodes.map(() => ({ terms: [] as Terms, width: 0 }));
  const total: Terms = [];
  for (const point of lowMW.keys()) {
    const [least, most] = rangeOver(pilot, [[point, 1]]);
    const room = beyond * (most - least);
    const { node, out, maxMW } = claim.loads[point];
    // A load of 0 is often a case of its own.
    lowMW[point] = Math.max(least - room, least / 2);
    highMW[point] = Math.max(Math.min(most + room, maxMW), most);
    if (least === most) continue;
    total.push([point, out === OUTSIDE ? -1 : 1]);
    behind[node] = { terms: total.slice(-1), width: highMW[point] - lowMW[point] };
  }
  const sums: { rule: Rule; gain: number }[] = [];
  const { order, parent } = branches(claim);
  for (const node of order.reverse()) {
    const own = behind[node];
    if (parent[node] < 0 || own.terms.length === 0) continue;
    const above = behind[parent[node]];
    const isMeeting = above.terms.length > 0;
    above.terms = [...above.terms, ...own.terms];
    above.width += own.width;
    if (!isMeeting || above.terms.length === total.length) continue;
    const rule = ruleOn(above.terms);
    if (rule.max - rule.min > DOMAIN.worthwhileSum * above.width) continue;
    sums.push({ rule, gain: above.width - (rule.max - rule.min) });
    above.width = rule.max - rule.min;
  }
  const best = sums.sort((a, b) => b.gain - a.gain).slice(0, DOMAIN.sums);
  const rules = total.length > 1 ? [ruleOn(total), ...best.map(({ rule }) => rule)] : [];
  return { domain: { lowMW, highMW, rules }, total };
}
