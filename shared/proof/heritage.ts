import type { Flaw } from "../proof-check/proof.ts";
import type { Cut } from "./choose-cut.ts";
import type { Halt } from "./dividing.ts";
import type { Operation, Start } from "./operation.ts";
import type { Probe } from "./probe.ts";
import type { Looseness } from "./setback.ts";

/** What a cell takes over from the one that it was cut from. */
export interface Heritage {
  operation?: Operation;
  /** The cuts since a setting was last found where one was sought. */
  blindCuts: number;
  start: Start;
  /** The cuts that served only to sharpen bounds, and the settings that were given up for needing too many. */
  tightenings: number;
  dropped: Operation[];
  probes: Probe[];
  depth: number;
  /** How many of the retreats its rows include. */
  retreats: number;
  flaw: Flaw;
  /** The setbacks of the cells that hold this one, the latest first. */
  setbacks: { operation: Operation; limit: string; lack: number | undefined; depth: number }[];
}

/** How to go on with a cell that one policy does not carry. */
export type Step =
  { kind: "cases"; either: number } | { kind: "cut"; cut: Cut; above?: Operation; hard?: Halt; loose?: Looseness[] };
