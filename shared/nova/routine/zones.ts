import type { Forest } from "../../graph/forest.ts";
import { PASSIVE } from "../arc-rules.ts";
import { Chain } from "../core/chain.ts";
import type { Core } from "../core/core.ts";
import { Drag } from "../core/drag.ts";
import type { Link } from "../core/link.ts";
import { Switch } from "../core/switch.ts";

/** What the passive links of a core join, with the switches as they were chosen. Each zone has a spanning tree. */
export class Zones {
  count = 0;
  /** By junction: its zone, and 1 if it is the zone's root. */
  readonly of: Int32Array;
  readonly roots: Uint8Array;
  /** First the trees' links, parents before their children, then the chords, and last those that are not passive. */
  readonly links: Int32Array;
  firstChord = 0;
  firstHeld = 0;
  /** By place of a tree's link: the junction that it leads away from the root to. */
  readonly children: Int32Array;
  /** By link: a drag resistor's coefficient, and a fixed resistor's loss from `from` to `to`. */
  readonly drags: Float64Array;
  readonly losses: Float64Array;

  constructor({ junctions, links }: Core) {
    this.of = new Int32Array(junctions);
    this.roots = new Uint8Array(junctions);
    this.children = new Int32Array(junctions);
    this.links = new Int32Array(links.length);
    this.drags = new Float64Array(links.length);
    this.losses = new Float64Array(links.length);
  }

  copy(other: Zones): void {
    ({ count: this.count, firstChord: this.firstChord, firstHeld: this.firstHeld } = other);
    for (const name of ["of", "roots", "links", "children", "drags", "losses"] as const) this[name].set(other[name]);
  }
}

/** `forest` is over the core's links, and is grown anew. `byResistance` lists them, since a chord should have much. */
export function findZones(core: Core, forest: Forest, byResistance: number[]): Zones {
  const { links } = core;
  const zones = new Zones(core);
  forest.grow(byResistance.filter((index) => isPassive(links[index])));
  let place = 0;
  for (const junction of forest.order) {
    const parent = forest.parent[junction];
    zones.of[junction] = parent < 0 ? zones.count++ : zones.of[parent];
    zones.roots[junction] = Number(parent < 0);
    if (parent < 0) continue;
    zones.children[place] = junction;
    zones.links[place++] = forest.parentLink[junction];
  }
  zones.links.set(forest.chords.subarray(0, forest.chordCount), place);
  zones.firstChord = place;
  zones.firstHeld = place += forest.chordCount;
  links.forEach((link, index) => {
    if (!isPassive(link)) zones.links[place++] = index;
    else if (link instanceof Drag) zones.drags[index] = link.drag;
    else if (link instanceof Switch) zones.losses[index] = link.regimes[link.chosen].dropMin;
  });
  return zones;
}

/** Whether its flow and the pressure at one end fix that at the other. */
export function isPassive(link: Link): boolean {
  if (!(link instanceof Switch)) return link instanceof Chain;
  const { mode, dropMin, dropMax } = link.regimes[link.chosen];
  return mode === PASSIVE && dropMin === dropMax;
}
