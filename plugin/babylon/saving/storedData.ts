import { CurvedError } from "../../core/curvedError.js";

/** What `JSON.stringify` keeps. */
export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

const ARRAYS = { Float64Array, Float32Array, Int32Array, Uint32Array, Int16Array, Uint16Array, Int8Array, Uint8Array };
const CHUNK = 0x8000;

/**
 * Plain data as JSON. What JSON lacks becomes `{ "$": kind, "v": contents }`: a typed array (by its class's name, as
 * little-endian base64), a Map, a Set, `undefined` in a list, a number that is not finite, and an object with a "$" of its own.
 */
export function toStored(value: unknown): Json {
  if (value === undefined) return { $: "undefined" };
  if (typeof value === "number" && !Number.isFinite(value)) return { $: "number", v: String(value) };
  if (value === null || typeof value !== "object") return value as Json;
  if (Array.isArray(value)) return Array.from(value, toStored);
  if (ArrayBuffer.isView(value)) return { $: (value as Uint8Array)[Symbol.toStringTag], v: toBase64(value) };
  if (value instanceof Map || value instanceof Set)
    return { $: value instanceof Map ? "Map" : "Set", v: toStored([...value]) };
  const entries = Object.entries(value).filter(([, part]) => part !== undefined);
  if (Object.hasOwn(value, "$")) return { $: "Object", v: toStored(entries) };
  return Object.fromEntries(entries.map(([key, part]) => [key, toStored(part)]));
}

/** @throws CurvedError for a kind that `toStored` does not write */
export function fromStored(stored: Json): unknown {
  if (stored === null || typeof stored !== "object") return stored;
  if (Array.isArray(stored)) return stored.map(fromStored);
  if (!Object.hasOwn(stored, "$"))
    return Object.fromEntries(Object.entries(stored).map(([key, part]) => [key, fromStored(part)]));
  const kind = String(stored.$);
  if (kind === "undefined") return undefined;
  if (kind === "number") return Number(stored.v);
  if (Object.hasOwn(ARRAYS, kind)) return new ARRAYS[kind as keyof typeof ARRAYS](fromBase64(String(stored.v)));
  const entries = fromStored(stored.v) as [string, unknown][];
  if (kind === "Map") return new Map(entries);
  if (kind === "Set") return new Set(entries);
  if (kind === "Object") return Object.fromEntries(entries);
  throw new CurvedError("invalid-file", `The recipe holds data of the unknown kind "${kind}". Save the scene again.`);
}

function toBase64({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
  const bytes = new Uint8Array(buffer, byteOffset, byteLength);
  let text = "";
  for (let at = 0; at < byteLength; at += CHUNK)
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + CHUNK));
  return btoa(text);
}

function fromBase64(base64: string): ArrayBuffer {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes.buffer;
}
