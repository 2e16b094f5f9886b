export const MESH = {
  /** In kg/s. A line for smaller flows would be so flat that rounding could drive a flow round its loop. */
  leastFlow: 1e-3,
  /** In kg/s: a first guess where nothing else gives a scale. */
  usualFlow: 10,
  /** As a share of the mesh's steepest line, for the same reason. */
  leastSlope: 1e-10,
  /** Each round costs two linear programs an arc. */
  rounds: 7,
  newtonSteps: 30,
  /** Slopes that change by a smaller share no longer sharpen the bounds. */
  settled: 0.06,
  settledPoint: 0.01,
  /** With the nearest line, the error grows faster than a range around 0 does. A steeper one lets the range close. */
  steeper: 1.15,
  /** The share by which ranges are widened, which doubles each time. */
  firstWidening: 0.002,
  widenings: 8,
  narrowings: 3,
  /** In kg/s: room for the checker's own rounding. */
  padding: 1e-7,
} as const;

export const REGULATION = {
  /** As a share of the greatest resistance. It makes control valves with nothing between them share alike. */
  leastResistance: 1e-7,
  steps: 4,
} as const;

export const LEVELS = {
  /** Couplings in a ring may lower each other for ever. Chains of them settle in as many passes as they are long. */
  passes: 24,
  /** In bar, and well within the checker's. */
  slack: 1e-7,
  sharpenings: 40,
  chainsAtOnce: 4,
  /** In bar: a window this near to what the network can keep is held there by it. */
  pinned: 0.05,
  /**
   * The drop over a resistor in a mesh is known only as well as its pressure is. So a policy first promises to keep
   * that above the first of these shares of its upper limit, and then the next.
   */
  promisedShares: [0.4, 0.15, 0],
} as const;

export const WINDOW = {
  /** Halvings of the range of a station's inlet pressure. Several machines make each try far dearer. */
  steps: 4,
  stepsWithChoices: 2,
  /** A share of the diagram that is margin enough. */
  ample: 0.04,
  /** No window is sought beyond this pressure ratio. */
  ratioAStage: 2.5,
  /** As a share of a pressure: wide enough to see past a kink of the margin. */
  differenceStep: 0.002,
  /** How much a drop counts that does not pin a window, beside one that does. */
  unpinnedDrop: 0.1,
} as const;

/** A setting's tightness at a point says how many cuts its bounds will need there. About 1 is comfortable. */
export const TIGHTNESS = {
  /** As a share of a drop or of an ample margin: no room counts as this much. */
  least: 0.05,
  /** A setting that is no tighter ends the search for one. */
  ample: 2,
  /** What a unit of a setting's narrowness counts. */
  narrowness: 0.1,
  /** What each cut that only sharpened its bounds adds within a cell, and a setback among the flows in a loop. */
  cut: 0.5,
  loop: 3,
  /** A rival must be this much less tight to take over a cell, and this many times less to get a part of it. */
  takeOver: 1,
  carve: 2,
  /** A new setting may be this much tighter for each change back to the old, and the first for the plainest modes. */
  kept: 0.3,
  plain: 10,
  /** Any other change must gain this much. */
  gain: 0.01,
} as const;

/** Machines and active elements carry only some flows, so a setting with fewer of them serves more nominations. */
export const NARROWNESS = {
  station: 10,
  oneWayLoop: 4,
  /** A setting that is narrower by more gets only the far side of another's linear limit, and not the whole cell. */
  leeway: 0.5,
} as const;

/** What its cells have shown adds to a setting's tightness everywhere. */
export const BURDEN = {
  setback: 0.2,
  /** For one that an earlier cut did not bring below this share of its lack. */
  stall: 0.5,
  stalledShare: 0.95,
  /** For couplings that never settle. */
  ring: 1,
  /** What a proved cell takes off. */
  credit: 0.3,
  /** Each time that it has grown by this much, NoVa is asked for a better setting. */
  askAbove: 2,
} as const;

export const DIVISION = {
  /** Each cut adds a row to every linear program below it. */
  depth: 48,
  /** Settings tried on one cell before it is cut. */
  settingsACell: 3,
  /** Of those, the ones that only have more room. */
  rivalsACell: 2,
  /** Other modes that are tried for each element or group that NoVa has switched. */
  changesASwitch: 5,
  /** The same for a new setting, where one of a group's many decisions may spare machines. */
  changesInRevision: 20,
  neighbours: 14,
  /** Settings tried in place of one of NoVa's that fails at its own nomination. */
  mendings: 12,
  /** The settings from which a region's modes are copied. */
  donors: 3,
  /** A cut at a limit must leave the setting this share of the range, or such cuts could go on for ever. */
  leastCarried: 0.03,
  /** Cuts in a row for which no setting is found, before it gives up. */
  blindCuts: 3,
  /** After so many cuts that only sharpen bounds, and then at each few, it seeks a setting with pressure to spare. */
  handOverAfter: 6,
  handOverEvery: 3,
  /** The factor by which the flow of a station at the edge of its range is changed. */
  rebalancing: 1.15,
  /** Known settings tried on a nomination before NoVa is asked. */
  settingsRecalled: 24,
  /** Of those, the most that are worked out in full and fail, for each number of running stations. */
  settingsFailing: 3,
  /** A vertex is moved these shares of the way to the cell's centre: first just enough to use every position. */
  pulls: [1e-4, 0.03, 0.3],
  /** The same for the vertex of the most statistical load, near which the first setting is chosen. */
  heavyPull: 0.2,
  /** Opposite vertices that stand for a cell's shape. */
  outlinePairs: 8,
  /** The latest probes of a cell, which a new setting should carry too. */
  probesKept: 6,
  /** A cut takes this many times the lack off a cell, so that the rest holds although its bounds change. */
  carving: 1.3,
  /** Where the loose quantities account for a smaller share of the lack, its cause lies elsewhere. */
  leastExplained: 0.1,
  /** The loosest quantities, among which a cut is chosen. */
  cutCandidates: 24,
  /** A quantity with a smaller range, in kg/s or bar², is not halved. */
  narrowest: 1e-5,
  /** NoVa's time limit is the study's, but no proof is worth a longer wait. */
  novaSeconds: 10,
} as const;

export const BUDGET = {
  /** Work is counted in cells. On the same network, a probe and a nomination cost about this many. */
  probe: 0.3,
  nomination: 1,
  /** What the linear programs of one cell may take for each arc. */
  multiplications: 15_000,
  /** About what the search would cost. */
  cellsAScenario: 3,
  /** A domain costs much the same however many scenarios it serves, so a small sample may spend more on each. */
  smallSample: { cellsAScenario: 12, cells: 2000 },
  /** A domain's proof ends early if it has spent the first of these shares and finished less than the second. */
  review: { spent: 0.5, finished: 0.125 },
  /** In cells times arcs: a small network may always have a fraction of a second, and a large one never minutes. */
  leastWork: 40_000,
  mostWork: 3_000_000,
  /** Beyond this many loads, a cell's cost grows in step with them. */
  cheapLoads: 100,
  /** The first setting is revised switch by switch. A budget of fewer cells than this for each cannot be enough. */
  cellsASwitch: 0.5,
  /** In arcs times switches. From this size on, a proof costs as much as the search of hundreds of scenarios. */
  dearNetwork: 2000,
  /** There, all proofs of single scenarios together may cost so much for each scenario of the sample. */
  dearCellsAScenario: 0.25,
  /** For a single scenario, which keeps a stretch without a nomination short. */
  mostWorkEach: 60_000,
  leastCellsEach: 24,
  /** Where a proof is required, it is worth this many times more. */
  required: 4,
  /** A few minutes, which fit into one call of a Lambda. */
  mostRequiredWork: 6_000_000,
  /** Scenarios that are tried alone before a class gives up. */
  trials: 3,
  /** Where a domain holds more than this share of them, the few others always get their turn. */
  untriedShare: 0.95,
  settingsShared: 12,
} as const;

export const DOMAIN = {
  /** The scenarios of a class from which a domain takes its shape, the same where proofs are dear, and the most loads in them. */
  pilot: 512,
  dearPilot: 2048,
  pilotLoads: 100_000,
  /** It reaches beyond them by this share of their range, for the scenarios that are still to come. */
  beyond: 0.15,
  /** The sums over branches that it limits from the start, if that leaves them at most this share of their range. */
  sums: 16,
  worthwhileSum: 0.85,
  /** Sums that it limits once they make a bound weak, if that takes this share off a quantity's range. */
  narrowings: 40,
  narrowedAtOnce: 6,
  worthwhileNarrowing: 0.15,
  /** The same for strains, if that takes this share off what is lacking. */
  trims: 24,
  worthwhileTrim: 0.3,
  retreats: 48,
  attempts: 3,
  /** The shippers' worst answer differs among scenarios, and with it the best direction for a retreat. */
  answers: 4,
  /** Each retreat goes this share of the scenarios' range further than the last, so that they do not creep. */
  step: 0.01,
  /** A scenario that is left out costs about this many cells of its own. */
  cellsForOne: 2,
  /** Where proofs are dear it stays unproved, and a retreat seldom spares many cells. So it counts this many times. */
  dear: 6,
  /** Where a proof is required, a domain with less than the ample share is tried again, and gives way less readily. */
  cellsForRequired: 8,
  ampleShare: 0.99,
  /** Cells that are spent before even a retreat that loses nothing, since its row slows all later ones. */
  patience: 4,
  /** A retreat that is not forced must take at least this share off what is lacking. */
  leastRelief: 0.3,
  /** All such retreats together lose at most this share of any class's scenarios. */
  mostGivenUp: 0.4,
  /** A domain that holds a smaller share of them is not worth its proof. */
  leastShare: 0.2,
} as const;
