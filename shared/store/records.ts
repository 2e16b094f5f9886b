import { createHash } from "node:crypto";
import type { Store } from "./store.ts";

// Working data is JSON, with a tag for each of the two things that JSON lacks. No user's text is ever a key in it.

/** Beforehand, which is several times faster than a replacer. It changes nothing in place. */
function tag(value: unknown): unknown {
  if (typeof value === "number") return Number.isFinite(value) ? value : { $number: String(value) };
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Float64Array) {
    return { $float64: Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString("base64") };
  }
  if (Array.isArray(value)) return value.every(Number.isFinite) ? value : value.map(tag);
  const fields = value as Record<string, unknown>;
  let copy: typeof fields | undefined;
  for (const key in fields) {
    const tagged = tag(fields[key]);
    if (tagged === fields[key]) continue;
    copy ??= { ...fields };
    copy[key] = tagged;
  }
  return copy ?? value;
}

/** In place, which is several times faster than a reviver. */
function untag(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) {
    for (let i = 0; i < value.length; i++) value[i] = untag(value[i]);
    return value;
  }
  const fields = value as Record<string, unknown>;
  if (typeof fields.$number === "string") return Number(fields.$number);
  if (typeof fields.$float64 === "string") {
    const numbers = new Float64Array(Buffer.byteLength(fields.$float64, "base64") / Float64Array.BYTES_PER_ELEMENT);
    Buffer.from(numbers.buffer).write(fields.$float64, "base64");
    return numbers;
  }
  for (const key in fields) fields[key] = untag(fields[key]);
  return fields;
}

export function encodeRecord(record: unknown): string {
  return JSON.stringify(tag(record));
}

export async function putRecord(store: Store, key: string, record: unknown): Promise<void> {
  if (store.inThread && key.startsWith(store.inThread.prefix)) store.inThread.records.set(key, record);
  else await store.put(key, encodeRecord(record));
}

export async function findRecord<T>(store: Store, key: string): Promise<T | undefined> {
  if (store.inThread && key.startsWith(store.inThread.prefix)) return store.inThread.records.get(key) as T | undefined;
  const bytes = await store.get(key);
  return bytes && (untag(JSON.parse(new TextDecoder().decode(bytes))) as T);
}

export async function getRecord<T>(store: Store, key: string): Promise<T> {
  const record = await findRecord<T>(store, key);
  if (record === undefined) throw new Error(`${key} is missing from the store`);
  return record;
}

/** A short name that is the same for equal records. */
export function recordDigest(record: unknown): string {
  return createHash("sha256").update(encodeRecord(record)).digest("hex").slice(0, 16);
}
