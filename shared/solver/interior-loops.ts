import type { SparseCholesky } from "../numerics/sparse-cholesky.ts";
import type { Row } from "./lp-tableau.ts";

export interface InteriorPoint {
  readonly point: Float64Array;
  /** The weights of the rows, link after link. */
  readonly rowWeights: Float64Array;
  /** The weights of the balances, each taken as what arrives less what leaves. */
  readonly potentials: Float64Array;
  /** Starts to minimise `cost` times the variable `goal`. `intervals` has each variable's low and high side by side. */
  begin(intervals: Float64Array, goal: number, cost: number): void;
  /** Returns the share of its misses of rows and balances that the point keeps. */
  step(): number;
  /** The least of the objective that the present weights and potentials suggest. */
  estimate(): number;
}

interface Tables {
  from: Int32Array;
  to: Int32Array;
  supply: Float64Array;
  units: Float64Array;
  rows: Row[][];
  mostRowsALink: number;
  cholesky: SparseCholesky;
  /** For each link, the places of its entries from·to, from·flow and to·flow. */
  places: Int32Array;
  /** The balances' part of the matrix. */
  balances: Float64Array;
  balanceWeight: number;
}

/** For `specialise`. */
export function interiorLoops(tables: Tables): InteriorPoint {
  /** In units. Each interval and row is widened by this, so that one that has closed still has an inside. */
  const WIDENING = 1e-3;
  /** The share of the way to the nearest wall that a step goes. */
  const REACH = 0.99;
  /** Each row's slack times its weight at the start, for an objective that can change by about 1. */
  const FIRST_GAP = 0.005;
  /** The least slack of a row at the start, as a share of its range over the intervals. */
  const FIRST_SLACK = 0.1;

  const { from, to, supply, units, rows, mostRowsALink, cholesky, places, balances, balanceWeight } = tables;
  const { entries } = cholesky;
  const [junctions, variables, links] = [supply.length, units.length, from.length];
  const [point, move, objective] = [0, 1, 2].map(() => new Float64Array(variables));
  // The prices are the potentials that a whole step would give.
  const [potentials, prices] = [0, 1].map(() => new Float64Array(junctions));
  // The first rows are the bounds, laid out like the intervals, and those of the links follow.
  const byRow = (): Float64Array => new Float64Array(2 * variables + mostRowsALink * links);
  const [weights, sides, slacks, excess, stiffness, pulls, slackSteps, weightSteps] = Array.from({ length: 8 }, byRow);
  const [byFrom, byTo, byFlow] = Array.from({ length: 3 }, byRow);
  /** By link: where its rows start. The last is the number of all rows. */
  const starts = new Int32Array(links + 1).fill(2 * variables);

  function begin(intervals: Float64Array, goal: number, cost: number): void {
    const widths = move;
    objective.fill(0)[goal] = cost;
    potentials.fill(0);
    for (let variable = 0; variable < variables; variable++) {
      const low = intervals[2 * variable] - WIDENING * units[variable];
      const high = intervals[2 * variable + 1] + WIDENING * units[variable];
      point[variable] = (low + high) / 2;
      sides[2 * variable] = -low;
      sides[2 * variable + 1] = high;
      slacks[2 * variable] = slacks[2 * variable + 1] = widths[variable] = high - low;
    }
    for (let link = 0, row = starts[0]; link < links; starts[++link] = row) {
      for (const { coefficient0, coefficient1, coefficient2, most } of rows[link]) {
        byFrom[row] = coefficient0;
        byTo[row] = coefficient1;
        byFlow[row] = coefficient2;
        sides[row] = most + WIDENING;
        slacks[row++] =
          Math.abs(coefficient0) * widths[from[link]] +
          Math.abs(coefficient1) * widths[to[link]] +
          Math.abs(coefficient2) * widths[junctions + link];
      }
    }
    multiply(point, excess);
    for (let row = 0; row < starts[links]; row++) {
      slacks[row] = Math.max(sides[row] - excess[row], FIRST_SLACK * slacks[row]);
      excess[row] += slacks[row] - sides[row];
      weights[row] = FIRST_GAP / slacks[row];
    }
  }

  function estimate(): number {
    let least = 0;
    pulls.fill(0, 0, starts[0]);
    for (let row = starts[0]; row < starts[links]; row++) {
      pulls[row] = weights[row];
      least -= weights[row] * (sides[row] - WIDENING);
    }
    gather(potentials);
    for (let junction = 0; junction < junctions; junction++) least += potentials[junction] * supply[junction];
    for (let variable = 0; variable < variables; variable++)
      least += move[variable] * (move[variable] < 0 ? sides[2 * variable] : -sides[2 * variable + 1]);
    return least;
  }

  function step(): number {
    const size = starts[links];
    let gap = 0;
    for (let row = 0; row < size; row++) {
      stiffness[row] = weights[row] / slacks[row];
      pulls[row] = stiffness[row] * excess[row];
      gap += weights[row] * slacks[row];
    }
    factor();
    priceBalances(0);
    findMove();
    let primal = reachOf(slacks, slackSteps);
    let dual = reachOf(weights, weightSteps);
    let predicted = 0;
    for (let row = 0; row < size; row++)
      predicted += (slacks[row] + primal * slackSteps[row]) * (weights[row] + dual * weightSteps[row]);
    const target = ((predicted / gap) ** 2 * gap) / size;
    for (let row = 0; row < size; row++) pulls[row] += (target - slackSteps[row] * weightSteps[row]) / slacks[row];
    findMove();
    priceBalances(1);
    primal = REACH * reachOf(slacks, slackSteps);
    dual = REACH * reachOf(weights, weightSteps);
    for (let row = 0; row < size; row++) {
      slacks[row] += primal * slackSteps[row];
      weights[row] += dual * weightSteps[row];
      excess[row] *= 1 - primal;
    }
    for (let variable = 0; variable < variables; variable++) point[variable] += primal * move[variable];
    for (let junction = 0; junction < junctions; junction++)
      potentials[junction] += dual * (prices[junction] - potentials[junction]);
    return 1 - primal;
  }

  /** From what the balances miss after this share of the move. */
  function priceBalances(share: number): void {
    for (let junction = 0; junction < junctions; junction++)
      prices[junction] = potentials[junction] + balanceWeight * supply[junction];
    for (let link = 0; link < links; link++) {
      const flow = balanceWeight * (point[junctions + link] + share * move[junctions + link]);
      prices[from[link]] -= flow;
      prices[to[link]] += flow;
    }
  }

  /** Newton's step, by which each row's weight becomes its pull plus its stiffness times the rise of its left side. */
  function findMove(): void {
    gather(prices);
    cholesky.solve(move);
    multiply(move, slackSteps);
    for (let row = 0, size = starts[links]; row < size; row++) {
      weightSteps[row] = pulls[row] + stiffness[row] * slackSteps[row] - weights[row];
      slackSteps[row] = -excess[row] - slackSteps[row];
    }
  }

  /** The share of the steps, up to all, that keeps the values positive. */
  function reachOf(values: Float64Array, steps: Float64Array): number {
    let reach = 1;
    for (let row = 0, size = starts[links]; row < size; row++)
      if (values[row] + reach * steps[row] < 0) reach = -values[row] / steps[row];
    return reach;
  }

  /** The left sides of all rows. */
  function multiply(values: Float64Array, sums: Float64Array): void {
    for (let variable = 0; variable < variables; variable++) {
      sums[2 * variable] = -values[variable];
      sums[2 * variable + 1] = values[variable];
    }
    for (let link = 0; link < links; link++) {
      const atFrom = values[from[link]];
      const atTo = values[to[link]];
      const flow = values[junctions + link];
      for (let row = starts[link], end = starts[link + 1]; row < end; row++)
        sums[row] = byFrom[row] * atFrom + byTo[row] * atTo + byFlow[row] * flow;
    }
  }

  /** Leaves in `move` the sum of the objective, the rows times their pulls, and the balances with these weights, negated. */
  function gather(balanceWeights: Float64Array): void {
    for (let variable = 0; variable < variables; variable++)
      move[variable] = pulls[2 * variable] - pulls[2 * variable + 1] - objective[variable];
    for (let link = 0; link < links; link++) {
      let atFrom = 0;
      let atTo = 0;
      let atFlow = balanceWeights[to[link]] - balanceWeights[from[link]];
      for (let row = starts[link], end = starts[link + 1]; row < end; row++) {
        atFrom += pulls[row] * byFrom[row];
        atTo += pulls[row] * byTo[row];
        atFlow += pulls[row] * byFlow[row];
      }
      move[from[link]] -= atFrom;
      move[to[link]] -= atTo;
      move[junctions + link] -= atFlow;
    }
  }

  function factor(): void {
    entries.set(balances);
    for (let variable = 0; variable < variables; variable++)
      entries[variable] += stiffness[2 * variable] + stiffness[2 * variable + 1];
    for (let link = 0; link < links; link++) {
      for (let row = starts[link], end = starts[link + 1]; row < end; row++) {
        const atFrom = stiffness[row] * byFrom[row];
        const atTo = stiffness[row] * byTo[row];
        entries[from[link]] += atFrom * byFrom[row];
        entries[to[link]] += atTo * byTo[row];
        entries[junctions + link] += stiffness[row] * byFlow[row] * byFlow[row];
        entries[places[3 * link]] += atFrom * byTo[row];
        entries[places[3 * link + 1]] += atFrom * byFlow[row];
        entries[places[3 * link + 2]] += atTo * byFlow[row];
      }
    }
    cholesky.factor();
  }

  return { point, rowWeights: weights.subarray(starts[0]), potentials, begin, step, estimate };
}
