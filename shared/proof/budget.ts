import type { Network } from "../network/network.ts";
import type { Claim } from "../proof-check/claim.ts";
import { switchesOf } from "./changes.ts";
import { BUDGET } from "./tuning.ts";

/** What one cell costs, in arcs. */
function workOfCell(network: Network, loads: number): number {
  return Math.max(1, network.arcs.length) * Math.max(1, loads / BUDGET.cheapLoads);
}

/** What the bounds over one cell count. In a mesh of many loops, their linear programs can cost as much as many cells. */
export function cellsWorth({ network, loads }: Claim, multiplications: number): number {
  return Math.max(1, Math.floor(multiplications / (BUDGET.multiplications * workOfCell(network, loads.length))));
}

/** The budget of a proof that has no groundwork. */
export function cellsAlone({ network, loads }: Claim): number {
  return BUDGET.leastWork / Math.max(100, workOfCell(network, loads.length));
}

export function isHopeless(network: Network, cells: number): boolean {
  return cells < 1 + BUDGET.cellsASwitch * switchesOf(network).length;
}

/** Whether a proof with so many loads is within reach, but so dear that classes had better share one. */
export function isDear(network: Network, loads: number): boolean {
  const isLarge = network.arcs.length * switchesOf(network).length >= BUDGET.dearNetwork;
  return isLarge && !isHopeless(network, BUDGET.mostWork / workOfCell(network, loads));
}

export function cellsForDomain({ network, loads }: Claim, scenarios: number, isRequired: boolean): number {
  const { cellsAScenario, smallSample } = BUDGET;
  const cells = Math.max(
    cellsAScenario * scenarios,
    Math.min(smallSample.cellsAScenario * scenarios, smallSample.cells),
  );
  const work = Math.min(Math.max(cells * Math.max(1, network.arcs.length), BUDGET.leastWork), BUDGET.mostWork);
  return (
    Math.min((isRequired ? BUDGET.required : 1) * work, BUDGET.mostRequiredWork) / workOfCell(network, loads.length)
  );
}

/** What each scenario may spend that a domain leaves out, or 0 if they are too many for that to lead to a proof. */
export function cellsForEach(claim: Claim, scenarios: number, share: number, isRequired: boolean): number {
  const { network, loads } = claim;
  const alone = Math.max(1, scenarios * (1 - share));
  const most = ((isRequired ? BUDGET.required : 1) * BUDGET.mostWorkEach) / workOfCell(network, loads.length);
  if (!isRequired && isDear(network, loads.length))
    return alone * most <= BUDGET.dearCellsAScenario * scenarios ? most : 0;
  return Math.min(Math.max(cellsForDomain(claim, scenarios, isRequired) / alone, BUDGET.leastCellsEach), most);
}
