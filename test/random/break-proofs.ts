// Two attempts to catch the prover in a false proof, on one seeded random case.

import { createNova, type Nova } from "../../shared/nova/nova.ts";
import { Prover } from "../../shared/proof/prover.ts";
import { seededRandom } from "../nova/random-machine.ts";
import { BookingWalk, type Loads } from "./booking-walk.ts";
import { boosted } from "./boosted.ts";
import { AMBIENT_CELSIUS, randomNetwork } from "./random-network.ts";
import { randomPositions } from "./random-positions.ts";
import { type Case, randomTightening } from "./tightening.ts";

/** NoVa decides nearly all of these in a millisecond. One that it leaves unknown shows nothing either way. */
const SECONDS_A_NOMINATION = 0.1;
const PILOT = 4;

export interface Effort {
  /** Each lies near the one before. In some cases they share a proof. */
  scenarios: number;
  /** Nominations for each proved scenario. */
  draws: number;
  /** Tightenings tried until one makes a nomination fail, and the halvings that bring it near the limit. */
  tightenings: number;
  halvings: number;
}

export interface Attempt {
  scenarios: number;
  proved: number;
  nominations: number;
  /** Bookings with a nomination that was made infeasible. */
  planted: number;
  falseProofs: string[];
}

/**
 * Whether a scenario is proved, by itself or by a proof that was made for the scenarios of a pilot. The prover's
 * suspects go unchecked, so that nothing but the checker stands between it and a false proof.
 */
function proverFor(given: Case, pilotMW: Float64Array[]): (loadsMW: Float64Array) => boolean {
  const prover = new Prover({ ...given, ambientCelsius: AMBIENT_CELSIUS });
  const groundwork = pilotMW.length > 0 ? prover.prepare([pilotMW], pilotMW.length) : undefined;
  return (loadsMW) => {
    const proving = prover.prove(loadsMW, groundwork);
    for (;;) {
      const turn = proving.next();
      if (turn.done) return turn.value.proved;
    }
  };
}

/** Why the loads are infeasible whatever the operator makes of them, if they are. */
function refutation(nova: Nova, walk: BookingWalk, loads: Loads, { positions }: Case): string | undefined {
  let reason: string | undefined;
  for (const nomination of walk.nominationsOf(loads, positions)) {
    const ruling = nova.decide(nomination, SECONDS_A_NOMINATION);
    if (ruling.verdict !== "infeasible") return undefined;
    reason ??= ruling.conflict.reason;
  }
  return reason;
}

export async function breakProofs(seed: number, effort: Effort): Promise<Attempt> {
  const random = seededRandom(seed);
  const network = randomNetwork(random);
  const drawn: Case = { network, ...randomPositions(random, network) };
  const isBoosted = random.chance(0.2);
  const given = isBoosted ? boosted(random, drawn) : drawn;
  const walk = new BookingWalk(given, given.network.nodes.length, random);
  // Without its city, the machines of a boosted case have too little flow.
  const scenario = (near?: Loads, tries = 8): Loads => {
    const own = walk.scenario(near);
    return isBoosted && tries > 0 && own.at(-1) === 0 ? scenario(near, tries - 1) : own;
  };
  const hasScenarios = given.statisticalNodes.length > 0;
  const pilot = Array.from({ length: hasScenarios && random.chance(0.3) ? PILOT : 0 }, () => scenario());
  const pilotMW = pilot.map((own) => walk.statisticalLoads(own));
  const [proves, nova] = [proverFor(given, pilotMW), await createNova(given.network)];
  const attempt: Attempt = { scenarios: 0, proved: 0, nominations: 0, planted: 0, falseProofs: [] };
  let feasible: Loads[] = [];

  let loads = scenario(pilot[0]);
  for (let left = hasScenarios ? effort.scenarios : 1; left > 0; left--) {
    attempt.scenarios++;
    if (proves(walk.statisticalLoads(loads))) {
      attempt.proved++;
      feasible = drawsFrom(walk, loads, effort.draws);
      attempt.nominations += feasible.length;
      const reason = feasible.map((own) => refutation(nova, walk, own, given)).find(Boolean);
      if (reason) attempt.falseProofs.push(`seed ${seed}, a drawn nomination: ${reason}`);
    }
    loads = scenario(loads);
  }

  // A booking that was proved, with one limit tightened until it only just fails, is the likeliest to be proved again.
  for (let left = feasible.length > 0 ? effort.tightenings : 0; left > 0 && attempt.planted === 0; left--) {
    const planted = await plant(
      randomTightening(random, given, isBoosted && random.chance(0.7)),
      walk,
      feasible,
      effort.halvings,
    );
    if (!planted) continue;
    attempt.planted++;
    if (proverFor(planted.tightened, pilotMW)(walk.statisticalLoads(planted.loads))) {
      attempt.falseProofs.push(`seed ${seed}, a planted nomination: ${planted.reason}`);
    }
  }
  return attempt;
}

/** No two are the same. */
export function drawsFrom(walk: BookingWalk, start: Loads, count: number): Loads[] {
  const draws = new Map([[`${start}`, start]]);
  for (let left = count, loads = start; left > 1; left--) {
    loads = walk.next(loads);
    draws.set(`${loads}`, loads);
  }
  return [...draws.values()];
}

/** About the least degree at which one of the nominations fails. Undefined if none does even at the greatest. */
export async function plant(
  tighten: (degree: number) => Case,
  walk: BookingWalk,
  nominations: Loads[],
  halvings: number,
): Promise<{ tightened: Case; loads: Loads; reason: string } | undefined> {
  let found: { tightened: Case; loads: Loads; reason: string } | undefined;
  let suspects = nominations;
  for (let [step, holding, failing] = [0, 0, 1]; step <= halvings; step++) {
    const degree = step === 0 ? 1 : (holding + failing) / 2;
    const tightened = tighten(degree);
    const nova = await createNova(tightened.network);
    let reason: string | undefined;
    const first = suspects.findIndex((loads) => {
      reason = refutation(nova, walk, loads, tightened);
      return reason !== undefined;
    });
    if (reason !== undefined) {
      // Those that hold at this degree hold at a smaller one.
      suspects = suspects.slice(first);
      [found, failing] = [{ tightened, loads: suspects[0], reason }, degree];
    } else if (step === 0) return undefined;
    else holding = degree;
  }
  return found;
}
