// What steers NoVa's effort. A poor value here costs time, and with it perhaps a verdict, but cannot make one wrong.
// The margins that proofs rest on are in margins.ts, or beside the proof.

/**
 * The first value of a field that will hold fractions, and is set before it is read. V8 lays out a field that starts
 * at 0 for small integers, and at the first fraction changes that layout and discards the code compiled for it.
 */
export const UNSET: number = 0.5;

/** What is kept between nominations. */
export const CACHES = {
  mostDeciders: 16, // Each holds a whole prepared network.
  mostStates: 400, // Each nomination is compared with all of them.
  mostAmbients: 32, // A station's model is costly to make, but temperatures may never repeat.
};

/** How the core is set up and weighed. Misses of every kind are counted in about bar. */
export const MODEL = {
  mostFailedChecks: 3, // So many suggest that the simplified model has left out a limit that binds.
  flowUnitsInAllLoads: 1000, // To miss one such part of all loads weighs one bar.
  diagramWeight: 20, // bar. A miss by a machine's whole diagram weighs about a station's lift.
  leastPressure: 0.05, // bar. Below it the root of a squared pressure is too steep to follow.
};

/** A derived bound must gain both, or propagation would creep around cycles for ever. */
export const PROPAGATION = {
  leastShare: 0.02, // Of its interval.
  leastGain: 1e-5, // In bar² or kg/s, for intervals that have all but closed.
};

/** Running the network as an earlier state did. */
export const ROUTINE = {
  mostTried: 16, // For one nomination. Most that fail do so at the zones' balance, which costs little.
  mostCases: 400, // The latest loads that routines have carried. Each nomination is compared with all of them.
  reliableMerit: 0.85, // A routine that serves so often is tried again before any distance is measured.
  leastMerit: 0.01, // So that one that has long failed is still tried on loads very near its own.
  leastSharedLinks: 30, // On a smaller core a search costs little more than passing its state to other threads.
  firstMerit: 0.05, // The share of nominations that a new routine is expected to carry.
  learning: 0.02, // So that about its last fifty runs count.
  leastShare: 0.01, // kg/s. A gate that carried nothing takes a change as if it had carried this.
  trickle: 0.01, // kg/s. What Newton's method may leave in a cycle that should be idle.
  machineStiffness: 1000, // Machines have a narrow range of flows, so any other way takes a change first.
  narrowStiffness: 1e-4, // A passive link takes whatever comes, until it meets a limit.
  mostTurns: 3, // Of fixed resistors. In a cycle one may turn to and fro for ever.
  mostExchanges: 6, // Each holds more gates at their limits.
  mostSteps: 16, // Newton's method needs about four, and each setting of the levels one more.
  rough: 0.1, // bar. Flows with a smaller misfit show whether any levels fit.
  roughFlow: 1, // In units of flow: how far such flows may still move.
  solved: 4e-6, // bar, over all chords. Its square leaves room below the next figure.
  mostError: 1e-10, // bar². A point that is offered before propagation breaks nothing by more than 1e-5 bar.
  clearance: 0.004, // bar kept from each upper limit, which the last Newton step may use up.
  mostOverlap: 2, // bar². Levels that miss by less may yet fit once the flows are exact.
  mostPasses: 10, // Zones in a cycle may lower each other for ever.
  mostRetunings: 3, // A new ratio moves the levels, and with them the other stations' duties.
  ratioChanges: [0.004, -0.004, 0.015, -0.015, 0.04, -0.04, 0.08, -0.08, 0.14, -0.14, 0.22, -0.22], // Tried in turn.
  inletStep: 0.92, // Where no ratio works, the inlet pressure falls to this share.
  leastInletShare: 0.6, // A flow that needs a still lower one is too small for the machines.
  ratioRoom: 0.01, // A new ratio goes this much further in, so that the next small move does not undo it.
};

/** One Levenberg-Marquardt descent. Its error is a sum of squared residuals, in bar². */
export const DESCENT = {
  converged: 1e-14, // An error far below the tolerances, so there is no more to gain.
  mostSteps: 150, // Ends a descent that progresses, but too slowly.
  firstDamping: 1e-3, // Small, because most starts are near a state.
  leastDamping: 1e-10, // Keeps the matrix regular where nothing fixes a pressure.
  flowDamping: 0.1, // Flows have farther to go than pressures, and are held back less.
  progress: 0.9, // The error must fall to this share, so that creeping does not count as progress.
  orderedReach: 1, // bar². Machines that cost this much more than another regime are not rated exactly.
  leeway: 3, // The step after a new best may multiply the error by this: the next often mends what it broke.
};

/** The search for a state by many descents. */
export const MULTISTART = {
  nearlyFeasible: 1e-8, // The square of the tolerance of an equation. Below it a state is worth checking.
  lateStarts: 12, // Earlier states in all. Those after the first few take turns with the tree.
  firstStarts: 2, // Of those, before propagation, which costs more than a descent.
  warmStarts: 4, // An infeasible nomination pays for all of them in vain.
  patience: 4, // Steps without progress. Another start is cheaper than more of them.
  softPatience: 10, // With soft switches the gas has far to move.
  softest: 0.001, // The first weight of a switch's pressures, at which they hardly hold the gas back.
  stiffening: 3, // Its growth a descent: little enough that each starts near its goal.
  mostIdleFlips: 20, // After so many forced switches without gain, a new start promises more.
};

/** Reworking one district of the best point. Each range is drawn from on a scale of logarithms. */
export const DISTRICT = {
  leastJunctions: 6, // About one station with its valves.
  mostJunctions: 360, // Beyond that a new start promises as much.
  softestRange: 30, // Its switches start up to this many times stiffer than those of a new start.
  stiffening: 6, // Faster than in a new start, since most of the point stays as it is.
  mostHardening: 300, // Of the flows. Spread thinly over many junctions, missing gas would otherwise cost next to nothing.
  idleShare: 0.25, // Of the number of switches. After so many districts without gain comes a new start.
};

/** The tree search. */
export const TREE = {
  mostTableauEntries: 5e7, // The tableau is dense, and this many entries take 400 MB.
  evenLinks: 400, // Here tree and multistart get equal time. The larger the core, the less a tree achieves.
  smallCore: 80, // Links. On a larger core a round of tightening costs so much more that the first phase grows too.
  mostLocalShare: 3, // The multistart gets at most so many times the time of the proofs.
  firstPhase: 30, // Most trees end within so many nodes, and cost less than a round of bound tightening.
  meshedFirstPhase: 500, // Among many cycles the tightening costs more and gains less.
  pivotsANode: 30, // What a node costs, so that a phase can take as long as the tightening before it.
  mostMeshBoundsWait: 20, // Nodes. Mesh bounds that refute nothing may still do so deeper down.
  mostDescentWait: 30, // Nodes. Descents get rarer as they fail, but only they can find a state.
  unsettledWait: 25, // Further nodes, since a descent from a point that does not suit the switches seldom succeeds.
};

/** Where the tree divides a case. */
export const BRANCHING = {
  leastMisfit: 1e-5, // bar. A point that breaks no law by more is left to the descent.
  regimePriority: 1000, // Regimes go before decisions, as one regime is common to many of those.
  decisionPriority: 100, // Decisions go before flows and pressures, as they are finitely many.
  leastActivity: 0.1, // Gives a chance to what has had no part in any conflict.
  decay: 0.98, // Of activity with each conflict, so that about the last fifty count.
  leastSwitchWidth: 0.01, // In units of flow. A switch's flow is then as good as known.
};

/** The linear relaxation. Coarse cuts come first, since finer ones would be overtaken. */
export const RELAXATION = {
  feasible: 2e-6, // bar. A row counts as kept within this, which is less than any new cut is broken by.
  firstExcess: 0.1, // bar by which a cut must be broken at the start of a solve.
  leastExcess: 1e-5, // bar by which it must be broken in the end: the least misfit that the tree divides.
  fineness: 0.01, // It must also be broken by this share of the worst misfit, which needs a division anyway.
  leastShare: 0.05, // And by this share of its own link's misfit, for the same reason.
  mostRounds: 30, // Of cuts in one solve. Each gains less than the one before.
  idleSolves: 15, // A cut unused for so long is dropped, since every pivot scans them all.
  pivotsBetweenResets: 3000, // Rounding builds up in the tableau.
};

/** Bound tightening, which asks the relaxation about each flow. */
export const TIGHTENING = {
  slice: 0.05, // The share of a flow's interval that a question aims at. A proof often takes off more.
  leastSlice: 1e-4, // kg/s. The tolerance of a balance, below which a gain tells nothing.
  mostSlices: 20, // So that one flow does not hold up the round.
  mostRounds: 10, // So that the tree gets its turn again.
  worthwhileGain: 0.1, // The mean share that the intervals must lose for the cuts to change much.
};

/** The search for a mesh's highest and lowest pressures. */
export const MESH_BOUNDS = {
  mostSteps: 40, // Junctions may be held and released in a circle.
  settled: 1e-6, // bar². A Newton step from a smaller misfit is worth checking.
  firstDrain: 1e-5, // kg/s. It aims well above the drain that the check wants, to outweigh its own error.
  leastGain: 1e-3, // bar². A smaller gain is not worth its many premises.
};

/** Proofs on the sketch of a district. */
export const SKETCH = {
  headStart: 1.5e6, // The tree's work before the first sketch, in pivots or Newton steps times links. Most trees need less.
  evenWork: 3e7, // After so much, sketches and multistart get equal time. The first district is the likeliest by far.
  leastSurvey: 40, // Descents: enough for two new starts.
  surveyShare: 0.25, // Of the number of switches, in further descents, to mend the districts that can be mended.
  idleLimit: 0.97, // A stop whose squared maximum has this share of its line's ends' hardly binds, and may be dropped.
  districtSizes: [50, 150, 400], // The most junctions of each try. The work grows with their square.
  leastGrowth: 1.5, // A district that is larger by less would fail as the one before it did.
  walkLength: 100, // Steps. Long enough to cross a mesh, and too short to get far beyond its few ways out.
  mostOpenCases: 6, // Both sides of so many divisions in a row seldom stay open unless the sketch has a solution.
  mostCases: 200, // So that other districts get their turn.
};

/** The narrowing of a sketch's bounds. Shares are those of a variable's interval. */
export const SQUEEZE = {
  samples: 6, // Flows at which a link is cut. The tangents between them miss far less than the secant opposite.
  mostCuts: 16, // Of one link.
  alikeSlopes: 0.1, // A cut whose slope differs from another's by a smaller share adds nothing.
  leastExcess: 1e-4, // bar. Nor does one that takes less off the bounds' box.
  leastWidth: 0.01, // In units. A variable is then as good as known.
  slice: 0.05, // A bound that the relaxation comes this near to is left alone.
  accuracy: 0.01, // The next round makes up for what a solve leaves.
  mostMiss: 0.01, // Of the solver's first misses. Its point then counts as one of the relaxation.
  mostSteps: 30, // The solver needs about nine.
  mostRounds: 20, // Rounds may go on gaining for ever.
  worthwhileGain: 0.03, // Below this mean share, dividing the case gains more than another round.
};

/** The narrowing of a station's box by interval arithmetic. */
export const NARROWING = {
  mostPasses: 8, // Passes may go on gaining a little for ever.
  worthwhileShrink: 0.95, // A pass that leaves more of the box's volume is the last.
  thoroughWidth: 0.1, // The thorough narrowing pays once every side of a box is within this share.
  thoroughSplits: 24, // Enough halvings to get from a whole range down to the finest split.
  ratioHalvings: 6, // They find the highest ratio to within 2 % of its lift.
  coarsestSplit: 0.1, // A wider share of the speeds is split, however vague the rest of the box is.
};

/** The search for a setting of a station's machines. */
export const OPERATING_POINT = {
  sweeps: 2, // Over one choice at a time. Newton's method does the rest.
  newtonSteps: 8, // Each differentiates every margin by every choice.
  scanPoints: 12, // A margin may have several peaks along one choice.
  goldenSteps: 24, // They narrow the best peak to about 1e-5 of its first bracket.
  mostRows: 40, // Each elimination may square their number.
  mostLimits: 12, // Only the tightest limits matter near a duty.
  fitReach: 1.15, // The fits are followed this far beyond the diagram's flows. Far out they turn round.
};

/** Which limits and switches a reason names. */
export const BLAME = {
  mostLimits: 3, // Beside the one that breaks, so that a reason stays one sentence.
  mostArcs: 4, // Switches, likewise.
  leastShare: 0.2, // Of the greatest blame. A limit with less is a bystander.
  inherited: 0.9, // The share that passes to a bound's premises, so that near causes come first.
  decisions: 0.4, // A group's decisions pass on nearly every conflict, and are seldom what a planner would change.
  otherRegime: 0.4, // A limit that only rules out another regime says less about what is wrong.
  outlet: 3, // But a district that needs more than its regulator may deliver is the heart of the matter.
};
