/** A matrix as its rows. */
export type Rows = Float64Array[];

export function zeroRows(rows: number, columns: number): Rows {
  return Array.from({ length: rows }, () => new Float64Array(columns));
}

export function identityRows(size: number): Rows {
  return zeroRows(size, size).map((row, i) => row.fill(1, i, i + 1));
}

export function transpose(matrix: Rows, columns: number): Rows {
  const result = zeroRows(columns, matrix.length);
  for (let row = 0; row < matrix.length; row++) {
    for (let column = 0; column < columns; column++) result[column][row] = matrix[row][column];
  }
  return result;
}

/** Σ aᵢbᵢ over the first `length` entries. Four sums let the processor overlap the additions. */
export function dot(a: Float64Array, b: Float64Array, length: number): number {
  let s0 = 0;
  let s1 = 0;
  let s2 = 0;
  let s3 = 0;
  let i = 0;
  for (; i + 3 < length; i += 4) {
    s0 += a[i] * b[i];
    s1 += a[i + 1] * b[i + 1];
    s2 += a[i + 2] * b[i + 2];
    s3 += a[i + 3] * b[i + 3];
  }
  for (; i < length; i++) s0 += a[i] * b[i];
  return s0 + s1 + (s2 + s3);
}

/** target += factor · source, over the first `length` entries. */
export function addScaled(target: Float64Array, factor: number, source: Float64Array, length: number): void {
  for (let i = 0; i < length; i++) target[i] += factor * source[i];
}

/** Scales the vector to length 1, unless it is 0. */
export function normalise(vector: Float64Array): void {
  const length = Math.sqrt(dot(vector, vector, vector.length));
  if (length > 0) for (let i = 0; i < vector.length; i++) vector[i] /= length;
}

/** out[i] = rows[i] · vector for the first `count` rows, four at a time so that each entry of the vector serves four. */
export function multiply(
  rows: Rows,
  vector: Float64Array,
  out: Float64Array,
  count: number = rows.length,
): Float64Array {
  const length = vector.length;
  let i = 0;
  for (; i + 3 < count; i += 4) {
    const a = rows[i];
    const b = rows[i + 1];
    const c = rows[i + 2];
    const d = rows[i + 3];
    let sumA = 0;
    let sumB = 0;
    let sumC = 0;
    let sumD = 0;
    for (let k = 0; k < length; k++) {
      const entry = vector[k];
      sumA += entry * a[k];
      sumB += entry * b[k];
      sumC += entry * c[k];
      sumD += entry * d[k];
    }
    out[i] = sumA;
    out[i + 1] = sumB;
    out[i + 2] = sumC;
    out[i + 3] = sumD;
  }
  for (; i < count; i++) out[i] = dot(rows[i], vector, length);
  return out;
}

/** The symmetric matrix of the rows' dot products. */
export function gram(rows: Rows): Rows {
  const result = rows.map((row, i) => multiply(rows, row, new Float64Array(rows.length), i + 1));
  for (let i = 0; i < rows.length; i++) {
    for (let j = 0; j < i; j++) result[j][i] = result[i][j];
  }
  return result;
}
