/** An array larger than this is copied in parts of this size, with a pause after each. */
const BYTES_BETWEEN_PAUSES = 2 ** 21;

/**
 * Posting a large input copies it in one long task. This copies its large arrays between other tasks instead, and
 * lists the copies, which can then be transferred. The input is not changed.
 */
export async function copyForWorker(
  input: unknown,
  signal?: AbortSignal,
): Promise<{ copy: unknown; transfer: ArrayBuffer[] }> {
  const copies = new Map<ArrayBufferView, ArrayBufferView<ArrayBuffer>>();
  const replaced = (value: unknown): unknown => {
    if (ArrayBuffer.isView(value)) {
      if (value.byteLength <= BYTES_BETWEEN_PAUSES) return value;
      const Kind = value.constructor as new (buffer: ArrayBuffer) => ArrayBufferView<ArrayBuffer>;
      if (!copies.has(value)) copies.set(value, new Kind(new ArrayBuffer(value.byteLength)));
      return copies.get(value);
    }
    if (Array.isArray(value)) return typeof value[0] === "number" ? value : value.map(replaced);
    if (value instanceof Map) return new Map([...value].map(([key, part]) => [key, replaced(part)]));
    if (value?.constructor !== Object) return value;
    return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, replaced(part)]));
  };
  const copy = replaced(input);
  for (const [from, to] of copies) {
    for (let at = 0; at < from.byteLength && !signal?.aborted; at += BYTES_BETWEEN_PAUSES) {
      const length = Math.min(BYTES_BETWEEN_PAUSES, from.byteLength - at);
      new Uint8Array(to.buffer).set(new Uint8Array(from.buffer, from.byteOffset + at, length), at);
      await nextTask();
    }
  }
  return { copy, transfer: [...copies.values()].map(({ buffer }) => buffer) };
}

/** A timer would wait a whole second in a hidden tab. */
function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resume) => {
    port1.onmessage = () => resume(port1.close());
    port2.postMessage(undefined);
  });
}
