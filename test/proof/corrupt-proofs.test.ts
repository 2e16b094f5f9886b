import { beforeAll, expect, test } from "vitest";
import { Prover } from "../../shared/proof/prover.ts";
import { simplexFor } from "../../shared/proof/simplex.ts";
import { bookingClaim } from "../../shared/proof-check/booking-claim.ts";
import { checkProof, circuitFor } from "../../shared/proof-check/check-proof.ts";
import { constantForm } from "../../shared/proof-check/form.ts";
import { seededRandom } from "../nova/random-machine.ts";
import { BookingWalk } from "../random/booking-walk.ts";
import { boosted } from "../random/boosted.ts";
import { drawsFrom, plant } from "../random/break-proofs.ts";
import { AMBIENT_CELSIUS, randomNetwork } from "../random/random-network.ts";
import { randomPositions } from "../random/random-positions.ts";
import { randomTightening } from "../random/tightening.ts";

const proved = [];

beforeAll(() => {
  for (let seed = 0; seed < 300; seed++) {
    const random = seededRandom(seed);
    const network = randomNetwork(random);
    const drawn = { network, ...randomPositions(random, network) };
    const isBoosted = seed % 3 === 0;
    const given = isBoosted ? boosted(random, drawn) : drawn;
    const walk = new BookingWalk(given, given.network.nodes.length, random);
    const loads = walk.scenario();
    const lowMW = walk.statisticalLoads(loads);
    const prover = new Prover({ ...given, ambientCelsius: AMBIENT_CELSIUS });
    const proving = prover.prove(lowMW);
    let turn = proving.next();
    while (!turn.done) turn = proving.next();
    const { proof } = turn.value;
    const domain = { lowMW, highMW: lowMW, rules: [] };
    if (proof) proved.push({ seed, random, given, isBoosted, walk, loads, claim: prover.claim, domain, proof });
  }
}, 120_000);

/** The proof with its first step changed for which `change` gives another, or undefined. */
function corrupted(step, change) {
  const own = change(step);
  if (own) return own;
  if (step.kind === "cut") {
    const [below, above] = [corrupted(step.below, change), corrupted(step.above, change)];
    return below ? { ...step, below } : above && { ...step, above };
  }
  for (const [k, part] of (step.cases ?? []).entries()) {
    const changed = corrupted(part, change);
    if (changed) return { ...step, cases: step.cases.with(k, changed) };
  }
}

const ofKind = (kind, change) => (step, claim) => step.kind === kind && change(step, claim);
const inPolicy = (change) =>
  ofKind("policy", ({ policy }, claim) => {
    const changes = change(policy, claim);
    return changes && { kind: "policy", policy: { ...policy, ...changes } };
  });
const inFirst = (list, change) =>
  inPolicy(
    (policy, claim) =>
      policy[list].length > 0 && {
        [list]: policy[list].with(0, { ...policy[list][0], ...change(policy[list][0], claim) }),
      },
  );
const shortened = (list) => inPolicy((policy) => policy[list].length > 0 && { [list]: policy[list].slice(1) });
const withMode = (kind, mode) =>
  inPolicy(({ modes }, { network }) => {
    const arc = network.arcs.findIndex((own) => own.kind === kind);
    return arc >= 0 && { modes: modes.with(arc, mode) };
  });

const NEVER_VALID = {
  "a cell that is called empty": ofKind("policy", () => ({ kind: "empty" })),
  "a step of no known kind": ofKind("policy", () => ({ kind: "obvious" })),
  "a missing case": ofKind("cases", (step) => ({ ...step, cases: step.cases.slice(1) })),
  "cases of no rule": ofKind("cases", (step) => ({ ...step, either: -1 })),
  "a cut with one side only": ofKind("cut", (step) => ({ ...step, above: undefined })),
  "a cut at no number": ofKind("cut", (step) => ({ ...step, at: Number.NaN })),
  "a cut that leaves a load out": ofKind("cut", (step) => ({ ...step, slopes: step.slopes.slice(1) })),
  "a closed pipe": withMode("pipe", "closed"),
  "an active valve": withMode("valve", "active"),
  "a station with no mode": withMode("station", undefined),
  "a closed element in a mesh": inPolicy(
    ({ modes }) => modes.includes("closed") && { joined: [modes.indexOf("closed")] },
  ),
  "a missing held flow": shortened("heldFlows"),
  "a held flow that is no number": inFirst("heldFlows", () => ({ constant: Number.NaN })),
  "a flow against an active element": inPolicy(({ modes, joined, heldFlows }, { network }) => {
    const place = circuitFor(network, modes, joined).held.findIndex((arc) => modes[arc] === "active");
    return place >= 0 && { heldFlows: heldFlows.with(place, constantForm(-0.001)) };
  }),
  "a missing move": shortened("moves"),
  "a move beyond its position": inFirst("moves", (_, { moves }) => constantForm(moves[0].maxMW + 0.001)),
  "a negative move": inFirst("moves", () => constantForm(-0.001)),
  "a missing mesh": shortened("meshes"),
  "a mesh with falling lines": inFirst("meshes", ({ slopes }) => ({ slopes: slopes.map((slope) => -slope) })),
  "a mesh whose flows lie elsewhere": inFirst("meshes", ({ flows }) => ({
    flows: flows.map(([, high]) => [high + 0.01, high + 0.02]),
  })),
  "a drop to no junction": inFirst("meshes", () => ({ pairs: [[0, 1000]] })),
  "a pressure that cannot be kept": inFirst("pressures", ({ max }) => ({ min: max + 0.001 })),
  "a pressure that is no number": inFirst("pressures", () => ({ max: Number.NaN })),
  "machines that run without a plan": shortened("stations"),
  "a configuration that the station lacks": inFirst("stations", () => ({ configuration: 99 })),
  "machines planned for other flows": inFirst("stations", ({ flow }) => ({ flow: [flow[1] + 0.01, flow[1] + 0.02] })),
  "machines that carry part of the flow": inFirst("stations", ({ stages }) => ({
    stages: stages.map((stage) => ({ ...stage, machines: stage.machines.map((share) => 0.99 * share) })),
  })),
  "stages that make part of the ratio": inFirst("stations", ({ stages }) => ({
    stages: stages.map((stage) => ({ ...stage, part: 0.99 * stage.part })),
  })),
};

test("the checker accepts the proofs as they are", () => {
  expect(proved.length).toBeGreaterThan(80);
  for (const { claim, domain, proof } of proved) expect(checkProof(claim, domain, proof, simplexFor)).toBeUndefined();
});

test.each(Object.entries(NEVER_VALID))("the checker refuses %s", (_, change) => {
  let tried = 0;
  for (const { seed, claim, domain, proof } of proved) {
    const own = corrupted(proof, (step) => change(step, claim));
    if (!own) continue;
    tried++;
    expect(checkProof(claim, domain, own, simplexFor), `seed ${seed}`).toBeDefined();
  }
  expect(tried).toBeGreaterThan(0);
});

test("a proof for several temperatures is refused if a drive has no power at one of them", () => {
  const DEAD_CELSIUS = AMBIENT_CELSIUS + 20;
  const fading = ({ drivePower, ...machine }) => {
    const atAmbient = [0, 1, 2].map((power) =>
      [0, 1, 2].reduce((sum, k) => sum + (drivePower[3 * k + power] ?? 0) * AMBIENT_CELSIUS ** k, 0),
    );
    const byDegree = atAmbient.map((factor) => -factor / (DEAD_CELSIUS - AMBIENT_CELSIUS));
    return { ...machine, drivePower: [...byDegree.map((factor) => -factor * DEAD_CELSIUS), ...byDegree, 0, 0, 0] };
  };
  const runsMachines = inPolicy(({ stations }) => stations.some(({ flow }) => flow[1] > 1) && {});
  const running = proved.filter(({ proof }) => corrupted(proof, runsMachines));
  expect(running.length).toBeGreaterThan(5);
  for (const { seed, given, domain, proof } of running) {
    const arcs = given.network.arcs.map((arc) =>
      arc.machinery ? { ...arc, machinery: { ...arc.machinery, machines: arc.machinery.machines.map(fading) } } : arc,
    );
    const flawAt = (...celsius) =>
      checkProof(
        bookingClaim({ ...given.network, arcs }, given.positions, given.statisticalNodes, celsius),
        domain,
        proof,
        simplexFor,
      );
    expect(flawAt(AMBIENT_CELSIUS, AMBIENT_CELSIUS - 10), `seed ${seed}`).toBeUndefined();
    expect(flawAt(AMBIENT_CELSIUS, DEAD_CELSIUS), `seed ${seed}`).toBeDefined();
    expect(flawAt(DEAD_CELSIUS, AMBIENT_CELSIUS), `seed ${seed}`).toBeDefined();
  }
});

// These are well formed, and some may even hold. But none can show a claim that NoVa has refuted.
const PLAUSIBLE = [
  (step) => step,
  ofKind("cut", (step) => ({ ...step, below: step.above, above: step.below })),
  ofKind("cut", (step) => ({ ...step, at: -1e9, below: { kind: "empty" } })),
  ofKind("cut", (step) => step.below),
  ofKind("cases", (step) => step.cases[0]),
  inPolicy(() => ({ pressures: [] })),
  inFirst("pressures", () => ({ min: -Infinity, max: Infinity })),
  inFirst("meshes", ({ flows }) => ({ flows: flows.map(() => [0, 0]) })),
];
const PRICERS = [
  simplexFor,
  ...[0, 1e6, -1e6, Number.NaN].map((price) => ({ rows }) => ({ prices: () => rows.map(() => price) })),
];

test("no proof holds once a limit is tightened until a nomination fails, whatever prices come with it", {
  timeout: 120_000,
}, async () => {
  let refuted = 0;
  for (const { seed, random, given, isBoosted, walk, loads, domain, proof } of proved) {
    const tighten = randomTightening(random, given, isBoosted && random.chance(0.7));
    const planted = await plant(tighten, walk, drawsFrom(walk, loads, 12), 5);
    if (!planted) continue;
    refuted++;
    const { network, positions, statisticalNodes } = planted.tightened;
    const claim = bookingClaim(network, positions, statisticalNodes, [AMBIENT_CELSIUS]);
    for (const own of PLAUSIBLE.map((change) => corrupted(proof, change)).filter(Boolean)) {
      for (const pricerFor of PRICERS) expect(checkProof(claim, domain, own, pricerFor), `seed ${seed}`).toBeDefined();
    }
  }
  expect(refuted).toBeGreaterThan(25);
});
