import { diagonalise } from "./symmetric-eigen.ts";
import { dot, identityRows, normalise, type Rows, transpose, zeroRows } from "./vectors.ts";

/** A variance below this is rounding noise. */
const NEGLIGIBLE = 1e-10;
/** What the factorisation may leave unexplained of a matrix that counts as semidefinite. */
const LEFTOVER = 1e-8;

/**
 * L with L Lᵀ = the correlation matrix, and as many columns as it has rank. A matrix that rounding has made
 * indefinite loses its negative eigenvalues. Rows have length 1 either way, so each variable keeps its variance.
 */
export function correlationRoot(matrix: Rows): Rows {
  const root = pivotedCholesky(matrix) ?? positivePart(matrix);
  root.forEach(normalise);
  return root;
}

/**
 * Undefined where the matrix is indefinite. Fitted matrices are often singular, and ml-matrix finds the root of those
 * only through eigenvectors, which take far longer (bench/dense-algebra.ts).
 */
function pivotedCholesky(matrix: Rows): Rows | undefined {
  const root = zeroRows(matrix.length, matrix.length);
  const variances = Float64Array.from(matrix, (row, i) => row[i]);
  let open = Array.from(matrix.keys());
  let rank = 0;
  for (; open.length > 0; rank++) {
    const pivot = open.reduce((best, i) => (variances[i] > variances[best] ? i : best));
    if (variances[pivot] < NEGLIGIBLE) break;
    open = open.filter((i) => i !== pivot);
    root[pivot][rank] = Math.sqrt(variances[pivot]);
    for (const i of open) {
      root[i][rank] = (matrix[pivot][i] - dot(root[i], root[pivot], rank)) / root[pivot][rank];
      variances[i] -= root[i][rank] * root[i][rank];
    }
  }
  const explained = open.every((i) =>
    open.every((j) => j > i || Math.abs(matrix[i][j] - dot(root[i], root[j], rank)) < LEFTOVER),
  );
  return explained ? root.map((row) => row.slice(0, rank)) : undefined;
}

function positivePart(matrix: Rows): Rows {
  const copy = matrix.map((row) => row.slice());
  const { values, vectors } = diagonalise(copy, identityRows(matrix.length));
  const columns = values
    .filter((value) => value > NEGLIGIBLE)
    .map((value, k) => vectors[k].map((entry) => entry * Math.sqrt(value)));
  return transpose(columns, matrix.length);
}
