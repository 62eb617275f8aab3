type NumberArray = Float64Array | Float32Array | Uint32Array | Int32Array | Uint16Array | Uint8Array;

/** A typed array that is filled without knowing its final length. Read `data` again after anything that adds to it. */
export class GrowingArray<T extends NumberArray> {
  public data: T;
  public length = 0;
  /** That of `data`. Asking arrays of six kinds for theirs is slow. */
  private capacity: number;

  public constructor(
    private readonly kind: new (length: number) => T,
    capacity = 256,
  ) {
    this.data = new kind(capacity);
    this.capacity = this.data.length;
  }

  /** Adds `count` places at the end and returns the first of them. */
  public extend(count: number): number {
    const start = this.length;
    this.length += count;
    if (this.length > this.capacity) this.grow();
    return start;
  }

  public push(value: number): void {
    const at = this.extend(1);
    this.data[at] = value;
  }

  public push3(a: number, b: number, c: number): void {
    const at = this.extend(3);
    this.data[at] = a;
    this.data[at + 1] = b;
    this.data[at + 2] = c;
  }

  /** The contents, in an array of their own length. Add nothing afterwards. */
  public finish(): T {
    return this.length === this.capacity ? this.data : (this.data.slice(0, this.length) as T);
  }

  private grow(): void {
    this.capacity = Math.max(this.length, 2 * this.capacity);
    const larger = new this.kind(this.capacity);
    larger.set(this.data);
    this.data = larger;
  }
}
