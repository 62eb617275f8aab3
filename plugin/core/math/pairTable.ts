/** A hash table from unordered pairs of 31-bit numbers, such as the two ends of an edge, to 31-bit numbers. */
export class PairTable {
  public size = 0;
  /** Low key + 1 (zero marks a free slot), high key, value. */
  private slots: Int32Array;
  private shift: number;

  public constructor(expected = 64) {
    const bits = Math.max(4, Math.ceil(Math.log2(2 * expected + 1)));
    this.slots = new Int32Array(3 << bits);
    this.shift = 32 - bits;
  }

  /** -1 if the pair has no value. */
  public get(a: number, b: number): number {
    const at = this.find(a < b ? a : b, a < b ? b : a);
    return this.slots[at] === 0 ? -1 : this.slots[at + 2];
  }

  public set(a: number, b: number, value: number): void {
    if (6 * this.size > this.slots.length) this.grow();
    const low = a < b ? a : b;
    const high = a < b ? b : a;
    const at = this.find(low, high);
    if (this.slots[at] === 0) this.size++;
    this.slots[at] = low + 1;
    this.slots[at + 1] = high;
    this.slots[at + 2] = value;
  }

  private find(low: number, high: number): number {
    const { slots } = this;
    let at = 3 * (Math.imul(Math.imul(low, 0x85ebca6b) ^ high, 0x9e3779b1) >>> this.shift);
    while (slots[at] !== 0 && (slots[at] !== low + 1 || slots[at + 1] !== high))
      at = at + 3 === slots.length ? 0 : at + 3;
    return at;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(4 * old.length);
    this.shift -= 2;
    this.size = 0;
    for (let at = 0; at < old.length; at += 3) if (old[at] !== 0) this.set(old[at] - 1, old[at + 1], old[at + 2]);
  }
}
