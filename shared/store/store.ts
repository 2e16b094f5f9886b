import type { Noticeboard } from "./noticeboard.ts";

/** Where a run keeps its bulk data: a folder or a bucket. Keys are paths with "/". */
export interface Store {
  /** Undefined if there is no such key. */
  get(key: string): Promise<Uint8Array | undefined>;
  /** Atomic: a reader sees all of the new value or none of it. */
  put(key: string, value: Uint8Array | string): Promise<void>;
  /** Records under this prefix are read only by the thread that made them, and are kept here as they are. */
  inThread?: { prefix: string; records: Map<string, unknown> };
  /** Present where several threads of one process work on the run. */
  noticeboard?: Noticeboard;
}
