import { expect, it } from "vitest";
import { deriveArcRules } from "../../shared/nova/arc-rules.ts";
import { Fold } from "../../shared/nova/fold/fold.ts";
import { seededRandom } from "./random-machine.ts";
import { randomCase } from "./random-state.ts";

function figuresAfter(fold, nomination) {
  const conflict = fold.fold(nomination);
  const { low, high, lowLimit, highLimit, gaps } = fold.sets;
  return conflict ?? structuredClone({ supply: fold.supply, low, high, lowLimit, highLimit, gaps });
}

it("folding what changed gives the very figures or conflict of folding all", () => {
  const seen = { folded: 0, conflicts: 0 };
  for (let seed = 0; seed < 60; seed++) {
    const { network, nomination } = randomCase(seed, { mostNodes: seed % 4 === 0 ? 90 : 14 });
    const random = seededRandom(seed);
    const newFold = () => new Fold(network, deriveArcRules(network), [], true);
    const used = newFold();
    const loaded = [...nomination.supply.keys()].filter((node) => nomination.supply[node] !== 0);
    for (let turn = 0; turn < 12 && loaded.length > 0; turn++) {
      const supply = nomination.supply.slice();
      const moved = random.pick([0, 1e-3, 0.1, 30]);
      supply[random.pick(loaded)] += moved;
      supply[random.pick(loaded)] -= moved;
      const node = random.below(network.nodes.length);
      const min = random.pick([0, network.nodes[node].pressureMin + 0.1, 500]);
      const own = { ...nomination, supply, pressureBounds: turn % 3 === 0 ? [{ node, min, max: 999 }] : [] };
      const figures = figuresAfter(used, own);
      expect(figures, `seed ${seed}, turn ${turn}`).toEqual(figuresAfter(newFold(), own));
      seen["supply" in figures ? "folded" : "conflicts"]++;
    }
  }
  expect(Math.min(seen.folded, seen.conflicts)).toBeGreaterThan(100);
});
