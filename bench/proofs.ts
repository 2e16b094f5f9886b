// How much is proved and what that costs, and how near the largest proved booking comes to the smallest refuted one.
// usage: node bench/proofs.ts [gaps] [meshed] [seeds] [sizes]; all four by default. The first two need `npm run build`.

import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { factorLoads } from "../shared/loads/sampler.ts";
import { createNova } from "../shared/nova/nova.ts";
import { finish } from "../shared/proof/dividing.ts";
import { isCovered } from "../shared/proof/prover.ts";
import type { Result } from "../shared/result/result.ts";
import { sharedProverFor } from "../shared/stages/groundwork.ts";
import { adversaryFor, proverFor, samplerFor } from "../shared/stages/trial/trial.ts";
import { localStudySource } from "../shared/study/local-study.ts";
import { readStudy } from "../shared/study/read-study.ts";
import type { Study } from "../shared/study/study.ts";
import { measureCommand } from "./measure.ts";
import { referencePath } from "./reference.ts";

const PROJECT = join(import.meta.dirname, "..");
/** Sizes lie between these factors on the study's own, and are found to a step of 2 %. */
const [SMALLEST, LARGEST, HALVINGS] = [0.25, 4, 7];
/** What a proof of one size may spend. */
const CELLS = 600;
const [SEEDS, SAMPLES] = [24, 256];

function compare(study: string, ...flags: string[]): void {
  const out = mkdtempSync(join(tmpdir(), "firmcap-bench-"));
  const [proving, searching] = ["--prove", "--no-prove"].map((flag) =>
    measureCommand(PROJECT, ["verify", study, flag, "--workers", "1", "--out", out, "--json", ...flags]),
  );
  rmSync(out, { recursive: true });
  const { classes }: Result = JSON.parse(proving.stdout);
  const gaps = classes.map(({ beta = 0, betaProved = 0 }) => (beta - betaProved).toFixed(4));
  const times = [proving, searching].map(({ cpuSeconds }) => cpuSeconds.toFixed(1));
  const ratio = (proving.cpuSeconds / searching.cpuSeconds).toFixed(2);
  console.log(
    `${[basename(study), ...flags].join(" ")}: gaps ${gaps.join(", ")}; ${times[0]} s with proofs, ${times[1]} s without, ratio ${ratio}`,
  );
}

/** The proof that all classes share, for one sample after another. */
async function varySeeds(folder: string): Promise<void> {
  const given = await readStudy(localStudySource(folder), { samples: SAMPLES });
  for (let seed = 1; seed <= SEEDS; seed++) {
    const study = { ...given, options: { ...given.options, seed } };
    const pilotsMW: Float64Array[][] = [];
    for (const [index, { loads }] of study.classes.entries()) {
      const [draw, adversary] = [samplerFor(study, index, factorLoads(loads)), await adversaryFor(study, index)];
      const adjusted = (_: unknown, scenario: number): Float64Array => {
        const drawnMW = new Float64Array(loads.points.length);
        draw(scenario, drawnMW);
        return adversary.adjust(drawnMW).loadsMW;
      };
      pilotsMW.push(Array.from({ length: SAMPLES }, adjusted));
    }
    const before = process.cpuUsage();
    const groundwork = sharedProverFor(study, [...study.classes.keys()]).prepare(pilotsMW, pilotsMW.flat().length);
    const seconds = process.cpuUsage(before).user / 1e6;
    const least =
      Math.min(...pilotsMW.map((pilot) => pilot.filter((own) => isCovered(groundwork, own)).length)) / SAMPLES;
    console.log(
      `seed ${seed}: least share ${least.toFixed(3)}, ${groundwork.effort.cells} cells, ${seconds.toFixed(1)} s`,
    );
  }
}

/** The first scenario of the first class, with its loads and all positions scaled. */
async function examineAt(given: Study, size: number): Promise<"proved" | "refuted" | "open"> {
  const [first] = given.classes;
  const positions = first.positions.map((own) => ({ ...own, minMW: size * own.minMW, maxMW: size * own.maxMW }));
  const study = { ...given, classes: [{ ...first, positions }] };
  const drawnMW = new Float64Array(first.loads.points.length);
  samplerFor(study, 0, factorLoads(first.loads))(0, drawnMW);
  const [adversary, nova] = [await adversaryFor(study, 0), await createNova(study.network)];
  const { loadsMW } = adversary.adjust(drawnMW.map((load) => size * load));
  const exchange = adversary.propose(loadsMW, 0, []);
  for (let turn = exchange.next(); !turn.done; ) {
    const { verdict } = nova.decide(turn.value.nomination, study.options.timeLimit);
    if (verdict === "infeasible") return "refuted";
    turn = exchange.next(verdict);
  }
  const effort = { cells: 0, probes: 0, nominations: 0 };
  const proving = proverFor(study, 0).prove(loadsMW, { settings: [], cellsEach: CELLS, effort });
  const finding = finish(proving);
  return finding.proved ? "proved" : finding.refuted ? "refuted" : "open";
}

async function findSizes(folder: string): Promise<void> {
  const study = await readStudy(localStudySource(folder), {});
  const known = new Map<number, string>();
  for (const isBelow of [(outcome: string) => outcome === "proved", (outcome: string) => outcome !== "refuted"]) {
    for (let [low, high, left] = [SMALLEST, LARGEST, HALVINGS]; left > 0; left--) {
      const size = Math.sqrt(low * high);
      const outcome = known.get(size) ?? (await examineAt(study, size));
      known.set(size, outcome);
      [low, high] = isBelow(outcome) ? [size, high] : [low, size];
    }
  }
  const sizesOf = (wanted: string): number[] => [...known.keys()].filter((size) => known.get(size) === wanted);
  const [proved, refuted] = [Math.max(0, ...sizesOf("proved")), Math.min(...sizesOf("refuted"))];
  console.log(
    `${basename(folder)}: proved at ${proved.toFixed(3)}, refuted at ${refuted.toFixed(3)}, ratio ${(proved / refuted).toFixed(2)}`,
  );
}

const parts = process.argv.length > 2 ? process.argv.slice(2) : ["gaps", "meshed", "seeds", "sizes"];
if (parts.includes("gaps")) {
  for (const name of readdirSync(referencePath("studies")))
    if (name !== "meshed") compare(referencePath("studies", name));
  compare(join(PROJECT, "examples/regional"));
}
if (parts.includes("meshed")) compare(referencePath("studies/meshed"), "--samples", "128");
if (parts.includes("seeds")) await varySeeds(referencePath("studies/meshed"));
if (parts.includes("sizes")) {
  for (const study of ["cases/search/gaslib-40-edge", "studies/meshed"]) await findSizes(referencePath(study));
}
