// One proof for many scenarios: the statistical loads vary too, over a domain that gives way where it must.

import { Cell } from "../proof-check/cell.ts";
import { type Claim, contains, type Domain, type Rule } from "../proof-check/claim.ts";
import { isDear } from "./budget.ts";
import { finish, type Halt, type Terms } from "./dividing.ts";
import { Division, pruned } from "./division.ts";
import { ShrinkingDomain } from "./domain.ts";
import { findingOf, type Obstacle, obstacleOf } from "./finding.ts";
import type { Operation } from "./operation.ts";
import { cellsOf, type Effort, type Playbook } from "./playbook.ts";
import type { Looseness } from "./setback.ts";
import { simplexFor } from "./simplex.ts";
import { BUDGET, DOMAIN } from "./tuning.ts";

interface Allowance {
  cells: number;
  /** That the domain is to serve. */
  scenarios: number;
  isRequired: boolean;
}

interface Attempt {
  domain?: Domain;
  /** Of the pilots' scenarios: the share that it gave up only to spare cells. */
  givenUp: number;
  /** What cost it the most of them. */
  obstacle?: Obstacle;
  stalled: Set<Operation>;
}

export interface Proved {
  domains: Domain[];
  /** The pilots' scenarios that none of them holds. */
  outside: Float64Array[];
  obstacle?: Obstacle;
}

/**
 * One unlucky setting can cost much of a domain, and a second attempt knows the settings that serve well. So while the
 * cells last, it starts again where a setting stalled, or where more was given up than an attempt costs.
 */
export function proveDomains(
  claim: Claim,
  playbook: Playbook,
  pilotsMW: Float64Array[][],
  allowance: Allowance,
): Proved {
  const pilotMW = pilotsMW.flat();
  const proved: Proved = { domains: [], outside: pilotMW };
  const weight = isDear(claim.network, claim.loads.length) ? DOMAIN.dear : 1;
  const share = (): number => 1 - proved.outside.length / pilotMW.length;
  const attempt = (cellsForOne: number): Attempt => {
    const own = proveDomain(claim, playbook, pilotsMW, allowance, weight * cellsForOne);
    const { domain } = own;
    const outside = proved.outside.filter((loadsMW) => !(domain && contains(domain, loadsMW)));
    const helps = domain && outside.length < proved.outside.length;
    if (helps) proved.domains.push(domain);
    if (helps || proved.domains.length === 0) proved.obstacle = own.obstacle;
    proved.outside = outside;
    playbook.restart();
    return own;
  };
  for (let left: number = pilotMW.length > 0 ? DOMAIN.attempts : 0; left > 0; left--) {
    const before = playbook.effort.cells;
    const { stalled, givenUp } = attempt(DOMAIN.cellsForOne);
    const worth = Math.min(givenUp, 1 - share()) * allowance.scenarios * DOMAIN.cellsForOne;
    const isStalled = stalled.size > 0 && share() <= BUDGET.untriedShare;
    const isSpent = cellsOf(playbook.effort) > BUDGET.review.spent * allowance.cells;
    if (isSpent || !(isStalled || worth > playbook.effort.cells - before)) break;
    for (const operation of stalled) playbook.banned.add(operation);
  }
  if (allowance.isRequired && proved.domains.length > 0 && share() < DOMAIN.ampleShare)
    attempt(DOMAIN.cellsForRequired);
  playbook.banned.clear();
  return proved;
}

function proveDomain(
  claim: Claim,
  playbook: Playbook,
  pilotsMW: Float64Array[][],
  { cells, scenarios }: Allowance,
  cellsForOne: number,
): Attempt {
  // Several classes make a wide range, but only one of them reaches each of its ends.
  const beyond = pilotsMW.flat().length < scenarios ? DOMAIN.beyond / Math.sqrt(pilotsMW.length) : 0;
  const shrinking = new ShrinkingDomain(claim, pilotsMW, beyond);
  const { first } = shrinking;
  const bookingRows = Cell.whole(claim, { ...first, rules: [] }, simplexFor).rows.length;
  const { review } = BUDGET;
  const isSpent = (effort: Effort): boolean =>
    cellsOf(effort) > (division.finished < review.finished ? review.spent : 1) * cells;
  const atStart = playbook.effort.cells;
  let spentBefore = atStart;
  const retreat = (halt: Halt, affordable?: number): Rule | undefined => {
    const rule = isSpent(playbook.effort) ? undefined : shrinking.retreat(halt, bookingRows, affordable);
    if (rule) spentBefore = playbook.effort.cells;
    return rule;
  };
  // It gives scenarios up once its cells have cost more than their own examinations would.
  const avoid = (halt: Halt): Rule | undefined => {
    const spent = playbook.effort.cells;
    if (spent <= spentBefore + DOMAIN.patience) return undefined;
    const affordable =
      Math.min(DOMAIN.mostGivenUp, (spent - atStart) / cellsForOne / scenarios) - (1 - shrinking.share);
    return retreat(halt, Math.max(0, affordable));
  };
  const narrow = (cell: Cell, loose: Looseness[]): Rule[] => shrinking.narrow(cell, loose, bookingRows);
  const trim: Terms["trim"] = (cell, strain, lack) => shrinking.trim(cell, strain, lack, bookingRows);
  const division: Division = new Division(playbook, { isSpent, retreat, avoid, narrow, trim });
  const found = finish(division.prove(Cell.whole(claim, first, simplexFor)));
  const domain = { ...first, rules: [...first.rules, ...division.retreats] };
  const proof = found.kind === "halt" ? found : pruned(Cell.whole(claim, domain, simplexFor), found);
  const { stalled } = division;
  const finding = findingOf(claim, domain, proof);
  if (!finding.proved) return { givenUp: 0, stalled, obstacle: finding.obstacle };
  return {
    domain,
    givenUp: shrinking.givenUp,
    stalled,
    obstacle: shrinking.dearest && obstacleOf(shrinking.dearest.flaw),
  };
}
