// The twin of fairing/integrand.ts and fairing/integrandHessian.ts, which derive the formulas.
// The two lanes of every number here belong to two Gauss points. Places count doubles at the exports, bytes inside.

const N: usize = 27;
const UU: usize = 6, UV: usize = 9, VV: usize = 12, UUU: usize = 15, UUV: usize = 18, UVV: usize = 21, VVV: usize = 24;
const HIGHER: usize = UU;

// The first bytes of the memory hold the state of one pair of points.
const FRAME: usize = 0;
const NORMAL: usize = FRAME + 16 * 6;
const SECOND: usize = FRAME + 16 * 9;
const METRIC: usize = SECOND + 16 * 9;
const LAMBDA: usize = METRIC + 16 * 3;
const AREA: usize = LAMBDA + 16 * 2;
const SHAPE: usize = AREA + 16;
const PARAMETRIC: usize = SHAPE + 16;
const JET: usize = PARAMETRIC + 16;
const GRADIENT: usize = JET + 16 * N;
const SLOPES: usize = GRADIENT + 16 * N;
const MOTIONS: usize = SLOPES + 16 * 2 * N;
const MU: usize = MOTIONS + 16 * 6 * N;

@inline function get(array: usize, i: usize = 0): v128 { return v128.load(array + (i << 4)); }
@inline function put(array: usize, i: usize, value: v128): void { v128.store(array + (i << 4), value); }
@inline function bump(array: usize, i: usize, value: v128): void { put(array, i, add(get(array, i), value)); }
@inline function both(value: f64): v128 { return f64x2.splat(value); }
@inline function add(a: v128, b: v128): v128 { return f64x2.add(a, b); }
@inline function sub(a: v128, b: v128): v128 { return f64x2.sub(a, b); }
@inline function mul(a: v128, b: v128): v128 { return f64x2.mul(a, b); }
@inline function times(factor: f64, a: v128): v128 { return mul(both(factor), a); }
// a b + c d, and a b + c d + e f
@inline function sum2(a: v128, b: v128, c: v128, d: v128): v128 { return add(mul(a, b), mul(c, d)); }
@inline function sum3(a: v128, b: v128, c: v128, d: v128, e: v128, f: v128): v128 { return add(sum2(a, b, c, d), mul(e, f)); }
@inline function dot(a: usize, i: usize, b: usize, j: usize): v128 {
  return sum3(get(a, i), get(b, j), get(a, i + 1), get(b, j + 1), get(a, i + 2), get(b, j + 2));
}

@inline function loadDuals(i: usize, g11: v128, g12: v128, g22: v128): void {
  put(FRAME, i, sum2(g11, get(JET, i), g12, get(JET, 3 + i)));
  put(FRAME, 3 + i, sum2(g12, get(JET, i), g22, get(JET, 3 + i)));
}

@inline function loadSecond(i: usize): void {
  put(SECOND, i, dot(FRAME, 0, JET, UU + i));
  put(SECOND, i + 1, dot(FRAME, 3, JET, UU + i));
  put(SECOND, i + 2, dot(NORMAL, 0, JET, UU + i));
}

// Takes the points whose jets start at `z` and right after it.
function loadPoints(z: usize): void {
  for (let i: usize = 0; i < N; i++, z += 8) put(JET, i, v128.load64_lane(z + 8 * N, v128.load64_zero(z), 1));
  const nx = sub(mul(get(JET, 1), get(JET, 5)), mul(get(JET, 2), get(JET, 4)));
  const ny = sub(mul(get(JET, 2), get(JET, 3)), mul(get(JET, 0), get(JET, 5)));
  const nz = sub(mul(get(JET, 0), get(JET, 4)), mul(get(JET, 1), get(JET, 3)));
  const area = f64x2.sqrt(sum3(nx, nx, ny, ny, nz, nz));
  const inverse = f64x2.div(both(1), area), squared = mul(inverse, inverse);
  put(AREA, 0, area);
  put(NORMAL, 0, mul(nx, inverse)); put(NORMAL, 1, mul(ny, inverse)); put(NORMAL, 2, mul(nz, inverse));
  const g11 = mul(dot(JET, 3, JET, 3), squared);
  const g12 = f64x2.neg(mul(dot(JET, 0, JET, 3), squared));
  const g22 = mul(dot(JET, 0, JET, 0), squared);
  put(METRIC, 0, g11); put(METRIC, 1, g12); put(METRIC, 2, g22);
  loadDuals(0, g11, g12, g22); loadDuals(1, g11, g12, g22); loadDuals(2, g11, g12, g22);
  loadSecond(0); loadSecond(3); loadSecond(6);

  const b11 = get(SECOND, 2), b12 = get(SECOND, 5), b22 = get(SECOND, 8);
  const t0 = dot(NORMAL, 0, JET, UUU), t1 = dot(NORMAL, 0, JET, UUV);
  const t2 = dot(NORMAL, 0, JET, UVV), t3 = dot(NORMAL, 0, JET, VVV);
  const c0 = sub(t0, times(3, sum2(b11, get(SECOND, 0), b12, get(SECOND, 1))));
  const c1 = sub(t1, add(sum2(b12, get(SECOND, 0), b22, get(SECOND, 1)), times(2, sum2(b11, get(SECOND, 3), b12, get(SECOND, 4)))));
  const c2 = sub(t2, add(sum2(b11, get(SECOND, 6), b12, get(SECOND, 7)), times(2, sum2(b12, get(SECOND, 3), b22, get(SECOND, 4)))));
  const c3 = sub(t3, times(3, sum2(b12, get(SECOND, 6), b22, get(SECOND, 7))));
  const r1 = sum3(g11, c0, times(2, g12), c1, g22, c2);
  const r2 = sum3(g11, c1, times(2, g12), c2, g22, c3);
  const lambda1 = mul(times(0.5, area), sum2(g11, r1, g12, r2));
  const lambda2 = mul(times(0.5, area), sum2(g12, r1, g22, r2));
  put(LAMBDA, 0, lambda1); put(LAMBDA, 1, lambda2);
  put(SHAPE, 0, times(0.5, sum2(lambda1, r1, lambda2, r2)));

  let parametric = both(0);
  for (let i: usize = 0; i < 3; i++) {
    const first = sub(add(get(JET, UUU + i), get(JET, UVV + i)), mul(add(t0, t2), get(NORMAL, i)));
    const other = sub(add(get(JET, UUV + i), get(JET, VVV + i)), mul(add(t1, t3), get(NORMAL, i)));
    parametric = add(parametric, sum2(first, first, other, other));
  }
  put(PARAMETRIC, 0, parametric);
}

function slopeGradient(lambda1: v128, lambda2: v128, g: usize): void {
  const g11 = get(METRIC, 0), twice12 = times(2, get(METRIC, 1)), g22 = get(METRIC, 2);
  const t0 = mul(lambda1, g11), t1 = sum2(lambda1, twice12, lambda2, g11);
  const t2 = sum2(lambda1, g22, lambda2, twice12), t3 = mul(lambda2, g22);
  const thrice0 = times(3, t0), twice1 = times(2, t1), twice2 = times(2, t2), thrice3 = times(3, t3);
  const byB11 = sum3(thrice0, get(SECOND, 0), twice1, get(SECOND, 3), t2, get(SECOND, 6));
  const byB22 = sum3(t1, get(SECOND, 1), twice2, get(SECOND, 4), thrice3, get(SECOND, 7));
  const byB12 = add(
    sum3(thrice0, get(SECOND, 1), twice1, get(SECOND, 4), t2, get(SECOND, 7)),
    sum3(t1, get(SECOND, 0), twice2, get(SECOND, 3), thrice3, get(SECOND, 6)),
  );
  for (let i: usize = 0; i < 3; i++) {
    const n = get(NORMAL, i);
    const w1 = sum2(get(SECOND, 2), get(FRAME, i), get(SECOND, 5), get(FRAME, 3 + i));
    const w2 = sum2(get(SECOND, 5), get(FRAME, i), get(SECOND, 8), get(FRAME, 3 + i));
    put(g, UU + i, f64x2.neg(sum3(thrice0, w1, t1, w2, byB11, n)));
    put(g, UV + i, f64x2.neg(sum3(twice1, w1, twice2, w2, byB12, n)));
    put(g, VV + i, f64x2.neg(sum3(t2, w1, thrice3, w2, byB22, n)));
    put(g, UUU + i, mul(t0, n)); put(g, UUV + i, mul(t1, n)); put(g, UVV + i, mul(t2, n)); put(g, VVV + i, mul(t3, n));
  }
}

// The product of the gradient by one derivative with another derivative.
@inline function work(by: usize, along: usize): v128 { return dot(GRADIENT, by, JET, along); }

function shapeGradient(weight: v128): void {
  slopeGradient(mul(weight, get(LAMBDA, 0)), mul(weight, get(LAMBDA, 1)), GRADIENT);
  const one = both(1), two = both(2), three = both(3);
  const uv = work(UV, UV), uuv = work(UUV, UUV), uvv = work(UVV, UVV);
  const m11 = add(sum2(two, work(UU, UU), one, uv), sum3(three, work(UUU, UUU), two, uuv, one, uvv));
  const m22 = add(sum2(two, work(VV, VV), one, uv), sum3(three, work(VVV, VVV), two, uvv, one, uuv));
  const m12 = add(sum2(two, work(UU, UV), one, work(UV, VV)), sum3(three, work(UUU, UUV), two, work(UUV, UVV), one, work(UVV, VVV)));
  const m21 = add(sum2(two, work(VV, UV), one, work(UV, UU)), sum3(three, work(VVV, UVV), two, work(UVV, UUV), one, work(UUV, UUU)));
  // The tilts are the dual tangents' products with this vector.
  let x = both(0), y = x, z = x;
  for (let at = HIGHER; at < N; at += 3) {
    const force = dot(NORMAL, 0, GRADIENT, at), depth = f64x2.neg(dot(NORMAL, 0, JET, at));
    x = add(x, sum2(force, get(JET, at), depth, get(GRADIENT, at)));
    y = add(y, sum2(force, get(JET, at + 1), depth, get(GRADIENT, at + 1)));
    z = add(z, sum2(force, get(JET, at + 2), depth, get(GRADIENT, at + 2)));
  }
  const tilt1 = sum3(x, get(FRAME, 0), y, get(FRAME, 1), z, get(FRAME, 2));
  const tilt2 = sum3(x, get(FRAME, 3), y, get(FRAME, 4), z, get(FRAME, 5));
  const value = mul(weight, get(SHAPE));
  for (let i: usize = 0; i < 3; i++) {
    put(GRADIENT, i, sub(mul(sub(value, m11), get(FRAME, i)), sum2(m12, get(FRAME, 3 + i), tilt1, get(NORMAL, i))));
    put(GRADIENT, 3 + i, sub(mul(sub(value, m22), get(FRAME, 3 + i)), sum2(m21, get(FRAME, i), tilt2, get(NORMAL, i))));
  }
}

// A vector of the frame times the sum of a third derivative and the one that has two more by v.
@inline function alongSum(axis: usize, q: usize): v128 { return add(dot(FRAME, axis, JET, q), dot(FRAME, axis, JET, q + 6)); }

function addParametricGradient(weight: v128): void {
  const twice = times(2, weight);
  for (let q = UUU; q <= UUV; q += 3) {
    const height = mul(twice, alongSum(6, q)), alongU = alongSum(0, q), alongV = alongSum(3, q);
    for (let i: usize = 0; i < 3; i++) {
      const normal = mul(height, get(NORMAL, i));
      const tangential = sub(mul(twice, add(get(JET, q + i), get(JET, q + 6 + i))), normal);
      bump(GRADIENT, q + i, tangential); bump(GRADIENT, q + 6 + i, tangential);
      bump(GRADIENT, i, mul(alongU, normal)); bump(GRADIENT, 3 + i, mul(alongV, normal));
    }
  }
}

export function gradients(count: usize, jets: usize, weights: usize, factor: f64, forces: usize, sums: usize): void {
  let shape = both(0), parametric = shape;
  for (let point: usize = 0; point < count; point += 2) {
    const weight = v128.load((weights + point) << 3);
    loadPoints((jets + point * N) << 3);
    shape = add(shape, mul(weight, get(SHAPE)));
    parametric = add(parametric, mul(weight, get(PARAMETRIC)));
    shapeGradient(weight);
    addParametricGradient(times(factor, weight));
    for (let i: usize = 0, to = (forces + point * N) << 3; i < N; i++, to += 8) {
      v128.store64_lane(to, get(GRADIENT, i), 0);
      v128.store64_lane(to + 8 * N, get(GRADIENT, i), 1);
    }
  }
  store<f64>(sums << 3, f64x2.extract_lane(shape, 0) + f64x2.extract_lane(shape, 1));
  store<f64>(sums << 3, f64x2.extract_lane(parametric, 0) + f64x2.extract_lane(parametric, 1), 8);
}

function setHigherBlock(h: usize, weight: v128): void {
  const g11 = get(METRIC, 0), g12 = get(METRIC, 1), g22 = get(METRIC, 2);
  slopeGradient(both(1), both(0), SLOPES);
  slopeGradient(both(0), both(1), SLOPES + 16 * N);
  const factor = mul(times(0.5, weight), get(AREA));
  for (let row = HIGHER; row < N; row++) {
    const first = mul(factor, sum2(g11, get(SLOPES, row), g12, get(SLOPES, N + row)));
    const second = mul(factor, sum2(g12, get(SLOPES, row), g22, get(SLOPES, N + row)));
    for (let k = HIGHER; k < N; k++) put(h, row * N + k, sum2(first, get(SLOPES, k), second, get(SLOPES, N + k)));
  }
  const lambda1 = mul(weight, get(LAMBDA, 0)), lambda2 = mul(weight, get(LAMBDA, 1));
  const early = sum2(lambda1, times(2, g12), lambda2, g11), late = sum2(lambda1, g22, lambda2, times(2, g12));
  put(MU, 0, times(3, mul(lambda1, g11))); put(MU, 1, early); put(MU, 2, times(2, early));
  put(MU, 3, times(2, late)); put(MU, 4, late); put(MU, 5, times(3, mul(lambda2, g22)));
  for (let column: usize = 0; column < 9; column++) {
    const mu1 = get(MU, 2 * (column / 3)), mu2 = get(MU, 2 * (column / 3) + 1);
    const a1 = f64x2.neg(get(FRAME, column % 3)), a2 = f64x2.neg(get(FRAME, 3 + (column % 3)));
    for (let sigma: usize = 0; sigma < 9; sigma += 3) {
      const w = sigma == 0 ? mul(mu1, a1) : sigma == 3 ? sum2(mu1, a2, mu2, a1) : mul(mu2, a2);
      for (let i: usize = 0; i < 3; i++) {
        bump(h, (HIGHER + sigma + i) * N + HIGHER + column, mul(get(NORMAL, i), w));
        bump(h, (HIGHER + column) * N + HIGHER + sigma + i, mul(get(NORMAL, i), w));
      }
    }
  }
}

// Subtracts, from the first rows of one column, the motions times that column's higher rows.
@inline function subtractMotions(h: usize, column: usize): void {
  let s0 = both(0), s1 = s0, s2 = s0, s3 = s0, s4 = s0, s5 = s0;
  for (let k = HIGHER; k < N; k++) {
    const entry = get(h, k * N + column), motion = MOTIONS + (k << 4);
    s0 = sub(s0, mul(entry, get(motion, 0))); s1 = sub(s1, mul(entry, get(motion, N)));
    s2 = sub(s2, mul(entry, get(motion, 2 * N))); s3 = sub(s3, mul(entry, get(motion, 3 * N)));
    s4 = sub(s4, mul(entry, get(motion, 4 * N))); s5 = sub(s5, mul(entry, get(motion, 5 * N)));
  }
  bump(h, column, s0); bump(h, N + column, s1); bump(h, 2 * N + column, s2);
  bump(h, 3 * N + column, s3); bump(h, 4 * N + column, s4); bump(h, 5 * N + column, s5);
}

function setFirstRows(h: usize, weight: v128): void {
  shapeGradient(weight);
  for (let dual: usize = 0; dual <= 3; dual += 3) {
    const exchanged: usize = dual == 0 ? 3 : -3;
    for (let order = 1, at: usize = 0; order <= 3; order++) {
      for (let byV = 0; byV <= order; byV++, at += 3) {
        const own = <f64>(dual == 0 ? order - byV : byV);
        const zAlong = dot(FRAME, dual, JET, at), zNormal = dot(NORMAL, 0, JET, at);
        const gAlong = dot(FRAME, dual, GRADIENT, at), gNormal = dot(NORMAL, 0, GRADIENT, at);
        for (let j: usize = 0, k = at; j < 3; j++, k++) {
          const zTilted = sub(mul(get(NORMAL, j), zAlong), mul(get(FRAME, dual + j), zNormal));
          const gTilted = sub(mul(get(NORMAL, j), gAlong), mul(get(FRAME, dual + j), gNormal));
          const zStretched = times(own, get(JET, k)), gStretched = times(1 - own, get(GRADIENT, k));
          const zSheared = own > 0 ? times(own, get(JET, k + exchanged)) : both(0);
          const gSheared = own < order ? times(-1 - own, get(GRADIENT, k - exchanged)) : both(0);
          for (let i: usize = 0; i < 3; i++) {
            const stretch = get(FRAME, dual + i), shear = get(FRAME, 3 - dual + i), n = get(NORMAL, i);
            put(MOTIONS, (dual + i) * N + k, sum3(stretch, zStretched, shear, zSheared, n, zTilted));
            put(h, (dual + i) * N + k, sum3(stretch, gStretched, shear, gSheared, n, gTilted));
          }
        }
      }
    }
  }
  for (let column = HIGHER; column < N; column++) {
    subtractMotions(h, column);
    for (let row: usize = 0; row < HIGHER; row++) put(h, column * N + row, get(h, row * N + column));
  }
  for (let column: usize = 0; column < HIGHER; column++) subtractMotions(h, column);
}

function addParametric(h: usize, weight: v128): void {
  const twice = times(2, weight);
  for (let q = UUU; q <= UUV; q += 3) {
    const height = alongSum(6, q), kappa1 = alongSum(0, q), kappa2 = alongSum(3, q);
    for (let i: usize = 0; i < 3; i++) {
      const ni = get(NORMAL, i);
      for (let j: usize = 0; j < 3; j++) {
        const nj = get(NORMAL, j), at = (q + i) * N + q + j;
        const projection = mul(twice, sub(both(i == j ? 1 : 0), mul(ni, nj)));
        bump(h, at, projection); bump(h, at + 6, projection);
        bump(h, at + 6 * N, projection); bump(h, at + 6 * N + 6, projection);
        for (let a: usize = 0; a <= 3; a += 3) {
          const kappaA = a == 0 ? kappa1 : kappa2;
          const mixed = mul(mul(twice, ni), sum2(kappaA, nj, height, get(FRAME, a + j)));
          bump(h, (a + i) * N + q + j, mixed); bump(h, (a + i) * N + q + 6 + j, mixed);
          bump(h, (q + j) * N + a + i, mixed); bump(h, (q + 6 + j) * N + a + i, mixed);
          for (let b: usize = 0; b <= 3; b += 3) {
            const kappaB = b == 0 ? kappa1 : kappa2;
            const normal = mul(sub(mul(mul(height, height), get(METRIC, (a + b) / 3)), mul(kappaA, kappaB)), mul(ni, nj));
            const turning = mul(height, sum2(mul(kappaB, ni), get(FRAME, a + j), mul(kappaA, nj), get(FRAME, b + i)));
            bump(h, (a + i) * N + b + j, mul(twice, sub(normal, turning)));
          }
        }
      }
    }
  }
}

export function hessians(jets: usize, weights: usize, factor: f64, result: usize): void {
  const weight = v128.load(weights << 3);
  loadPoints(jets << 3);
  setHigherBlock(result << 3, weight);
  setFirstRows(result << 3, weight);
  addParametric(result << 3, times(factor, weight));
}
