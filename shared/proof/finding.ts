import type { Nomination } from "../network/nomination.ts";
import { checkProof } from "../proof-check/check-proof.ts";
import type { Claim, Domain } from "../proof-check/claim.ts";
import type { Flaw, Proof } from "../proof-check/proof.ts";
import type { Halt } from "./dividing.ts";
import { simplexFor } from "./simplex.ts";

export type Obstacle = Pick<Flaw, "limit" | "nodes" | "arcs">;

export type Finding =
  | { proved: true; proof?: Proof }
  /** `refuted` is a nomination that the booking allows and that NoVa found infeasible. */
  | { proved: false; obstacle: Obstacle; refuted?: Nomination };

export function obstacleOf({ limit, nodes, arcs }: Flaw): Obstacle {
  return { limit, nodes, arcs };
}

/** Only the checker's word makes a proof. */
export function findingOf(claim: Claim, domain: Domain, found: Proof | Halt): Finding {
  if (found.kind === "halt") return { proved: false, obstacle: obstacleOf(found.flaw), refuted: found.refuted };
  const flaw = checkProof(claim, domain, found, simplexFor);
  if (flaw === undefined) return { proved: true, proof: found };
  return { proved: false, obstacle: { limit: `the checker's objection to ${flaw}`, nodes: [], arcs: [] } };
}
