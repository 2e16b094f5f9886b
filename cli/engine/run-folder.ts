import { mkdirSync, readFileSync, rmdirSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError } from "../../shared/input/input-error.ts";
import type { OutagesResult } from "../../shared/result/outages-result.ts";
import type { Result } from "../../shared/result/result.ts";
import { WORK_PREFIXES } from "../../shared/stages/keys.ts";
import type { Question } from "../../shared/stages/messages.ts";
import { RUN_FORMAT } from "../../shared/stages/run.ts";
import { recordDigest } from "../../shared/store/records.ts";
import type { Study } from "../../shared/study/study.ts";
import { VERSION } from "../../shared/version.ts";

/** The same for the same study, question and version, so that a run started again finds its own work and no other. */
export function runName(study: Study, question: Question): string {
  // The calendar is as large as the rest, and follows from the files, whose digests the study holds.
  return recordDigest([VERSION, RUN_FORMAT, question, { ...study, calendar: undefined }]);
}

export function makeOutputFolder(out: string): void {
  try {
    mkdirSync(out, { recursive: true });
  } catch (error) {
    throw new InputError(out, "", `cannot be the output folder (${(error as NodeJS.ErrnoException).code})`);
  }
}

/** The counterexamples that a result's file lists, if it is readable, by their paths in the output folder. */
function listedIn<Content>(
  out: string,
  name: string,
  folder: string,
  filesOf: (content: Content) => string[],
): string[] {
  try {
    return filesOf(JSON.parse(readFileSync(join(out, name), "utf8"))).map((file) => join(folder, basename(file)));
  } catch {
    return [];
  }
}

/** Those of the folder's result.json and outages.json. */
export function listedCounterexamples(out: string): string[] {
  return [
    ...listedIn<Result>(out, "result.json", "counterexamples", ({ classes, periods = [] }) =>
      [...classes, ...periods.flatMap((period) => period.classes)].flatMap(({ counterexamples }) =>
        counterexamples.map(({ file }) => file),
      ),
    ),
    ...listedIn<OutagesResult>(out, "outages.json", "outages", ({ outages }) =>
      outages.flatMap(({ counterexample }) => counterexample?.file ?? []),
    ),
  ];
}

function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder);
  } catch {
    // It is absent, or holds what is not this run's.
  }
}

/** Removes a finished run's working data, and the counterexamples of the result that it replaced. */
export function tidyOutputFolder(out: string, run: string, replacedCounterexamples: string[]): void {
  const current = new Set(listedCounterexamples(out));
  for (const name of replacedCounterexamples.filter((name) => name.endsWith(".scn") && !current.has(name))) {
    rmSync(join(out, name), { force: true });
  }
  for (const folder of ["counterexamples", "outages"]) removeIfEmpty(join(out, folder));
  for (const prefix of Object.values(WORK_PREFIXES)) {
    for (const name of [run, `${run}.json`]) rmSync(join(out, prefix, name), { recursive: true, force: true });
    removeIfEmpty(join(out, prefix));
    removeIfEmpty(join(out, dirname(prefix)));
  }
}
