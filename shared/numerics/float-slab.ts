const SLAB_FLOATS = 8192;

let slab = new ArrayBuffer(0);
let used = 0;

/**
 * A zeroed array, carved from a larger buffer as Node does for small `Buffer`s: a buffer of its own costs
 * microseconds, which is more than most uses of it. Its `buffer` holds other arrays too, and must not be transferred.
 */
export function newFloats(length: number): Float64Array {
  if (length > SLAB_FLOATS / 4) return new Float64Array(length);
  const start = reserve(length);
  return new Float64Array(slab, start, length);
}

export function newIntegers(length: number): Int32Array {
  if (length > SLAB_FLOATS / 2) return new Int32Array(length);
  const start = reserve((length + 1) >> 1);
  return new Int32Array(slab, start, length);
}

/** The place in the slab, in bytes. */
function reserve(floats: number): number {
  if (8 * (used + floats) > slab.byteLength) {
    slab = new ArrayBuffer(8 * SLAB_FLOATS);
    used = 0;
  }
  used += floats;
  return 8 * (used - floats);
}

export function copyFloats(source: Float64Array): Float64Array {
  const copy = newFloats(source.length);
  copy.set(source);
  return copy;
}
