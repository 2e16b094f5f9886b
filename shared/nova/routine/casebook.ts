import { hashWords } from "../../numerics/keyed-random.ts";
import { specialise } from "../../numerics/specialise.ts";
import { CACHES, ROUTINE } from "../tuning.ts";

/** The width of a fingerprint. The few large loads that tell nominations apart seldom share one of so many sums. */
const SUMS = 24;

/**
 * The loads that each precedent has carried, to tell which is likeliest to carry the next. Precedents go by their slots.
 * Loads are kept as fingerprints: each junction adds its supply, with a sign of its own, to one of a few sums.
 */
export class Casebook {
  /** By slot, after `measure`: the squared distance to the precedent's own loads, and to the nearest that it has carried. */
  readonly ownDistances = new Float64Array(CACHES.mostStates);
  readonly distances = new Float64Array(CACHES.mostStates);
  private readonly present: Float32Array;
  /** One row for each slot, and then a ring of later cases with the slot that carried each. */
  private readonly fingerprints: Float32Array;
  private readonly carriers = new Int16Array(CACHES.mostStates + ROUTINE.mostCases);
  private readonly loops: Loops;
  private slots = 0;
  private cases = 0;

  /** `supply` always holds the present loads, by junction. */
  constructor(supply: Float64Array) {
    const { distances, carriers } = this;
    this.present = new Float32Array(Math.min(SUMS, supply.length));
    this.fingerprints = new Float32Array(carriers.length * this.present.length);
    const signs = Int8Array.from(supply.keys(), (junction) => (hashWords(junction) & 1 ? 1 : -1));
    const { present, fingerprints } = this;
    const tables = { supply, signs, present, fingerprints, carriers, distances };
    this.loops = specialise(caseLoops, tables, supply.length);
  }

  /** Of the present loads. */
  fingerprint(): Float32Array {
    this.loops.fingerprint();
    return this.present.slice();
  }

  /** A new precedent may take the slot of an old one. */
  open(slot: number, fingerprint: Float32Array): void {
    const { carriers } = this;
    if (slot < this.slots)
      for (let row = 0; row < carriers.length; row++) if (carriers[row] === slot) carriers[row] = -1;
    this.slots = Math.max(this.slots, slot + 1);
    this.write(slot, slot, fingerprint);
  }

  /** An old precedent has carried the loads that were last measured. */
  note(slot: number): void {
    this.write(CACHES.mostStates + (this.cases++ % ROUTINE.mostCases), slot, this.present);
  }

  measure(): void {
    this.loops.fingerprint();
    this.distances.fill(Infinity);
    this.loops.approach(0, this.slots);
    this.ownDistances.set(this.distances);
    this.loops.approach(CACHES.mostStates, CACHES.mostStates + Math.min(this.cases, ROUTINE.mostCases));
  }

  private write(row: number, slot: number, fingerprint: Float32Array): void {
    this.fingerprints.set(fingerprint, row * fingerprint.length);
    this.carriers[row] = slot;
  }
}

interface Tables {
  supply: Float64Array;
  signs: Int8Array;
  present: Float32Array;
  fingerprints: Float32Array;
  carriers: Int16Array;
  distances: Float64Array;
}

interface Loops {
  fingerprint(): void;
  /** Lowers the carriers' distances to those of these rows. */
  approach(first: number, end: number): void;
}

function caseLoops(tables: Tables): Loops {
  const { supply, signs, present, fingerprints, carriers, distances } = tables;
  const width = present.length;

  function fingerprint(): void {
    present.fill(0);
    for (let junction = 0; junction < supply.length; junction++)
      present[junction % width] += signs[junction] * supply[junction];
  }

  function approach(first: number, end: number): void {
    for (let row = first; row < end; row++) {
      const slot = carriers[row];
      if (slot < 0) continue;
      let distance = 0;
      for (let sum = 0; sum < width; sum++) {
        const gap = present[sum] - fingerprints[row * width + sum];
        distance += gap * gap;
      }
      if (distance < distances[slot]) distances[slot] = distance;
    }
  }

  return { fingerprint, approach };
}
