/** Powers of ten beyond this are left to the engine's parser, so that no product below overflows or loses bits. */
const REACH = 250;

/** 10^e as the sum of two doubles, at 2 (e + REACH). Filled as needed; 0 means not yet. */
let powers: Float64Array | undefined;

function fillPower(table: Float64Array, exponent: number): void {
  const high = Number(`1e${exponent}`);
  // Scaled by 2^shift, both the true power and its nearest double are whole numbers of about 160 bits.
  const shift = Math.max(0, 160 - Math.round(Math.log2(high)));
  const ten = 10n ** BigInt(Math.abs(exponent));
  const scaled = exponent < 0 ? (1n << BigInt(shift)) / ten : ten << BigInt(shift);
  table[2 * (exponent + REACH)] = high;
  table[2 * (exponent + REACH) + 1] = Number(scaled - BigInt(high * 2 ** shift)) / 2 ** shift;
}

/** a b - product exactly, where product is a b rounded (Dekker, 1971). */
function productError(a: number, b: number, product: number): number {
  const aSplit = 134217729 * a;
  const bSplit = 134217729 * b;
  const aHigh = aSplit - (aSplit - a);
  const bHigh = bSplit - (bSplit - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/**
 * The double nearest to (head tailScale + tail) 10^exponent, where head and tail are whole numbers of at most 15 digits.
 * It works to about 100 bits, and gives NaN in the rare case that those do not settle the rounding.
 */
export function nearestDouble(head: number, tail: number, tailScale: number, exponent: number): number {
  if (head === 0) return 0;
  if (exponent < -REACH || exponent > REACH) return NaN;
  const table = (powers ??= new Float64Array(4 * REACH + 2));
  const at = 2 * (exponent + REACH);
  if (table[at] === 0) fillPower(table, exponent);
  if (tailScale === 1) {
    // Both operands are exact, so one operation rounds correctly (Clinger, 1990).
    if (exponent >= 0 && exponent <= 22) return head * table[at];
    if (exponent < 0 && exponent >= -22) {
      const mirror = 2 * (REACH - exponent);
      if (table[mirror] === 0) fillPower(table, -exponent);
      return head / table[mirror];
    }
  }
  const scaled = head * tailScale;
  const high = scaled + tail;
  const low = productError(head, tailScale, scaled) + (tail - (high - scaled));
  const product = high * table[at];
  const rest = productError(high, table[at], product) + (high * table[at + 1] + low * table[at]);
  const doubt = product * 2 ** -96;
  const value = product + (rest + doubt);
  return value === product + (rest - doubt) ? value : NaN;
}
