// One proof for many scenarios: the statistical loads vary too, over a domain that gives way where it must.

import { Cell } from "../proof-check/cell.ts";
import type { Claim, Domain, Rule } from "../proof-check/claim.ts";
import { finish, type Halt, type Terms } from "./dividing.ts";
import { Division, pruned } from "./division.ts";
import { ShrinkingDomain } from "./domain.ts";
import { findingOf, type Obstacle, obstacleOf } from "./finding.ts";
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

interface Proved {
  domain?: Domain;
  /** Of the pilot's scenarios. */
  share: number;
  /** What cost it the most of them. */
  obstacle?: Obstacle;
}

/** One unlucky setting can cost most of a domain. So while the cells last, it starts again without such settings. */
export function bestDomain(claim: Claim, playbook: Playbook, pilotsMW: Float64Array[][], allowance: Allowance): Proved {
  let best: Proved = { share: 0 };
  for (let left: number = DOMAIN.attempts; left > 0; left--) {
    const { stalled, ...proved } = proveDomain(claim, playbook, pilotsMW, allowance, DOMAIN.cellsForOne);
    if (!best.domain || proved.share > best.share) best = proved;
    const isSpent = cellsOf(playbook.effort) > BUDGET.review.spent * allowance.cells;
    if (stalled.size === 0 || isSpent || best.share > BUDGET.untriedShare) break;
    for (const operation of stalled) playbook.banned.add(operation);
  }
  if (allowance.isRequired && best.domain && best.share < DOMAIN.ampleShare) {
    const wider = proveDomain(claim, playbook, pilotsMW, allowance, DOMAIN.cellsForRequired);
    if (wider.share > best.share) best = wider;
  }
  playbook.banned.clear();
  return best;
}

function proveDomain(
  claim: Claim,
  playbook: Playbook,
  pilotsMW: Float64Array[][],
  { cells, scenarios }: Allowance,
  cellsForOne: number,
): Proved & Pick<Division, "stalled"> {
  // Several classes make a wide range, but only one of them reaches each of its ends.
  const beyond = pilotsMW.flat().length < scenarios ? DOMAIN.beyond / pilotsMW.length : 0;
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
  if (!finding.proved) return { share: 0, stalled, obstacle: finding.obstacle };
  return { domain, share: shrinking.share, stalled, obstacle: shrinking.dearest && obstacleOf(shrinking.dearest.flaw) };
}
