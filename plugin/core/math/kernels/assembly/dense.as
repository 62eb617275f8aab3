// The twin of ../denseWorkspace.ts, which documents the arguments. Places and strides count doubles.

// Adds a row of a tile to C, leaving out the columns past the edge.
@inline
function storeRow(c: usize, low: v128, high: v128, columns: i32, scale: v128, keep: bool): void {
  low = f64x2.mul(low, scale);
  high = f64x2.mul(high, scale);
  if (keep) {
    low = f64x2.add(low, v128.load(c));
    high = f64x2.add(high, v128.load(c, 16));
  }
  if (columns >= 4) {
    v128.store(c, low);
    v128.store(c, high, 16);
  } else {
    store<f64>(c, f64x2.extract_lane(low, 0));
    if (columns > 1) store<f64>(c, f64x2.extract_lane(low, 1), 8);
    if (columns > 2) store<f64>(c, f64x2.extract_lane(high, 0), 16);
  }
}

// C is made in tiles of 4 x 4, which stay in registers. A tile at the edge repeats the last row and reads up to three
// columns too far; neither is stored.
export function multiply(
  m: i32, n: i32, k: i32,
  a: usize, aRow: usize, aColumn: usize,
  b: usize, bRow: usize,
  c: usize, cRow: usize,
  factor: f64, keep: bool,
): void {
  a <<= 3; aRow <<= 3; aColumn <<= 3; b <<= 3; bRow <<= 3; c <<= 3; cRow <<= 3;
  for (let j = 0; j < n; j += 4) {
    for (let i = 0; i < m; i += 4) {
      const rows = m - i;
      const second = rows > 1 ? aRow : 0;
      const third = rows > 2 ? 2 * aRow : 0;
      const fourth = rows > 3 ? 3 * aRow : 0;
      let c00 = f64x2.splat(0), c01 = c00, c10 = c00, c11 = c00, c20 = c00, c21 = c00, c30 = c00, c31 = c00;
      let x = a + <usize>i * aRow;
      let y = b + (<usize>j << 3);
      for (let l = k; l > 0; l--) {
        const low = v128.load(y), high = v128.load(y, 16);
        let s = v128.load64_splat(x);
        c00 = f64x2.add(c00, f64x2.mul(s, low)); c01 = f64x2.add(c01, f64x2.mul(s, high));
        s = v128.load64_splat(x + second);
        c10 = f64x2.add(c10, f64x2.mul(s, low)); c11 = f64x2.add(c11, f64x2.mul(s, high));
        s = v128.load64_splat(x + third);
        c20 = f64x2.add(c20, f64x2.mul(s, low)); c21 = f64x2.add(c21, f64x2.mul(s, high));
        s = v128.load64_splat(x + fourth);
        c30 = f64x2.add(c30, f64x2.mul(s, low)); c31 = f64x2.add(c31, f64x2.mul(s, high));
        x += aColumn;
        y += bRow;
      }
      const to = c + <usize>i * cRow + (<usize>j << 3);
      const scale = f64x2.splat(factor);
      storeRow(to, c00, c01, n - j, scale, keep);
      if (rows > 1) storeRow(to + cRow, c10, c11, n - j, scale, keep);
      if (rows > 2) storeRow(to + 2 * cRow, c20, c21, n - j, scale, keep);
      if (rows > 3) storeRow(to + 3 * cRow, c30, c31, n - j, scale, keep);
    }
  }
}
