import { newFloats } from "../numerics/float-slab.ts";
import { diagonalise } from "../numerics/symmetric-eigen.ts";
import { gram, identityRows, multiply, type Rows, transpose } from "../numerics/vectors.ts";
import { type CopulaBlock, copulaBlocks } from "./copula-blocks.ts";
import type { LoadDistribution } from "./load-model.ts";
import { isConstant, spread, takesStudentScale } from "./marginal.ts";

/** Keeps the eigenproblem clear of underflow. */
const LEAST_WEIGHT = 1e-12;

/** How a point of the unit cube becomes the copula's normal scores. */
export interface LoadFactor {
  dimensions: number;
  /** Whether dimension 0 gives the χ² draw. */
  student: boolean;
  /** With real days: the dimension that picks one, and their order along it. */
  days?: { dimension: number; order: number[] };
  blocks: FactorBlock[];
}

/** The score of `points[i]` is Σₖ loadings[i][k] · Φ⁻¹(coordinate `dimensions[k]`). */
interface FactorBlock {
  points: number[];
  dimensions: number[];
  loadings: Rows;
}

/** Gives the first dimensions to the components that carry the most variance of the loads. Constants take none. */
export function factorLoads(distribution: LoadDistribution): LoadFactor {
  const { marginals, degreesOfFreedom } = distribution;
  const spreads = marginals.map(spread);
  const widest = spreads.reduce((most, value) => Math.max(most, value), Number.MIN_VALUE);
  const weights = spreads.map((value) => Math.max(value / widest || 0, LEAST_WEIGHT));
  const varying = Array.from(marginals.keys()).filter((point) => !isConstant(marginals[point]));

  const parts = copulaBlocks(distribution, varying).map((block) => rotateToPrincipal(block, weights));
  const components = parts.flatMap(({ block, variances }) => variances.map((variance) => ({ block, variance })));
  components.sort((a, b) => b.variance - a.variance);

  const student = degreesOfFreedom !== undefined && marginals.some(takesStudentScale);
  let dimensions = Number(student);
  const order = dayOrder(distribution, weights);
  const days = order && { days: { dimension: dimensions++, order } };
  for (const { block } of components) block.dimensions.push(dimensions++);
  return { dimensions, student, ...days, blocks: parts.map(({ block }) => block) };
}

/** From light days to heavy ones, so that even a small Sobol' sample has its share of each. */
function dayOrder({ correlation }: LoadDistribution, weights: number[]): number[] | undefined {
  if (!correlation?.days) return undefined;
  const { points, days } = correlation;
  const totals = days.ranks[0].map((_, day) =>
    days.ranks.reduce((sum, ranks, row) => sum + weights[points[row]] * ranks[day], 0),
  );
  return [...totals.keys()].sort((a, b) => totals[a] - totals[b]);
}

/**
 * With R = L Lᵀ and the spreads S, the eigenvectors Q of Lᵀ S² L make S L Q the principal components of the
 * covariance S R S. Q is a rotation, so L Q reproduces R exactly, however unequal the spreads are.
 */
function rotateToPrincipal(
  { points, root }: CopulaBlock,
  weights: number[],
): { block: FactorBlock; variances: number[] } {
  const columns = transpose(root, root[0].length);
  const weighted = columns.map((column) => column.map((entry, i) => entry * weights[points[i]]));
  if (points.length <= 2 * columns.length) {
    const { values, vectors } = diagonalise(gram(weighted), columns);
    return { block: { points, dimensions: [], loadings: transpose(vectors, points.length) }, variances: values };
  }
  // With few columns, one product at the end costs less than turning the long columns at every step.
  const { values, vectors } = diagonalise(gram(weighted), identityRows(columns.length));
  const loadings = root.map((row) => multiply(vectors, row, newFloats(vectors.length)));
  return { block: { points, dimensions: [], loadings }, variances: values };
}
