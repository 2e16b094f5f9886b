import { SparseCholesky } from "../numerics/sparse-cholesky.ts";
import { specialise } from "../numerics/specialise.ts";
import { type InteriorPoint, interiorLoops } from "./interior-loops.ts";
import type { Row } from "./lp-tableau.ts";

/** The price of a squared miss of a balance, in units. It is far above all others, and leaves the matrix its digits. */
const BALANCE_WEIGHT = 1e3;

/** The variables are one for each junction, then each link's flow. No link is a loop. */
interface FlowProblem {
  junctions: number;
  links: { from: number; to: number }[];
  /** By junction: what leaves through its links, less what arrives. */
  supply: Float64Array;
  /** By variable. All flows have the same. */
  units: Float64Array;
}

/**
 * Mehrotra's interior point method for the least or greatest value of one variable, where the flows balance and each link
 * has a few rows. To within a percent it takes some nine sparse factorisations, where the simplex method takes about a
 * pivot for each link. Nothing here is trusted: the caller checks the weights and potentials.
 *
 * `rows` go by link, with its ends and its flow as their variables. They may change before each `begin`.
 */
export function createInteriorPoint(problem: FlowProblem, rows: Row[][], mostRowsALink: number): InteriorPoint {
  const { junctions, links, supply, units } = problem;
  const ends = links.map(({ from, to }, link) => [from, to, junctions + link]);
  const flowsAt: number[][] = Array.from({ length: junctions }, () => []);
  for (const [from, to, flow] of ends) for (const end of [from, to]) flowsAt[end].push(flow);
  const cholesky = new SparseCholesky(units.length, [...ends, ...flowsAt]);
  const places = Int32Array.from(
    ends.flatMap(([from, to, flow]) => [
      cholesky.placeOf(from, to),
      cholesky.placeOf(from, flow),
      cholesky.placeOf(to, flow),
    ]),
  );
  const balanceWeight = BALANCE_WEIGHT / units[junctions] ** 2;
  const balances = new Float64Array(cholesky.entries.length);
  for (const [junction, flows] of flowsAt.entries()) {
    const signOf = (flow: number): number => (links[flow - junctions].from === junction ? 1 : -1);
    for (const [index, first] of flows.entries()) {
      for (const second of flows.slice(index))
        balances[cholesky.placeOf(first, second)] += balanceWeight * signOf(first) * signOf(second);
    }
  }
  const [from, to] = [0, 1].map((end) => Int32Array.from(ends, (link) => link[end]));
  const tables = { from, to, supply, units, rows, mostRowsALink, cholesky, places, balances, balanceWeight };
  return specialise(interiorLoops, tables, links.length);
}
