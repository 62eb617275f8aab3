/** Finds the place of an id among ids that may be sparse or in any order. Of equal ids the last counts. */
export class IdIndex {
  /** An id that occurs more than once, if any does. */
  public readonly repeated: number | undefined;
  private readonly lowest: number;
  /** Where ids lie close together, the place of each from the lowest on, or -1. Otherwise the places, sorted by id. */
  private readonly places: Int32Array;
  private readonly dense: boolean;

  public constructor(private readonly ids: Float64Array) {
    let [lowest, highest] = [ids[0] ?? 0, ids[0] ?? 0];
    for (let i = 0; i < ids.length; i++) {
      if (ids[i] < lowest) lowest = ids[i];
      if (ids[i] > highest) highest = ids[i];
    }
    this.lowest = lowest;
    this.dense = highest - lowest <= 8 * ids.length;
    if (this.dense) {
      const places = (this.places = new Int32Array(highest - lowest + 1).fill(-1));
      for (let i = 0; i < ids.length; i++) {
        if (places[ids[i] - lowest] >= 0) this.repeated = ids[i];
        places[ids[i] - lowest] = i;
      }
    } else {
      const places = (this.places = new Int32Array(ids.length)
        .map((_, i) => i)
        .sort((a, b) => ids[a] - ids[b] || a - b));
      for (let i = 1; i < ids.length; i++) if (ids[places[i]] === ids[places[i - 1]]) this.repeated = ids[places[i]];
    }
  }

  /** -1 if the id is not there. */
  public placeOf(id: number): number {
    const { ids, places } = this;
    if (this.dense) return places[id - this.lowest] ?? -1;
    let low = 0;
    for (let high = places.length; high - low > 1;) {
      const middle = (low + high) >>> 1;
      if (ids[places[middle]] <= id) low = middle;
      else high = middle;
    }
    return ids[places[low]] === id ? places[low] : -1;
  }
}
