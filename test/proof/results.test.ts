import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { formatResult } from "../../cli/commands/format-result.ts";
import { runInMemory } from "../stages/run-in-memory.ts";
import { editedStudy, readJson, STUDIES } from "../study-folder.ts";
import { GAS } from "./table-study.ts";

const withKeys = (keys) => (text) => JSON.stringify({ ...JSON.parse(text), ...keys });

test("a ring in tables, whose flows have no limits, is proved wherever it passes", async () => {
  const network = { nodes: "nodes.csv", connections: "connections.csv", gas: GAS };
  const study = editedStudy("ring", { "study.json": withKeys({ network }) });
  rmSync(join(study, "network.net"));
  const tables = {
    "nodes.csv": [
      "id,kind,height [m],pressure_min [bar],pressure_max [bar]",
      "entry,entry,0,40,70",
      "town,exit,0,40,70",
    ],
    "connections.csv": [
      "id,kind,from,to,length [km],diameter [mm],roughness [mm]",
      "north,pipe,entry,town,100,700,0.05",
      "south,pipe,town,entry,140,500,0.05",
    ],
  };
  for (const [name, lines] of Object.entries(tables)) writeFileSync(join(study, name), lines.join("\n"));
  const [{ beta, betaProved, search }] = (await runInMemory(study, { samples: 256 })).result.classes;
  expect(beta).toBeCloseTo(readJson(study, "expected.json").beta.cold[0], 2);
  expect({ betaProved, search }).toEqual({ betaProved: beta, search: "exact" });
});

test("nothing is proved under an operator's own checker, even where firmcap could prove it", async () => {
  const options = { samples: 64, alpha: 0.5 };
  expect((await runInMemory(join(STUDIES, "one-pipe"), options)).result.proved).toBe(true);
  const study = editedStudy("one-pipe", { "study.json": withKeys({ checker: { command: ["any"] } }) });
  const { result } = await runInMemory(study, options, { askChecker: async () => ({ verdict: "feasible" }) });
  expect(result).toMatchObject({ decision: "accept", proved: false });
  expect(result.classes[0]).toMatchObject({ beta: 1, betaProved: 0, search: "heuristic" });
});

test("the table names the commonest obstacle of each class that has one", async () => {
  const { result } = await runInMemory(join(STUDIES, "one-pipe"), { samples: 64 });
  expect(formatResult(result, "")).not.toContain("in the way of a proof");
  result.classes[0].obstacles = [{ limit: "the least flow of valve_7", scenarios: 3, nodes: [], arcs: ["valve_7"] }];
  expect(formatResult(result, "")).toMatch(/in the way of a proof\n.* the least flow of valve_7\n/);
});
