import { CholeskyDecomposition } from "ml-matrix";
import { quote } from "../../input/wording.ts";

/** What floating-point sums leave of an exact 1, or of symmetry. */
const NOISE = 1e-6;

/** Why the matrix is no correlation of these points, and where, or undefined if it is one. */
export function findCorrelationFault(matrix: number[][], names: string[]): { at: number[]; cause: string } | undefined {
  const size = names.length;
  if (matrix.length !== size)
    return { at: [], cause: `the correlation matrix has ${matrix.length} rows for ${size} points` };
  const ragged = matrix.findIndex((row) => row.length !== size);
  if (ragged >= 0) return { at: [ragged], cause: `the row has ${matrix[ragged].length} entries for ${size} points` };
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const cause = entryFault(matrix, i, j, names);
      if (cause) return { at: [i, j], cause };
    }
  }
  const broken = firstIndefiniteRow(matrix, roundingAllowance(matrix));
  if (broken < 0) return undefined;
  const cause = `the correlations of ${quote(names[broken])} contradict those of the points before it`;
  return { at: [broken], cause: `this is no correlation matrix, as it is not positive semidefinite: ${cause}` };
}

/** Why these are not the points' ranks on the same days, and where, or undefined if they are. */
export function findRankFault(ranks: number[][], names: string[]): { at: number[]; cause: string } | undefined {
  if (ranks.length !== names.length)
    return { at: [], cause: `there are ${ranks.length} rows for ${names.length} points` };
  for (const [i, row] of ranks.entries()) {
    const days = Math.max(ranks[0].length, 2);
    if (row.length !== days) return { at: [i], cause: `the row has ${row.length} ranks for ${days} days` };
    const wrong = firstMisplaced(row);
    if (wrong >= 0) {
      return {
        at: [i, wrong],
        cause: `${quote(names[i])} must have each rank from 1 to ${days} once, but here is ${row[wrong]}`,
      };
    }
  }
  return undefined;
}

/** The place of the first entry that is no rank of the row or has come before, or −1. */
function firstMisplaced(row: number[]): number {
  const isOpen = new Uint8Array(row.length).fill(1);
  for (let day = 0; day < row.length; day++) {
    if (isOpen[row[day] - 1] !== 1) return day;
    isOpen[row[day] - 1] = 0;
  }
  return -1;
}

function entryFault(matrix: number[][], i: number, j: number, names: string[]): string | undefined {
  const value = matrix[i][j];
  if (i === j && Math.abs(value - 1) > NOISE)
    return `a correlation matrix has 1 on its diagonal, but ${quote(names[i])} has ${value}`;
  if (Math.abs(value) > 1 + NOISE) return `a correlation lies between -1 and 1, but this is ${value}`;
  if (Math.abs(value - matrix[j][i]) <= NOISE) return undefined;
  return `a correlation matrix is symmetric, but ${quote(names[i])} and ${quote(names[j])} have both ${value} and ${matrix[j][i]}`;
}

/**
 * How far below 0 rounding may have pushed an eigenvalue. Rounding n² entries to a step δ moves it by at most nδ/2,
 * and typically by 0.6·√n·δ. The step is taken from the digits written, between 0.01 and 0.0001.
 */
function roundingAllowance(matrix: number[][]): number {
  const roundedTo = (step: number): boolean =>
    matrix.every((row) => row.every((value) => Math.abs(value / step - Math.round(value / step)) < NOISE));
  const step = [0.01, 0.001].find(roundedTo) ?? 0.0001;
  return step * Math.min(matrix.length / 2, 1.5 * Math.sqrt(matrix.length));
}

/** The row at which Cholesky's factorisation of matrix + shift·I breaks down, or −1. It is far cheaper than eigenvalues. */
function firstIndefiniteRow(matrix: number[][], shift: number): number {
  if (matrix.length === 0) return -1;
  const shifted = matrix.map((row, i) => row.map((entry, j) => (j > i ? matrix[j][i] : entry + (i === j ? shift : 0))));
  return new CholeskyDecomposition(shifted).lowerTriangularMatrix.diag().findIndex((pivot) => !(pivot > 0));
}
