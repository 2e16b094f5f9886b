// CPU time and peak memory of the built CLI beside those of an earlier release:
//   node bench/against-first.ts FOLDER [national] [meshed] [greece-free] [capacity] [--national-samples N]
// FOLDER holds that release, built. All rows run by default, which takes some minutes on two cores.

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import type { Result } from "../shared/result/result.ts";
import { ENDING_CHECKER, type Measurement, measureCommand } from "./measure.ts";
import { referencePath } from "./reference.ts";

/** A row of the table, for one release. */
interface Figure {
  work: string;
  value: number;
  unit: "s" | "MB";
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { "national-samples": { type: "string", default: "64" } },
});
const [earlier, ...picked] = positionals;
const nationalSamples = Number(values["national-samples"]);
const scratch = mkdtempSync(join(tmpdir(), "firmcap-bench-"));
const newFolder = (): string => mkdtempSync(join(scratch, "run-"));

function verify(project: string, study: string, samples: number): Measurement & { scenarios: number } {
  const run = measureCommand(project, ["verify", study, "--samples", `${samples}`, "--out", newFolder(), "--json"]);
  const { classes }: Result = JSON.parse(run.stdout);
  return { ...run, scenarios: classes.reduce((sum, { scenarios }) => sum + scenarios, 0) };
}

/** The study `national`, with the loads.json that this release fits in place of its history. */
function fittedNational(project: string): string {
  const folder = newFolder();
  const locate = (file: string): string => resolve(referencePath("national"), file);
  const { history, network, booking, ...rest } = JSON.parse(readFileSync(locate("study.json"), "utf8"));
  const form = ["--unit", history.unit, "--decimal-mark", history.decimalMark];
  const classes = [`--class-borders=${history.classBorders}`, "--no-day-types"];
  measureCommand(project, ["fit", locate(history.file), ...form, ...classes, "--out", join(folder, "loads.json")]);
  const files = Object.fromEntries(Object.entries<string>(network).map(([role, file]) => [role, locate(file)]));
  const study = { ...rest, network: files, booking: locate(booking), loads: "loads.json" };
  writeFileSync(join(folder, "study.json"), JSON.stringify(study));
  return folder;
}

/** Until the first nomination is ready to be checked, as the mean of three runs. */
function startUp(project: string, folder: string): number {
  const file = join(folder, "with-checker.json");
  const study = JSON.parse(readFileSync(join(folder, "study.json"), "utf8"));
  writeFileSync(file, JSON.stringify({ ...study, checker: ENDING_CHECKER }));
  const run = (): Measurement =>
    measureCommand(project, ["verify", file, "--samples", `${nationalSamples}`, "--out", newFolder()]);
  return [run(), run(), run()].reduce((sum, { cpuSeconds }) => sum + cpuSeconds, 0) / 3;
}

/** A further scenario's time is the slope between two runs. The longer one also pays for starting a second thread. */
function national(project: string): Figure[] {
  const study = fittedNational(project);
  const [short, long] = [1, nationalSamples].map((samples) => verify(project, study, samples));
  const each = (long.cpuSeconds - short.cpuSeconds) / (long.scenarios - short.scenarios);
  return [
    { work: `\`verify national\`, each further scenario up to ${long.scenarios}`, value: each, unit: "s" },
    { work: "the same, before the first scenario", value: startUp(project, study), unit: "s" },
    { work: `the same, a whole run of ${short.scenarios} scenarios`, value: short.cpuSeconds, unit: "s" },
    { work: "the same, peak memory", value: long.peakMB, unit: "MB" },
  ];
}

function verifyRow(study: string, samples: number): (project: string) => Figure[] {
  return (project) => {
    const { cpuSeconds } = verify(project, referencePath("studies", study), samples);
    return [{ work: `\`verify ${study} --samples ${samples}\``, value: cpuSeconds, unit: "s" }];
  };
}

/** Each release has the example of its own README. */
function capacity(project: string): Figure[] {
  const args = ["capacity", join(project, "examples/regional"), "--point", "Aldminster", "--json"];
  const { cpuSeconds } = measureCommand(project, args);
  return [{ work: "`capacity examples/regional --point Aldminster`", value: cpuSeconds, unit: "s" }];
}

const ROWS: Record<string, (project: string) => Figure[]> = {
  national,
  meshed: verifyRow("meshed", 256),
  "greece-free": verifyRow("greece-free", 4096),
  capacity,
};

/** A short row is run several times, with the releases in turn, and counts by its mean. */
const RUNS: Record<string, number> = { "greece-free": 7 };

function meanFigures(runs: Figure[][]): Figure[] {
  return runs[0].map((figure, i) => ({
    ...figure,
    value: runs.reduce((sum, run) => sum + run[i].value, 0) / runs.length,
  }));
}

function format({ value, unit }: Figure): string {
  return `${Number(value.toPrecision(3))} ${unit}`;
}

try {
  if (!earlier || !(nationalSamples > 1) || picked.some((name) => !Object.hasOwn(ROWS, name))) {
    throw new Error(`give the folder of a built release, and then any of ${Object.keys(ROWS).join(", ")}`);
  }
  console.log("| Work | First release | Now | Ratio |\n| --- | --- | --- | --- |");
  for (const name of picked.length > 0 ? picked : Object.keys(ROWS)) {
    const projects = [resolve(earlier), resolve(import.meta.dirname, "..")];
    const runs = Array.from({ length: RUNS[name] ?? 1 }, () => projects.map(ROWS[name]));
    const [before, now] = projects.map((_, release) => meanFigures(runs.map((run) => run[release])));
    for (const [i, figure] of now.entries()) {
      const ratio = (before[i].value / figure.value).toFixed(1);
      console.log(`| ${figure.work} | ${format(before[i])} | ${format(figure)} | ${ratio} |`);
    }
  }
} finally {
  rmSync(scratch, { recursive: true });
}
