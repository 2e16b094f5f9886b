// A descent usually finds a state before a faulty deduction could do harm. So here the tree runs alone, and each of its
// steps is held against a state that is known to be valid: where the premises hold, the conclusion must.

import { describe, expect, it } from "vitest";
import { signOf, variableOf } from "../../shared/nova/core/bounds.ts";
import { RegimeChooser } from "../../shared/nova/descent/regime-chooser.ts";
import { noEffort } from "../../shared/nova/effort.ts";
import { ConflictAnalysis } from "../../shared/nova/search/conflict-analysis.ts";
import { gapLogic, logicOf } from "../../shared/nova/search/logic.ts";
import { MeshBounds } from "../../shared/nova/search/mesh-bounds.ts";
import { Nogoods } from "../../shared/nova/search/nogoods.ts";
import { Propagation } from "../../shared/nova/search/propagation.ts";
import { TreeSearch } from "../../shared/nova/search/tree-search.ts";
import { loadedCore, valuesOf } from "./loaded-core.ts";
import { randomCase } from "./random-state.ts";

const SEEDS = Number(process.env.FIRMCAP_SEEDS ?? 40);
const STEPS = 150;

/** Returns how many bounds and cuts had premises that hold. */
function audit(core, values, guide) {
  const { bounds } = core;
  const slack = (bound, value) => signOf(bound) * (values[variableOf(bound)] - value);
  const holds = (entry) => slack(bounds.entryBound[entry], bounds.entryValue[entry]) >= 0;
  const allHold = (start, end) => bounds.premises.subarray(start, end).every(holds);
  const pendingHold = () => allHold(bounds.pendingStart, bounds.premiseCount);
  const nogoods = new Nogoods(bounds, core.reals, logicOf(core));
  const parts = { nogoods, propagation: new Propagation(core, nogoods), analysis: new ConflictAnalysis(core) };
  const tree = new TreeSearch(core, {
    ...parts,
    effort: noEffort(),
    local: { guide, descent: { chooser: new RegimeChooser(core) }, tryFrom: () => false },
  });
  const meshBounds = new MeshBounds(core);
  const faults = [];
  let tested = 0;
  const watch = (owner, method, check) => {
    const original = owner[method];
    owner[method] = function (...args) {
      if (!tree.hasAbandoned) check(...args);
      return original.apply(this, args);
    };
  };
  const conclude = (bound, value, what) => {
    if (!pendingHold()) return;
    tested++;
    if (slack(bound, value) < -1e-8) faults.push(`${what}: bound ${bound} at ${value}`);
  };
  watch(bounds, "derive", (bound, value) => conclude(bound, value, "derived"));
  watch(
    bounds,
    "assert",
    (bound, value) => bounds.levelStarts.at(-1) === bounds.size || conclude(bound, value, "asserted"),
  );
  watch(parts.analysis, "analyse", () => pendingHold() && faults.push("a conflict among true premises"));
  watch(tree.relaxation, "add", ({ from, to, flow }, byFrom, byTo, byFlow, most) => {
    if (!pendingHold()) return;
    tested++;
    if (byFrom * values[from] + byTo * values[to] + byFlow * values[flow] > most + 1e-9)
      faults.push(`a cut of link ${flow}`);
  });
  expect(nogoods.restart() && bounds.checkStart()).toBe(true);
  for (const gap of core.gaps) nogoods.add(gapLogic(gap));
  const steps = tree.explore(Infinity);
  // The tree asks for mesh bounds only on some networks, so here they follow its propagation on all.
  const propagate = parts.propagation.run.bind(parts.propagation);
  parts.propagation.run = () => propagate() && (tested % 3 > 0 || (meshBounds.propagate(guide) && propagate()));
  for (let step = 0; step < STEPS && !tree.hasAbandoned; step++) expect(steps.next().value).not.toBe("refuted");
  return { faults, tested };
}

describe("the tree search", () => {
  it.each([false, true])(
    "never deduces anything against a valid state, machines: %s",
    { timeout: 1000 * SEEDS },
    (machines) => {
      let total = 0;
      for (let seed = 0; seed < SEEDS; seed++) {
        const made = randomCase(seed, { machines, mostNodes: 25 });
        const core = loadedCore(made, seed % 3 > 0);
        const values = valuesOf(core, made);
        const guide = values.slice(0, core.reals).map((value) => (seed % 2 === 0 ? value : 0));
        const { faults, tested } = audit(core, values, guide);
        expect(faults, `seed ${seed}`).toEqual([]);
        total += tested;
      }
      expect(total).toBeGreaterThan(50 * SEEDS);
    },
  );
});
