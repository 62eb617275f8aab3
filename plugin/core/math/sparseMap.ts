/** A linear map stored by rows, without its zeros. */
export interface SparseMap {
  inputs: number;
  /** Where each row starts in `columns` and `values`, and then where the last one ends. */
  offsets: Int32Array;
  columns: Int32Array;
  values: Float64Array;
}

export type SparseRow = Iterable<readonly [column: number, value: number]>;

export function sparseMap(inputs: number, outputs: number, rowAt: (row: number) => SparseRow): SparseMap {
  const offsets = new Int32Array(outputs + 1);
  const columns: number[] = [];
  const values: number[] = [];
  for (let row = 0; row < outputs; row++) {
    for (const [column, value] of rowAt(row)) {
      if (value === 0) continue;
      columns.push(column);
      values.push(value);
    }
    offsets[row + 1] = columns.length;
  }
  return { inputs, offsets, columns: Int32Array.from(columns), values: Float64Array.from(values) };
}

/** out = map × input, where each entry of both is `width` numbers. */
export function applyMap(
  { offsets, columns, values }: SparseMap,
  input: Float64Array,
  width: number,
  out: Float64Array,
): void {
  const rows = offsets.length - 1;
  if (width === 1) {
    for (let row = 0, e = 0; row < rows; row++) {
      let sum = 0;
      for (const end = offsets[row + 1]; e < end; e++) sum += values[e] * input[columns[e]];
      out[row] = sum;
    }
    return;
  }
  for (let row = 0; row < rows; row++) {
    const start = offsets[row];
    const end = offsets[row + 1];
    let c = 0;
    for (; c + 3 <= width; c += 3) {
      let x = 0;
      let y = 0;
      let z = 0;
      for (let e = start; e < end; e++) {
        const at = columns[e] * width + c;
        x += values[e] * input[at];
        y += values[e] * input[at + 1];
        z += values[e] * input[at + 2];
      }
      out[row * width + c] = x;
      out[row * width + c + 1] = y;
      out[row * width + c + 2] = z;
    }
    for (; c < width; c++) {
      let sum = 0;
      for (let e = start; e < end; e++) sum += values[e] * input[columns[e] * width + c];
      out[row * width + c] = sum;
    }
  }
}

/** The transposed map times `input`, whose entries are `width` numbers each. */
export function applyTransposedMap(map: SparseMap, input: Float64Array, width: number): Float64Array {
  const out = new Float64Array(map.inputs * width);
  for (let row = 0; row < map.offsets.length - 1; row++) {
    for (let e = map.offsets[row]; e < map.offsets[row + 1]; e++) {
      for (let c = 0; c < width; c++) out[map.columns[e] * width + c] += map.values[e] * input[row * width + c];
    }
  }
  return out;
}

/** `first` and then `second`, as one map. Entries smaller than `noise` are taken to be cancelled terms. */
export function composeMaps(first: SparseMap, second: SparseMap, noise: number): SparseMap {
  return sparseMap(first.inputs, second.offsets.length - 1, (row) => {
    const sums = new Map<number, number>();
    for (let e = second.offsets[row]; e < second.offsets[row + 1]; e++) {
      const middle = second.columns[e];
      for (let f = first.offsets[middle]; f < first.offsets[middle + 1]; f++) {
        sums.set(first.columns[f], (sums.get(first.columns[f]) ?? 0) + second.values[e] * first.values[f]);
      }
    }
    return [...sums].filter(([, value]) => Math.abs(value) > noise);
  });
}
