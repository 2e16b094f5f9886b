import { expect, test } from "vitest";
import { modesOf, Sharing } from "../../shared/proof/setting.ts";
import { simplexFor } from "../../shared/proof/simplex.ts";
import { Cell } from "../../shared/proof-check/cell.ts";
import { circuitFor } from "../../shared/proof-check/check-proof.ts";
import { valueAt } from "../../shared/proof-check/form.ts";
import { proverFor } from "../../shared/stages/trial/trial.ts";
import { localStudySource } from "../../shared/study/local-study.ts";
import { readStudy } from "../../shared/study/read-study.ts";
import { tableStudy } from "./table-study.ts";

test("two control valves share a town's load as its pipes would at one outlet pressure, whatever the state did", async () => {
  const folder = tableStudy({
    nodes: [
      "entry,entry,0,30,70",
      "far,junction,0,30,70",
      "west,junction,0,2,8",
      "east,junction,0,2,8",
      "town,exit,0,2,8",
    ],
    connections: [
      "westValve,control valve,entry,west,,,,0,",
      "eastValve,control valve,far,east,,,,0,",
      "main,pipe,entry,far,50,300,0.05,,",
      "short,pipe,west,town,2,300,0.05,,",
      "long,pipe,town,east,18,300,0.05,,",
    ],
    positions: ["entry,FAC,entry,entry,500,MW,no,", "town,FAC,exit,town,200,MW,no,"],
    classes: [{ name: "cold", temperature: [0, 10], points: {} }],
  });
  const { claim } = proverFor(await readStudy(localStudySource(folder), {}), 0);
  const { arcs } = claim.network;
  const modes = arcs.map(({ kind }) => (kind === "controlValve" ? "a" : "-")).join("");
  const [west, east] = ["westValve", "eastValve"].map((id) => arcs.findIndex((arc) => arc.id === id));
  const setting = { modes, flows: [[east, 3]], movesMW: [], sharing: "down", isRegulated: true };
  const { space } = Cell.whole(claim, { lowMW: [], highMW: [], rules: [] }, simplexFor);
  const { tree } = new Sharing(claim, circuitFor(claim.network, modesOf(modes)), setting).steer(space);
  for (const loadMW of [20, 200]) {
    const [near, far] = [west, east].map((arc) => valueAt(tree.flows[arc], [loadMW, loadMW]));
    // The drop is length · q², so a ninth of the length carries three times the flow.
    expect(near / far).toBeCloseTo(3, 2);
    for (const [, form] of tree.leftOver) expect(valueAt(form, [loadMW, loadMW])).toBeCloseTo(0, 10);
  }
});
