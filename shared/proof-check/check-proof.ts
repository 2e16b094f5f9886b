import type { Network } from "../network/network.ts";
import type { Mode } from "../network/state.ts";
import { Cell, type Space } from "./cell.ts";
import { checkPolicy } from "./check-policy.ts";
import { Circuit, type Role, roleOf } from "./circuit.ts";
import type { Claim, Domain } from "./claim.ts";
import type { Proof } from "./proof.ts";

const CIRCUITS_KEPT = 256;
const circuits = new WeakMap<Network, Map<string, Circuit>>();

/** Undefined if an arc has no such mode. */
export function circuitFor(network: Network, modes: (Mode | undefined)[], joined: number[] = []): Circuit | undefined {
  const known = circuits.get(network) ?? new Map<string, Circuit>();
  circuits.set(network, known);
  let key = `${joined}`;
  for (let a = 0; a < modes.length; a++) if (modes[a]) key += ` ${a}${modes[a]}`;
  if (known.has(key)) return known.get(key);
  const roles = network.arcs.map((arc, a) => roleOf(arc, modes[a]));
  if (roles.includes(undefined) || !joined.every((arc) => roles[arc] === "passive")) return undefined;
  if (known.size > CIRCUITS_KEPT) known.clear();
  known.set(key, new Circuit(network, roles as Role[], joined));
  return known.get(key);
}

/**
 * What is wrong with a proof, or undefined if it shows that the claim holds for all statistical loads in the domain.
 * It works out each cell for itself, so the cells cover the booking whatever the proof says.
 */
export function checkProof(
  claim: Claim,
  domain: Domain,
  proof: Proof,
  pricerFor: Space["pricerFor"],
): string | undefined {
  const limits = [...domain.lowMW, ...domain.highMW];
  if (!limits.every((limit) => limit >= 0 && limit < Infinity)) return "a domain that is not one of loads";
  let policies = 0;
  const check = (cell: Cell, step: Proof): string | undefined => {
    switch (step?.kind) {
      case "empty":
        return cell.isEmpty() ? undefined : "a cell that is not empty";
      case "cases": {
        const cases = claim.shippers.either[step.either];
        if (cases === undefined || cases.length !== step.cases.length) return "cases that the booking does not have";
        return cases.reduce<string | undefined>(
          (flaw, rules, k) => flaw ?? check(cell.keeping(rules), step.cases[k]),
          undefined,
        );
      }
      case "cut": {
        const { slopes, at } = step;
        if (slopes.length !== cell.low.length || ![...slopes, at].every(Number.isFinite)) return "a malformed cut";
        return (
          check(cell.cutBy([{ slopes, min: -Infinity, max: at }]), step.below) ??
          check(cell.cutBy([{ slopes, min: at, max: Infinity }]), step.above)
        );
      }
      case "policy": {
        policies++;
        const circuit = circuitFor(claim.network, step.policy.modes, step.policy.joined);
        return circuit ? checkPolicy(cell, circuit, step.policy) : "a mode that an element does not have";
      }
      default:
        return "a step that is not known";
    }
  };
  return check(Cell.whole(claim, domain, pricerFor), proof) ?? (policies > 0 ? undefined : "no nomination at all");
}
