// In a mesh, each arc's law is a straight line plus an error. For given errors the mesh is linear, and its flows are
// linear in the loads and the errors. If flows within some ranges make errors that lead to flows within those ranges
// again, the true laws have a solution there, by the fixed-point theorems of Brouwer and Kakutani.

import type { Circuit, Mesh } from "./circuit.ts";
import { combine, type Form, plus, type Range, zeros } from "./form.ts";
import { errorOf, type Limits } from "./passive-laws.ts";

/** The loops' equations count as solved if the product of their matrix and its inverse is this near to 1. */
const SOLVED = 1e-9;

export class LinearMesh {
  readonly circuit: Circuit;
  readonly mesh: Mesh;
  readonly slopes: number[];
  /** By place, without errors. */
  readonly flows: Form[];
  private readonly treeFlows: Form[];
  /** [s][t]: the flow that circulates along strand s for a unit of extra drop along strand t. NaN if unsolved. */
  private readonly response: number[][];

  constructor(circuit: Circuit, mesh: Mesh, treeFlows: Form[], slopes: number[]) {
    const { arcs, strands, strandOf, senses } = mesh;
    this.circuit = circuit;
    this.mesh = mesh;
    this.slopes = slopes;
    this.treeFlows = arcs.map((arc) => treeFlows[arc]);
    const strandSlopes = zeros(strands.length);
    for (let k = 0; k < arcs.length; k++) strandSlopes[strandOf[k]] += slopes[k];
    const loopResponse = solveLoops(strands, strandSlopes);
    this.response = strands.map((own) => products(loopResponse, own, -1));
    const factors = zeros(arcs.length);
    const loopDrops = strands[0].map((_, loop) => {
      for (let k = 0; k < arcs.length; k++) factors[k] = slopes[k] * senses[k] * strands[strandOf[k]][loop];
      return combine(this.treeFlows, factors);
    });
    const circulating = loopResponse.map((own) => combine(loopDrops, own));
    this.flows = this.treeFlows.map((flow, k) => plus(flow, circulating[strandOf[k]], -senses[k]));
  }

  /** By place: the range of the true drop less the line's, for flows within `flows`. With slopes of 0, the drop's. */
  errors(limits: Limits, flows: readonly Range[], slopes = this.slopes): Range[] {
    const { circuit } = this;
    return this.mesh.arcs.map((a, k) => errorOf(circuit.laws[a], circuit, limits, slopes[k], flows[k]));
  }

  /** By place: what errors within these ranges can add to the flow. */
  errorFlows(errors: Range[]): Range[] {
    const { strands, strandOf, senses } = this.mesh;
    const centres = zeros(strands.length);
    const radii = zeros(strands.length);
    for (let k = 0; k < errors.length; k++) {
      centres[strandOf[k]] += (senses[k] * (errors[k][0] + errors[k][1])) / 2;
      radii[strandOf[k]] += (errors[k][1] - errors[k][0]) / 2;
    }
    const shifts = products(this.response, centres, 1);
    const spreads = zeros(strands.length);
    for (let s = 0; s < spreads.length; s++) {
      for (let t = 0; t < radii.length; t++) spreads[s] += Math.abs(this.response[s][t]) * radii[t];
    }
    return strandOf.map((s, k) => [senses[k] * shifts[s] - spreads[s], senses[k] * shifts[s] + spreads[s]]);
  }

  /** By place: how far a unit of each arc's error moves the flow at one place, up to its sign. */
  influences(place: number): number[] {
    const { strandOf } = this.mesh;
    return strandOf.map((strand) => this.response[strandOf[place]][strand]);
  }

  /** By place: a flow of 1 between two of the mesh's nodes. The drop between them is Σ weight · each arc's drop. */
  weights(from: number, to: number): number[] {
    const { strands, strandOf, senses } = this.mesh;
    const weights = zeros(strandOf.length);
    const drops = zeros(strands.length);
    for (const [arc, sense] of this.circuit.path(from, to)) {
      const k = this.circuit.loopPlace[arc];
      if (k < 0) continue;
      weights[k] = sense;
      drops[strandOf[k]] += sense * senses[k] * this.slopes[k];
    }
    const circulating = products(this.response, drops, 1);
    return weights.map((weight, k) => weight + senses[k] * circulating[strandOf[k]]);
  }

  /** At least the drop that these weights stand for. What circulates adds nothing: the weights balance each loop. */
  dropBound(weights: number[], errors: Range[]): Form {
    const drop = combine(
      this.treeFlows,
      weights.map((weight, k) => weight * this.slopes[k]),
    );
    for (let k = 0; k < weights.length; k++) drop.constant += weights[k] * errors[k][weights[k] > 0 ? 1 : 0];
    return drop;
  }
}

function dot(first: number[], second: number[]): number {
  let sum = 0;
  for (let k = 0; k < first.length; k++) sum += first[k] * second[k];
  return sum;
}

function products(rows: number[][], vector: number[], factor: number): number[] {
  const sums = zeros(rows.length);
  for (let r = 0; r < rows.length; r++) sums[r] = factor * dot(rows[r], vector);
  return sums;
}

/** For each strand, the flows round the loops that make up for a unit of drop along it. */
export function solveLoops(strands: number[][], slopes: number[]): number[][] {
  const matrix = strands[0].map(() => zeros(strands[0].length));
  strands.forEach((senses, s) => {
    for (let i = 0; i < senses.length; i++) {
      if (senses[i] !== 0) for (let j = 0; j < senses.length; j++) matrix[i][j] += slopes[s] * senses[i] * senses[j];
    }
  });
  const inverse = invert(matrix);
  const isSolved = matrix.every((row, i) =>
    inverse.every((column, j) => (dot(row, column) - (i === j ? 1 : 0)) ** 2 * matrix[j][j] <= SOLVED ** 2 * row[i]),
  );
  return strands.map((senses) => products(inverse, senses, isSolved ? 1 : Number.NaN));
}

/** Gauss–Jordan. A positive definite matrix needs no pivoting. */
function invert(matrix: number[][]): number[][] {
  const rows = matrix.map((row) => row.slice());
  rows.forEach((pivotRow, p) => {
    const pivot = pivotRow[p];
    pivotRow[p] = 1;
    for (let j = 0; j < rows.length; j++) pivotRow[j] /= pivot;
    for (const row of rows) {
      const factor = row[p];
      if (row === pivotRow || factor === 0) continue;
      row[p] = 0;
      for (let j = 0; j < rows.length; j++) row[j] -= factor * pivotRow[j];
    }
  });
  return rows;
}
