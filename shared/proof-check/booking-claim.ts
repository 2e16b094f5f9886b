// The booking's rules, written from its positions alone, so that a fault in the adversary's model of them cannot
// make a proof.

import type { Position } from "../booking/position.ts";
import type { Network } from "../network/network.ts";
import type { PressureBound } from "../network/nomination.ts";
import { type Amount, type Claim, OUTSIDE, type Rule, sumWithin } from "./claim.ts";
import { addLastResorts, addPairing, sharedMaxima, type Variables, withRests } from "./conditional-rules.ts";

const KNOWN_PRODUCTS: string[] = ["FAC", "RAC", "DZK", "interruptible"];

/** The claim that a booking holds, or undefined if it has a position whose rules are not known here. */
export function bookingClaim(
  network: Network,
  booked: Position[],
  statisticalNodes: number[],
  ambientsCelsius: [number, ...number[]],
): Claim | undefined {
  const positions = withRests(booked.filter(({ maxMW }) => maxMW > 0));
  const isModelled = (node: number): boolean => statisticalNodes.includes(node);
  const isUnclear = ({ product, substitutable, nodes }: Position): boolean =>
    product === "DZK" && substitutable && !nodes.every(isModelled);
  if (!positions.every(isKnown) || positions.some(isUnclear)) return undefined;
  const claim: Claim = {
    network,
    ambientsCelsius,
    loads: [],
    moves: [],
    shippers: { always: [], either: [] },
    operator: { always: [], either: [] },
  };
  const { loads, owners } = addLoads(claim, positions, statisticalNodes);
  addBalances(claim, owners);
  addLimits(claim, loads);
  addPairing(claim, loads);
  addLastResorts(claim, loads);
  addMoves(claim, loads);
  return claim;
}

function isKnown({ product, substitutable }: Position): boolean {
  return KNOWN_PRODUCTS.includes(product) && !(product === "interruptible" && substitutable);
}

function owed({ pressureMin, pressureMax }: Position, node: number): PressureBound[] {
  if (pressureMin === undefined && pressureMax === undefined) return [];
  return [{ node, min: pressureMin ?? -Infinity, max: pressureMax ?? Infinity }];
}

function amountAt(node: number, position: Position): Amount {
  const [out, into] = position.direction === "entry" ? [OUTSIDE, node] : [node, OUTSIDE];
  return { out, into, maxMW: position.maxMW, pressures: owed(position, node), position, node };
}

/** The loads within which a position must balance: "" is the network at large. */
function poolOf({ product, contract }: Position): string {
  return product === "RAC" ? `RAC ${contract}` : "";
}

/** Also gives, for each load that counts in a balance, a position that says in which. */
function addLoads(
  claim: Claim,
  positions: Position[],
  statisticalNodes: number[],
): { loads: Variables; owners: Map<number, Position> } {
  const pointOf = new Map(statisticalNodes.map((node, point) => [node, point]));
  const isStatistical = ({ substitutable, nodes }: Position): boolean =>
    substitutable && nodes.every((node) => pointOf.has(node));
  const holders = statisticalNodes.map((): Position[] => []);
  for (const position of positions.filter(isStatistical)) {
    for (const node of position.nodes) holders[pointOf.get(node) as number].push(position);
  }
  claim.loads = statisticalNodes.map((node) => ({ out: OUTSIDE, into: OUTSIDE, maxMW: 0, pressures: [], node }));
  const loads: Variables = new Map();
  const owners = new Map<number, Position>();
  const add = (position: Position, amount: Amount): number => {
    const variable = claim.loads.push(amount) - 1;
    loads.set(position, [...(loads.get(position) ?? []), variable]);
    owners.set(variable, position);
    return variable;
  };
  const movesNoGas = { out: OUTSIDE, into: OUTSIDE };
  holders.forEach((own, point) => {
    if (own.length === 0) return;
    const node = statisticalNodes[point];
    const maxMW = own.reduce((sum, position) => sum + position.maxMW, 0);
    claim.loads[point] = { ...amountAt(node, own[0]), position: undefined, maxMW, pressures: [] };
    if (own.length === 1 || own.every((position) => isPlain(position) && poolOf(position) === poolOf(own[0]))) {
      claim.loads[point].pressures = own.flatMap((position) => owed(position, node));
      if (own.length === 1) loads.set(own[0], [...(loads.get(own[0]) ?? []), point]);
      owners.set(point, own[0]);
      return;
    }
    const parts = own.map((position) => add(position, { ...amountAt(node, position), ...movesNoGas }));
    claim.shippers.always.push({ terms: [...sumWithin(parts, 0, 0).terms, [point, -1]], min: 0, max: 0 });
  });
  for (const position of positions.filter((position) => !isStatistical(position))) {
    // The shippers' interruptible load only shows that their shortfall can be covered. The operator's moves cover it.
    if (position.product === "interruptible") {
      add(position, { ...amountAt(position.nodes[0], position), ...movesNoGas, pressures: [] });
    } else for (const node of position.nodes) add(position, amountAt(node, position));
  }
  return { loads, owners };
}

/** Among such positions it makes no difference how a point's load splits. */
function isPlain({ nodes, minMW, excludes, product }: Position): boolean {
  return product !== "DZK" && nodes.length === 1 && minMW === 0 && excludes.length === 0;
}

function addBalances({ shippers }: Claim, owners: Map<number, Position>): void {
  const balances = new Map<string, Rule>();
  for (const [variable, position] of owners) {
    const balance = balances.get(poolOf(position)) ?? { terms: [], min: 0, max: 0 };
    balance.terms.push([variable, position.direction === "entry" ? 1 : -1]);
    balances.set(poolOf(position), balance);
  }
  shippers.always.push(...balances.values());
}

function unused(variables: number[]): Rule[] {
  return [sumWithin(variables, -Infinity, 0)];
}

/** Each pair of positions that exclude each other, once. */
function exclusions(positions: Position[]): [Position, Position][] {
  const places = new Map(positions.map(({ name }, place) => [name, place]));
  return positions.flatMap((position, place) =>
    position.excludes.flatMap((name): [Position, Position][] => {
      const other = places.get(name) ?? -1;
      return other > place ? [[position, positions[other]]] : [];
    }),
  );
}

function addLimits({ shippers }: Claim, loads: Variables): void {
  for (const [{ minMW, maxMW }, variables] of loads) {
    if (variables.length > 1) shippers.always.push(sumWithin(variables, -Infinity, maxMW));
    if (minMW > 0) shippers.either.push([unused(variables), [sumWithin(variables, minMW, Infinity)]]);
  }
  for (const pair of exclusions([...loads.keys()])) {
    shippers.either.push(pair.map((position) => unused(loads.get(position) as number[])));
  }
}

/** The operator uses the interruptible positions of one side, and none beside a position that excludes it. */
function addMoves(claim: Claim, loads: Variables): void {
  const { operator } = claim;
  const moves: Variables = new Map();
  for (const position of loads.keys()) {
    if (position.product !== "interruptible") continue;
    const pressures = position.nodes.flatMap((node) => owed(position, node));
    const variables = position.nodes.map(
      (node) => claim.loads.length + claim.moves.push({ ...amountAt(node, position), pressures }) - 1,
    );
    if (variables.length > 1) operator.always.push(sumWithin(variables, -Infinity, position.maxMW));
    moves.set(position, variables);
  }
  if (moves.size === 0) return;
  operator.always.push(...sharedMaxima(loads, moves));
  const sideOf = (direction: string): number[] =>
    [...moves].flatMap(([position, variables]) => (position.direction === direction ? variables : []));
  operator.either.push([unused(sideOf("entry")), unused(sideOf("exit"))]);
  for (const pair of exclusions([...loads.keys()])) {
    if (!pair.some((position) => moves.has(position))) continue;
    operator.either.push(pair.map((position) => unused(moves.get(position) ?? (loads.get(position) as number[]))));
  }
}
