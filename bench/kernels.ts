// The inner loop of a sparse factorisation, as plain code, as a copy made by `specialise`, and as WebAssembly.

import { createRandom } from "../shared/numerics/keyed-random.ts";
import { specialise } from "../shared/numerics/specialise.ts";

/** Node's types leave it out. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Assembled };
};

interface Assembled {
  memory: { buffer: ArrayBuffer };
  run(): void;
}

const STEPS = 3000;
const ENTRIES = 2000;

interface Tables {
  entries: Float64Array;
  targets: Int32Array;
  firsts: Int32Array;
  seconds: Int32Array;
}

function update({ entries, targets, firsts, seconds }: Tables): void {
  for (let k = 0; k < targets.length; k++) entries[targets[k]] -= entries[firsts[k]] * entries[seconds[k]];
}

function updateLoop(tables: Tables): () => void {
  const { entries, targets, firsts, seconds } = tables;
  return () => {
    for (let k = 0; k < targets.length; k++) entries[targets[k]] -= entries[firsts[k]] * entries[seconds[k]];
  };
}

/** The entries lie at the start of the buffer, and the three lists one after the other behind them. */
function tablesIn(buffer: ArrayBuffer): Tables {
  const random = createRandom(1);
  const [targets, firsts, seconds] = [0, 1, 2].map((list) => new Int32Array(buffer, listStart(list), STEPS));
  for (const list of [targets, firsts, seconds]) list.set(list.map(() => random() * ENTRIES));
  return { entries: new Float64Array(buffer, 0, ENTRIES), targets, firsts, seconds };
}

function listStart(list: number): number {
  return 8 * ENTRIES + 4 * STEPS * list;
}

/** The same loop, assembled by hand. Its one local is 4 · k. */
function assemble(): Assembled {
  const threeBytes = (value: number): number[] => [128 | (value & 127), 128 | ((value >> 7) & 127), value >> 14];
  const section = (id: number, bytes: number[]): number[] => [id, ...threeBytes(bytes.length), ...bytes];
  const address = (list: number): number[] => [0x20, 0, 0x28, 2, ...threeBytes(listStart(list)), 0x41, 3, 0x74];
  const entry = (list: number): number[] => [...address(list), 0x2b, 3, 0];
  const step = [...address(0), ...entry(0), ...entry(1), ...entry(2), 0xa2, 0xa1, 0x39, 3, 0];
  const goOn = [0x20, 0, 0x41, 4, 0x6a, 0x22, 0, 0x41, ...threeBytes(4 * STEPS), 0x48, 0x0d, 0];
  const body = [1, 1, 0x7f, 0x03, 0x40, ...step, ...goOn, 0x0b, 0x0b];
  const named = (name: string, kind: number): number[] => [name.length, ...Buffer.from(name), kind, 0];
  const bytes = [
    ...[0, 97, 115, 109, 1, 0, 0, 0],
    ...section(1, [1, 0x60, 0, 0]),
    ...section(3, [1, 0]),
    ...section(5, [1, 0, 1]),
    ...section(7, [2, ...named("run", 0), ...named("memory", 2)]),
    ...section(10, [1, ...threeBytes(body.length), ...body]),
  ];
  return new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.from(bytes))).exports;
}

function nanosecondsAStep(run: () => void): number {
  const started = performance.now();
  for (let call = 0; call < 100; call++) run();
  return (1e6 * (performance.now() - started)) / (100 * STEPS);
}

const assembled = assemble();
tablesIn(assembled.memory.buffer);
// Two sets of tables, as a method of a class would meet.
const sets = [0, 1].map(() => tablesIn(new ArrayBuffer(listStart(3))));
let turn = 0;
const WAYS: Record<string, () => void> = {
  "plain code": () => update(sets[turn++ & 1]),
  "a copy of its own": specialise(updateLoop, sets[0], STEPS),
  WebAssembly: assembled.run,
};
// The ways take turns, and each counts by its best timing: the first are of code that is not yet optimised.
const rounds = Array.from({ length: 1000 }, () => Object.values(WAYS).map(nanosecondsAStep));
for (const [way, name] of Object.keys(WAYS).entries()) {
  console.log(`${name}: ${Math.min(...rounds.map((round) => round[way])).toFixed(2)} ns a step`);
}
