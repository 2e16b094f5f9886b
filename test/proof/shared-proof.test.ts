import { expect, test } from "vitest";
import { keys } from "../../shared/stages/keys.ts";
import { runBatch } from "../../shared/stages/run-batch.ts";
import { getRecord } from "../../shared/store/records.ts";
import { runInMemory } from "../stages/run-in-memory.ts";
import { tableStudy } from "./table-study.ts";

const SECTIONS = [...Array(32).keys()];
const LIMIT_MW = 1000;

/** A line of so many valves that its proofs count as dear. Only the flow limit of its last pipe can fail. */
function lineWith(means, positions = []) {
  return tableStudy({
    nodes: [
      "a0,entry,0,10,70",
      ...SECTIONS.flatMap((k) => [`b${k},junction,0,10,70`, `a${k + 1},junction,0,10,70`]),
      "town,exit,0,10,70",
    ],
    connections: [
      ...SECTIONS.flatMap((k) => [`valve${k},valve,a${k},b${k},,,,,`, `pipe${k},pipe,b${k},a${k + 1},1,900,0.05,,`]),
      `last,pipe,a${SECTIONS.length},town,1,900,0.05,0,${LIMIT_MW}`,
    ],
    positions: ["entry,FAC,entry,a0,5000,MW,no,", "town,FAC,exit,town,5000,MW,yes,", ...positions],
    classes: means.map((mean, k) => ({
      name: `class${k}`,
      temperature: [10 * k, 10 * k + 10],
      points: { town: { distribution: "normal", mean, sd: 50 } },
    })),
  });
}

/** Also lists the classes of each task that lays groundwork. */
async function verify(study) {
  const groups = [];
  const eachBatch = async (batch, context) => {
    const { source, classIndex } = (await getRecord(context.store, keys.plan(batch))).tasks[batch.task];
    if (source.kind === "groundwork") groups.push(source.classes ?? [classIndex]);
    return runBatch(batch, context);
  };
  return { groups, ...(await runInMemory(study, { samples: 128 }, { eachBatch })).result };
}

test("the classes with the same booking share one proof, and a class with another has its own", async () => {
  const { groups, classes } = await verify(lineWith([600, 400, 300], ["summer,FAC,exit,town,100,MW,no,20"]));
  expect(groups).toEqual([[0, 1], [2]]);
  expect(classes.map(({ betaProved }) => betaProved)).toEqual([1, 1, 1]);
});

test("a shared proof covers no failure of one class, and a class that it serves poorly tries its own", async () => {
  const { groups, classes } = await verify(lineWith([LIMIT_MW, 400, 300]));
  expect(groups).toEqual([[0, 1, 2], [0]]);
  // Half of a normal load lies above its mean.
  expect(classes[0].beta).toBeCloseTo(0.5, 1);
  expect(classes[0].betaProved).toBeLessThanOrEqual(classes[0].beta);
  expect(classes[0].betaProved).toBeGreaterThan(0.4);
  expect(classes.slice(1).map(({ betaProved }) => betaProved)).toEqual([1, 1]);
});
