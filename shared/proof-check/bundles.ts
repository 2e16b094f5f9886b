import type { Circuit, Mesh } from "./circuit.ts";
import { combine, type Form } from "./form.ts";

/**
 * By arc, for pipes and drag resistors that lie side by side and are the only way between their ends: their total flow,
 * in the arc's direction. One drop drives them all, so each flow lies between 0 and that total. The ranges of a mesh's
 * flows cannot show that, since their errors do not vanish at no flow.
 */
export function bundleTotals(
  { laws: arcs, junction, roles }: Circuit,
  mesh: Mesh,
  treeFlows: Form[],
): Map<number, Form> {
  const bundles = new Map<number, number[]>();
  mesh.arcs.forEach((a, place) => {
    const from = junction[arcs[a].from];
    const to = junction[arcs[a].to];
    const key = Math.min(from, to) * junction.length + Math.max(from, to);
    if (roles[a] === "passive" && from !== to) bundles.set(key, [...(bundles.get(key) ?? []), place]);
  });
  const totals = new Map<number, Form>();
  for (const places of bundles.values()) {
    if (places.length < 2) continue;
    const members = places.map((place) => mesh.arcs[place]);
    const senses = members.map((a) => (junction[arcs[a].from] === junction[arcs[members[0]].from] ? 1 : -1));
    const lifts = members.map((a, k) => {
      const arc = arcs[a];
      return arc.kind === "pipe" && arc.resistance > 0
        ? arc.lift ** senses[k]
        : arc.kind === "dragResistor"
          ? 1
          : Number.NaN;
    });
    const circulates = (loop: number): boolean =>
      places.reduce(
        (sum, place, k) => sum + senses[k] * mesh.senses[place] * mesh.strands[mesh.strandOf[place]][loop],
        0,
      ) !== 0;
    if (
      !lifts.every((lift) => Math.abs(lift - lifts[0]) < 1e-15) ||
      mesh.strands[0].some((_, loop) => circulates(loop))
    )
      continue;
    const total = combine(
      members.map((a) => treeFlows[a]),
      senses,
    );
    for (const [k, a] of members.entries())
      totals.set(a, { ...total, constant: senses[k] * total.constant, scale: senses[k] });
  }
  return totals;
}
