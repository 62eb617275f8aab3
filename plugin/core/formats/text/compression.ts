import { Gunzip, Unzlib } from "fflate";
import { CurvedError } from "../../curvedError.js";
import { checkLimit, limits } from "../../limits.js";

/** The part of `node:zlib` that is used. It is several times faster than any inflater in JavaScript. */
interface NativeZlib {
  inflateSync(bytes: Uint8Array, options: { maxOutputLength: number; chunkSize: number }): Uint8Array;
  gunzipSync(bytes: Uint8Array, options: { maxOutputLength: number; chunkSize: number }): Uint8Array;
}

function nativeZlib(): NativeZlib | undefined {
  const { process } = globalThis as { process?: { getBuiltinModule?(name: string): unknown } };
  return process?.getBuiltinModule?.("node:zlib") as NativeZlib | undefined;
}

/** Any file may grow to this size, however well it compresses. */
const HARMLESS_BYTES = 2 ** 26;

/** Refuses to unpack `packed` bytes to `unpacked` if that is too large, or so much larger that it can be no model. */
export function checkExpansion(packed: number, unpacked: number, fileName: string): void {
  checkLimit("fileBytes", unpacked, `Unpacked, the size of ${fileName} in bytes would be`);
  if (unpacked <= Math.max(HARMLESS_BYTES, limits.expansion * packed)) return;
  throw new CurvedError(
    "limit-exceeded",
    `${fileName} would grow over ${limits.expansion} times when unpacked, like a compression bomb. ` +
      "Save it uncompressed, or raise limits.expansion.",
  );
}

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** Unpacks a gzip file, of one member or several. The size in its trailer is a hint only: it may lie. */
export function gunzip(bytes: Uint8Array, fileName: string): Uint8Array {
  const most = Math.floor(Math.min(limits.fileBytes, Math.max(HARMLESS_BYTES, limits.expansion * bytes.length)));
  const damaged = (cause?: unknown): CurvedError =>
    new CurvedError("invalid-file", `${fileName} is a gzip file that is cut off or damaged. Fetch or pack it again.`, {
      cause,
    });
  if (bytes.length < 18) throw damaged();
  const hint = new DataView(bytes.buffer, bytes.byteOffset).getUint32(bytes.length - 4, true);
  const expected = hint <= most ? hint : 0;
  let result: Uint8Array | undefined;
  try {
    const native = nativeZlib();
    result = native
      ? native.gunzipSync(bytes, { maxOutputLength: Math.min(most, 2 ** 32), chunkSize: Math.max(expected + 1, 65536) })
      : unpackInSteps(new Gunzip(), bytes, new Uint8Array(expected), most);
    // fflate checks no trailer, so a file cut inside it would pass. With several members, it tells of the last alone.
    if (result && hint > result.length) throw new Error("wrong length");
  } catch (cause) {
    if ((cause as { code?: unknown }).code !== "ERR_BUFFER_TOO_LARGE") throw damaged(cause);
  }
  if (!result) checkExpansion(bytes.length, most + 1, fileName);
  return new Uint8Array(result!.buffer, result!.byteOffset, result!.length);
}

/** Unpacks a zlib stream that must fill `target` exactly. False if it is damaged or of another length. */
export function inflateInto(bytes: Uint8Array, target: Uint8Array): boolean {
  try {
    const native = nativeZlib();
    if (!native) return unpackInSteps(new Unzlib(), bytes, target, target.length)?.length === target.length;
    const room = target.length + 64;
    const result = native.inflateSync(bytes, { maxOutputLength: room, chunkSize: room });
    if (result.length !== target.length) return false;
    target.set(result);
    return true;
  } catch {
    return false;
  }
}

/** Feeds the stream a little at a time, so that it can be stopped once it gives more than `most` bytes. */
function unpackInSteps(
  stream: Gunzip | Unzlib,
  bytes: Uint8Array,
  target: Uint8Array,
  most: number,
): Uint8Array | undefined {
  const step = 16384;
  let length = 0;
  stream.ondata = (piece: Uint8Array): void => {
    const start = length;
    length += piece.length;
    if (length > most) return;
    if (length > target.length) {
      const larger = new Uint8Array(Math.min(most, Math.max(length, 2 * target.length)));
      larger.set(target);
      target = larger;
    }
    target.set(piece, start);
  };
  for (let at = 0; at < bytes.length && length <= most; at += step) {
    stream.push(bytes.subarray(at, at + step), at + step >= bytes.length);
  }
  return length > most ? undefined : target.subarray(0, length);
}
