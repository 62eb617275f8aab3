/**
 * Unpacks one LZ4 block, which must fill `target` exactly. False if it is damaged or of another length.
 * A block is a series of: a token, bytes to copy as they are, and a distance back to bytes that repeat.
 */
export function unpackLz4Into(bytes: Uint8Array, target: Uint8Array): boolean {
  let at = 0;
  let to = 0;
  const lengthFrom = (nibble: number): number => {
    let length = nibble;
    if (nibble === 15)
      do length += bytes[at];
      while (bytes[at++] === 255);
    return length;
  };
  while (at < bytes.length) {
    const token = bytes[at++];
    const literals = lengthFrom(token >> 4);
    if (!(at + literals <= bytes.length && to + literals <= target.length)) return false;
    for (const end = at + literals; at < end;) target[to++] = bytes[at++];
    if (at === bytes.length) break;
    const distance = bytes[at] + 256 * bytes[at + 1];
    at += 2;
    const end = to + lengthFrom(token & 15) + 4;
    if (!(distance > 0 && distance <= to && end <= target.length)) return false;
    for (; to < end; to++) target[to] = target[to - distance];
  }
  return to === target.length;
}
