// NoVa on GasLib: the share of nominations decided, and the mean CPU time of one, with set-up and without file reading.
// usage: node bench/nova.ts [--against-scip] [--every K] [SET...]
// SET is a name of the first column; by default all of them run. --against-scip takes just the nominations that SCIP ran on.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { formatTable } from "../cli/terminal.ts";
import { readNetwork } from "../shared/gaslib/read-network.ts";
import { readNomination } from "../shared/gaslib/read-nomination.ts";
import type { InputFile } from "../shared/input/input-file.ts";
import { readLocalFile } from "../shared/input/read-local-file.ts";
import { createNova } from "../shared/nova/nova.ts";
import { nominationsPath, referencePath } from "./reference.ts";

/** SCIP ran on every `stride`-th nomination of the list `verdicts`, and took `meanSeconds` for one. */
interface ScipRun {
  verdicts: string;
  stride: number;
  meanSeconds: number;
}

interface BenchSet {
  size: string;
  machines: boolean;
  limitSeconds: number;
  scip?: ScipRun;
}

const SETS: BenchSet[] = [
  { size: "134", machines: false, limitSeconds: 10, scip: { verdicts: "verdicts.csv", stride: 1, meanSeconds: 0.06 } },
  {
    size: "582",
    machines: false,
    limitSeconds: 10,
    scip: { verdicts: "verdicts-ideal.csv", stride: 1, meanSeconds: 1.9 },
  },
  // verdicts-machines.csv mixes these 61 with others whose verdict follows from the run with ideal stations.
  {
    size: "582",
    machines: true,
    limitSeconds: 5,
    scip: { verdicts: "verdicts-ideal.csv", stride: 10, meanSeconds: 9.5 },
  },
  { size: "4197", machines: true, limitSeconds: 60 },
  ...["11", "24", "40", "135", "2607"].flatMap((size) =>
    [false, true].map((machines) => ({ size, machines, limitSeconds: 60 })),
  ),
];

const ignore = (): void => undefined;

function nameOf({ size, machines }: BenchSet): string {
  return machines ? `${size}-machines` : size;
}

function pathOf(size: string, extension: string): string {
  return referencePath("gaslib", `GasLib-${size}`, `GasLib-${size}.${extension}`);
}

function nominationFiles(size: string): string[] {
  if (existsSync(pathOf(size, "scn"))) return [pathOf(size, "scn")];
  return readdirSync(nominationsPath(size)).map((name) => nominationsPath(size, name));
}

function scipFiles(size: string, { verdicts, stride }: ScipRun): string[] {
  const [, ...rows] = readFileSync(referencePath("gaslib", `GasLib-${size}`, verdicts), "utf8")
    .trim()
    .split("\n");
  return rows
    .filter((_, index) => index % stride === 0)
    .map((row) => nominationsPath(size, `${row.split(",")[0]}.scn`));
}

function cpuMilliseconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

async function measure(set: BenchSet, every: number, scip?: ScipRun): Promise<string[]> {
  const read = (extension: string): InputFile => readLocalFile(pathOf(set.size, extension));
  const cdf = existsSync(pathOf(set.size, "cdf")) ? read("cdf") : undefined;
  const network = readNetwork({ net: read("net"), cs: set.machines ? read("cs") : undefined, cdf }, ignore);
  const candidates = scip ? scipFiles(set.size, scip) : nominationFiles(set.size);
  const files = candidates.filter((_, index) => index % every === 0);
  const nominations = files.map((file) => readNomination(network, readLocalFile(file), ignore));
  const counts = { feasible: 0, infeasible: 0, unknown: 0 };
  let longest = 0;
  const start = cpuMilliseconds();
  const nova = await createNova(network);
  for (const nomination of nominations) {
    const before = performance.now();
    counts[nova.decide(nomination, set.limitSeconds).verdict]++;
    longest = Math.max(longest, performance.now() - before);
  }
  const mean = (cpuMilliseconds() - start) / files.length;
  return [
    nameOf(set),
    ...[files.length, counts.feasible, counts.infeasible, counts.unknown].map(String),
    `${(100 - (100 * counts.unknown) / files.length).toFixed(2)} %`,
    `${mean < 100 ? mean.toPrecision(3) : mean.toFixed(0)} ms`,
    scip && every === 1 ? `${Math.round((1000 * scip.meanSeconds) / mean)} ×` : "",
    `${longest.toFixed(0)} ms`,
    `${Math.round(process.resourceUsage().maxRSS / 1024)} MB`,
  ];
}

const { values, positionals } = parseArgs({
  options: { every: { type: "string", default: "1" }, "against-scip": { type: "boolean" } },
  allowPositionals: true,
});
const unknownName = positionals.find((name) => !SETS.some((set) => nameOf(set) === name));
if (unknownName) throw new Error(`there is no set ${unknownName}, only ${SETS.map(nameOf).join(", ")}`);
const rows = [
  [
    "GasLib",
    "nominations",
    "feasible",
    "infeasible",
    "unknown",
    "decided",
    "mean CPU",
    "against SCIP",
    "longest",
    "peak so far",
  ],
];
for (const set of SETS) {
  if (positionals.length > 0 && !positionals.includes(nameOf(set))) continue;
  if (!values["against-scip"]) rows.push(await measure(set, Number(values.every)));
  else if (set.scip) rows.push(await measure(set, Number(values.every), set.scip));
}
console.log(formatTable(rows));
