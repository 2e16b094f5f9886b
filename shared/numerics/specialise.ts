/** A copy is compiled anew, which takes milliseconds. Loops over fewer items seldom win those back. */
const LEAST_SIZE = 40;

/** A run that goes through many networks, as one of outages does, spends little time on each. So each copy asks more. */
const MORE_FOR_EACH_COPY = 5;

const copies = new Map<unknown, number>();
let isBrief = false;

/** For work whose tables live too briefly to win a copy back. The results are the same. */
export function unspecialised<T>(work: () => T): T {
  const before = isBrief;
  isBrief = true;
  try {
    return work();
  } finally {
    isBrief = before;
  }
}

/**
 * Makes the hot loops over some tables, of which the longest has `size` items. Where a function exists only once, V8
 * compiles the places and lengths of the typed arrays that it closes over into its code. That wins much of what
 * WebAssembly would (bench/kernels.ts). So large tables get a copy of `kernels` of their own, made from its
 * source text.
 *
 * `kernels` may therefore use nothing from its module: constants and helpers come with the tables. It must
 * unpack them with `const`, since V8 may take what is unpacked among the parameters for a variable.
 */
export function specialise<Tables, Loops>(kernels: (tables: Tables) => Loops, tables: Tables, size: number): Loops {
  const made = copies.get(kernels) ?? 0;
  if (isBrief || size < LEAST_SIZE + MORE_FOR_EACH_COPY * made) return kernels(tables);
  copies.set(kernels, made + 1);
  try {
    // With the same text as an earlier copy, V8 would reuse that one's code.
    return new Function(`"use strict"; return ${kernels}; // ${made}`)()(tables);
  } catch (error) {
    // The host forbids code from text, or a bundler has put calls to its helpers into it.
    if (error instanceof EvalError || error instanceof ReferenceError) return kernels(tables);
    throw error;
  }
}
