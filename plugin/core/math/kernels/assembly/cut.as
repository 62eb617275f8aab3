// Slices and isosurfaces of polynomial solids. It is `SimplexRefiner`, `CutRules` and `CutBuilder` for tetrahedra, and
// those classes explain it. Polynomials are evaluated at two points at a time. `kernelCut.ts` lays out the memory.

// Scratch, below address 1024: a quadratic's 16 coefficients, each edge's bends (x, y, z, value) and square, the cut
// piece's corners, and a Jacobian's rows.
const MODEL: usize = 0;
const BENDS: usize = 128;
const SQUARES: usize = 320;
const PIECE: usize = 384;
const ROWS: usize = 512;
// The caller's numbers: tolerance, noise, continuity, and a plane's normal.
const SETTINGS: usize = 768;
// The simplices that are being split.
const STACK: usize = 1024;

// A cell: simplex axes, flags, the degrees and terms of its geometry, those of its level; then the two remainders, its
// height above the plane, and its origin. A straight cell's terms are the rows of its Jacobian.
const CELL: usize = 96;
const CURVED = 1;
const INSIDE_OUT = 2;
// A site: x, y, z, value, r, s, t, point. A point: x, y, z, value, and the next point on the same marked edge.
const SITE: usize = 64;
const POINT: usize = 48;
// A simplex: four corners, six middles, its cell, and whether it has been judged.
const SIMPLEX: usize = 48;
// A slot of a hash table: two points, a value, the order of marking, and a length or place.
const SLOT: usize = 24;
const KEEP = -1;
const DROP = -2;

let sitesEnd: usize = 0;
let pointsEnd: usize = 0;
let nextSite: usize = 0;
let nextPoint: usize = 0;
let table: usize = 0;
let slotMask: u32 = 0;
let markCount = 0;
let round = 0;
let flat = false;
export let forecast: f64 = 0;
export let vertexCount = 0;
export let indexCount = 0;

@inline function f(at: usize, i: i32): f64 { return load<f64>(at + (<usize>i << 3)); }
@inline function setF(at: usize, i: i32, x: f64): void { store<f64>(at + (<usize>i << 3), x); }
@inline function n(at: usize, i: i32): usize { return load<u32>(at + (<usize>i << 2)); }
@inline function setN(at: usize, i: i32, x: usize): void { store<u32>(at + (<usize>i << 2), <u32>x); }
@inline function larger(a: f64, b: f64): f64 { return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0); }
@inline function smaller(a: f64, b: f64): f64 { return f64x2.extract_lane(f64x2.pmin(f64x2.splat(a), f64x2.splat(b)), 0); }
@inline function pair(a: f64, b: f64): v128 { return f64x2.replace_lane(f64x2.splat(a), 1, b); }
@inline function low(v: v128): f64 { return f64x2.extract_lane(v, 0); }
@inline function high(v: v128): f64 { return f64x2.extract_lane(v, 1); }
@inline function term(at: usize, i: i32): v128 { return v128.load64_splat(at + (<usize>i << 3)); }
@inline function mad(a: v128, b: v128, c: v128): v128 { return f64x2.add(f64x2.mul(a, b), c); }
@inline function edgeFrom(e: i32): i32 { return (0x210100 >> (e << 2)) & 3; }
@inline function edgeTo(e: i32): i32 { return (0x333221 >> (e << 2)) & 3; }
@inline function edgeBetween(a: i32, b: i32): i32 { return a + b - <i32>(a != 3 && b != 3); }
@inline function pointOf(site: usize): usize { return n(site, 14); }

@inline function squaredDistance(a: usize, b: usize): f64 {
  const xy = f64x2.sub(v128.load(a), v128.load(b));
  const z = f(a, 2) - f(b, 2);
  const squares = f64x2.mul(xy, xy);
  return low(squares) + high(squares) + z * z;
}

/** Horner's rule. `net` holds three degrees and the number of terms. */
function horner(simplex: i32, net: usize, c: usize, r: v128, s: v128, t: v128): v128 {
  const one = f64x2.splat(1);
  const p = <i32>n(net, 0);
  let rest = f64x2.sub(one, r);
  if (simplex) rest = f64x2.sub(rest, s);
  if (simplex == 3) rest = f64x2.sub(rest, t);
  if (simplex == 3 && p == 2) {
    const a = mad(rest, term(c, 0), mad(r, term(c, 1), mad(s, term(c, 3), f64x2.mul(t, term(c, 6)))));
    const b = mad(r, term(c, 2), mad(s, term(c, 4), f64x2.mul(t, term(c, 7))));
    const d = mad(s, term(c, 5), f64x2.mul(t, term(c, 8)));
    return mad(rest, a, mad(r, b, mad(s, d, f64x2.mul(f64x2.mul(t, t), term(c, 9)))));
  }
  const sRest = simplex ? one : f64x2.sub(one, s);
  const tRest = simplex == 3 ? one : f64x2.sub(one, t);
  let whole = f64x2.splat(0);
  let tPower = one;
  for (let k = 0, layers = <i32>n(net, 2); k <= layers; k++) {
    const rows = <i32>n(net, 1) - (simplex == 3 ? k : 0);
    let layer = f64x2.splat(0);
    let sPower = one;
    for (let j = 0; j <= rows; j++) {
      let row = term(c, 0);
      let rPower = r;
      c += 8;
      for (const end = c + (<usize>(simplex ? rows - j : p) << 3); c < end; c += 8) {
        row = mad(row, rest, f64x2.mul(term(c, 0), rPower));
        rPower = f64x2.mul(rPower, r);
      }
      layer = mad(layer, sRest, f64x2.mul(row, sPower));
      sPower = f64x2.mul(sPower, s);
    }
    whole = mad(whole, tRest, f64x2.mul(layer, tPower));
    tPower = f64x2.mul(tPower, t);
  }
  return whole;
}

/** One coordinate, relative to the cell's origin. */
@inline function coordinate(cell: usize, axis: i32, r: v128, s: v128, t: v128): v128 {
  const terms = n(cell, 6) + ((n(cell, 5) * <usize>axis) << 3);
  if (n(cell, 1) & CURVED) return horner(<i32>n(cell, 0), cell + 8, terms, r, s, t);
  return mad(r, term(terms, 0), mad(s, term(terms, 1), f64x2.mul(t, term(terms, 2))));
}

@inline function heightOf(cell: usize, x: v128, y: v128, z: v128): v128 {
  return mad(x, term(SETTINGS, 3), mad(y, term(SETTINGS, 4), mad(z, term(SETTINGS, 5), term(cell, 8))));
}

@inline function fieldOf(cell: usize, r: v128, s: v128, t: v128): v128 {
  return horner(<i32>n(cell, 0), cell + 28, n(cell, 11), r, s, t);
}

/** Fills in two sites in a row from their parametric points. */
function samplePair(cell: usize, a: usize): void {
  const b = a + SITE;
  const r = pair(f(a, 4), f(b, 4));
  const s = pair(f(a, 5), f(b, 5));
  const t = pair(f(a, 6), f(b, 6));
  let x = coordinate(cell, 0, r, s, t);
  let y = coordinate(cell, 1, r, s, t);
  let z = coordinate(cell, 2, r, s, t);
  let value = flat ? heightOf(cell, x, y, z) : fieldOf(cell, r, s, t);
  value = v128.and(value, f64x2.gt(f64x2.abs(value), term(SETTINGS, 1)));
  x = f64x2.add(x, term(cell, 9));
  y = f64x2.add(y, term(cell, 10));
  z = f64x2.add(z, term(cell, 11));
  v128.store(a, f64x2.shuffle(x, y, 0, 2));
  v128.store(a, f64x2.shuffle(z, value, 0, 2), 16);
  v128.store(b, f64x2.shuffle(x, y, 1, 3));
  v128.store(b, f64x2.shuffle(z, value, 1, 3), 16);
}

/** A new site, not yet sampled. */
@inline function siteBetween(a: usize, b: usize): usize {
  const site = nextSite;
  nextSite += SITE;
  v128.store(site, f64x2.mul(f64x2.add(v128.load(a, 32), v128.load(b, 32)), f64x2.splat(0.5)), 32);
  setF(site, 6, (f(a, 6) + f(b, 6)) * 0.5);
  setN(site, 14, 0);
  return site;
}

@inline function startPoint(point: usize, site: usize, next: usize): void {
  v128.store(point, v128.load(site));
  v128.store(point, v128.load(site, 16), 16);
  setN(point, 8, next);
  setN(point, 9, 0);
  setN(site, 14, point);
}

@inline function join(site: usize, point: usize): void {
  v128.store(site, v128.load(point));
  setF(site, 2, f(point, 2));
  if (abs(f(site, 3) - f(point, 3)) <= f(SETTINGS, 2)) setF(site, 3, f(point, 3));
  setN(site, 14, point);
}

/** The slot of two points, which is theirs or free. */
@inline function slotOf(a: usize, b: usize): usize {
  const first = <u32>(a < b ? a : b);
  const second = <u32>(a < b ? b : a);
  let index = ((((first * 0x85ebca6b) ^ second) * 0x9e3779b1) >> 7) & slotMask;
  let slot = table + <usize>index * SLOT;
  while (n(slot, 0) != 0 && (n(slot, 0) != first || n(slot, 1) != second)) {
    index = (index + 1) & slotMask;
    slot = table + <usize>index * SLOT;
  }
  return slot;
}

@inline function claim(slot: usize, a: usize, b: usize): void {
  setN(slot, 0, a < b ? a : b);
  setN(slot, 1, a < b ? b : a);
}

function clearTable(entries: u32): void {
  slotMask = u32.MAX_VALUE >> clz<u32>(entries + (entries >> 1) + 8);
  memory.fill(table, 0, (<usize>slotMask + 1) * SLOT);
}

@inline function bendOf(origin: i32, p: i32, q: i32): f64 {
  return f(MODEL, 4 * p + q) - f(MODEL, 4 * origin + p) - f(MODEL, 4 * origin + q) + f(MODEL, 5 * origin);
}

function stationaryValue(i: i32, j: i32, k: i32, l: i32): f64 {
  const at = f(MODEL, 5 * i);
  const gj = f(MODEL, 4 * i + j) - at;
  const gk = f(MODEL, 4 * i + k) - at;
  const gl = l < 0 ? 0 : f(MODEL, 4 * i + l) - at;
  const jj = bendOf(i, j, j), kk = bendOf(i, k, k), jk = bendOf(i, j, k);
  const jl = l < 0 ? 0 : bendOf(i, j, l), kl = l < 0 ? 0 : bendOf(i, k, l), ll = l < 0 ? 1 : bendOf(i, l, l);
  const a = kk * ll - kl * kl, b = kl * jl - jk * ll, c = jk * kl - kk * jl, d = jl * jk - jj * kl;
  const scale = -1 / (jj * a + jk * b + jl * c);
  const x = (a * gj + b * gk + c * gl) * scale;
  const y = (b * gj + (jj * ll - jl * jl) * gk + d * gl) * scale;
  const z = (c * gj + d * gk + (jj * kk - jk * jk) * gl) * scale;
  if (!(x >= 0 && y >= 0 && z >= 0 && x + y + z <= 1)) return Infinity;
  return at + 2 * (gj * x + gk * y + gl * z + jk * x * y + jl * x * z + kl * y * z) + jj * x * x + kk * y * y + ll * z * z;
}

function leastOfQuadratic(simplex: usize, sign: f64): f64 {
  let least: f64 = Infinity;
  let dips = 0;
  for (let i = 0; i < 4; i++) setF(MODEL, 5 * i, sign * f(n(simplex, i), 3));
  for (let i = 0; i < 4; i++) least = smaller(least, f(MODEL, 5 * i));
  const leastCorner = least;
  for (let e = 0; e < 6; e++) {
    const i = edgeFrom(e), j = edgeTo(e);
    const a = f(MODEL, 5 * i), b = f(MODEL, 5 * j);
    const between = sign * (f(n(simplex, 4 + e), 3) + f(BENDS, 4 * e + 3));
    setF(MODEL, 4 * i + j, between);
    setF(MODEL, 4 * j + i, between);
    dips |= <i32>(between < leastCorner);
    if (between < a && between < b) least = smaller(least, (a * b - between * between) / (a + b - 2 * between));
  }
  if (!dips) return least;
  least = smaller(least, smaller(stationaryValue(0, 1, 2, -1), stationaryValue(0, 1, 3, -1)));
  return smaller(smaller(least, stationaryValue(0, 1, 2, 3)), smaller(stationaryValue(0, 2, 3, -1), stationaryValue(1, 2, 3, -1)));
}

/** The largest departures on the cut piece's sides: of position, squared, and of value. */
function measurePiece(simplex: usize): v128 {
  let end = PIECE;
  for (let e = 0; e < 6; e++) {
    const from = f(n(simplex, edgeFrom(e)), 3), to = f(n(simplex, edgeTo(e)), 3);
    if ((from < 0) == (to < 0)) continue;
    const part = from / (from - to);
    v128.store(end, f64x2.splat(0));
    v128.store(end, f64x2.splat(0), 16);
    setF(end, edgeFrom(e), 1 - part);
    setF(end, edgeTo(e), part);
    end += 32;
  }
  let most = f64x2.splat(0);
  for (let p = PIECE + 32; p < end; p += 32) {
    for (let q = PIECE; q < p; q += 32) {
      let xy = f64x2.splat(0), zv = xy;
      for (let e = 0; e < 6; e++) {
        const weight = f64x2.splat((f(p, edgeFrom(e)) - f(q, edgeFrom(e))) * (f(p, edgeTo(e)) - f(q, edgeTo(e))));
        xy = mad(weight, v128.load(BENDS + (<usize>e << 5)), xy);
        zv = mad(weight, v128.load(BENDS + (<usize>e << 5), 16), zv);
      }
      most = f64x2.pmax(most, pair(low(xy) * low(xy) + high(xy) * high(xy) + low(zv) * low(zv), abs(high(zv))));
    }
  }
  return most;
}

function judge(simplex: usize): i32 {
  const cell = n(simplex, 10);
  const curved = (n(cell, 1) & CURVED) != 0;
  const tolerance = f(SETTINGS, 0), noise = f(SETTINGS, 1);
  let least: f64 = Infinity, greatest: f64 = -Infinity;
  for (let i = 0; i < 4; i++) {
    least = smaller(least, f(n(simplex, i), 3));
    greatest = larger(greatest, f(n(simplex, i), 3));
  }
  const crosses = least < 0 && greatest >= 0;
  if (flat && !curved) return crosses ? KEEP : DROP;
  const tetrahedron = n(cell, 0) == 3;
  const half = f64x2.splat(0.5);
  let up: f64 = 0, down: f64 = 0, shapeBend: f64 = 0, longest: f64 = 0, span: f64 = 0, slope: f64 = 0;
  let widest = 0;
  for (let e = 0; e < 6; e++) {
    const a = n(simplex, edgeFrom(e)), b = n(simplex, edgeTo(e)), m = n(simplex, 4 + e);
    const xy = f64x2.sub(v128.load(m), f64x2.mul(f64x2.add(v128.load(a), v128.load(b)), half));
    const zv = f64x2.sub(v128.load(m, 16), f64x2.mul(f64x2.add(v128.load(a, 16), v128.load(b, 16)), half));
    v128.store(BENDS + (<usize>e << 5), xy);
    v128.store(BENDS + (<usize>e << 5), zv, 16);
    up = larger(up, high(zv));
    down = larger(down, -high(zv));
    const off = curved ? low(xy) * low(xy) + high(xy) * high(xy) + low(zv) * low(zv) : 0;
    const square = squaredDistance(a, b) + 4 * off;
    setF(SQUARES, e, square);
    shapeBend = larger(shapeBend, off);
    longest = larger(longest, square);
    const rise = f(a, 3) - f(b, 3);
    slope = larger(slope, (rise * rise) / square);
    const sum = f(a, 4) - f(b, 4) + f(a, 5) - f(b, 5) + f(a, 6) - f(b, 6);
    const step = tetrahedron ? (squaredDistance(a + 32, b + 32) + sum * sum) * 0.5 : squaredDistance(a + 32, b + 32);
    widest = step > span ? e : widest;
    span = larger(span, step);
  }
  const size = sqrt(longest), h = sqrt(span);
  const unknown = f(cell, 7) * span * h;
  const bend = larger(up, down);
  const departure = larger(1.5 * bend, up + down) + unknown;
  let clearance = least >= 0 ? least - 1.5 * down : -greatest - 1.5 * up;
  if (!crosses && clearance <= unknown) clearance = leastOfQuadratic(simplex, least < 0 ? -1 : 1);
  if (!crosses && clearance - unknown >= (least < 0 ? noise : -noise)) return DROP;
  if (h < 1.0 / 16777216) return KEEP;
  const monotonic = greatest - least >= 4 * departure;
  slope = sqrt(slope);
  const unseen = f(cell, 6) * span * h;
  let shapeError = 1.5 * sqrt(shapeBend) + unseen;
  let valueError = crosses ? departure : unknown - clearance;
  // The piece's own errors are no larger than these, so they are needed only where these fail.
  if (crosses && monotonic && (flat ? shapeError > tolerance : valueError > (tolerance - shapeError) * slope)) {
    const piece = measurePiece(simplex);
    shapeError = (curved ? 1.5 * sqrt(low(piece)) : 0) + unseen;
    valueError = 1.5 * high(piece) + unknown;
  }
  if (crosses && greatest - least > departure) forecast += ((shapeError + (flat ? 0 : bend / slope)) * 0.25) / tolerance;
  if (!flat && !crosses && !monotonic) {
    const found = clearance < -unknown - 4 * noise;
    return (found ? size < tolerance / 64 : size < tolerance || h < 1.0 / 32) ? KEEP : widest;
  }
  if (flat ? shapeError <= tolerance : valueError <= (tolerance - shapeError) * slope || size <= tolerance) return KEEP;
  if (flat ? unseen > shapeError / 2 : unknown > valueError / 2) return widest;
  let worst = 0;
  let highest: f64 = -1;
  for (let e = 0; e < 6; e++) {
    const at = BENDS + (<usize>e << 5);
    const off = curved ? sqrt(f(at, 0) * f(at, 0) + f(at, 1) * f(at, 1) + f(at, 2) * f(at, 2)) : 0;
    const score = (flat ? off : slope * off + abs(f(at, 3))) * f(SQUARES, e);
    if (score <= highest || f(SQUARES, e) < 0.6 * longest) continue;
    worst = e;
    highest = score;
  }
  return worst;
}

@inline function copySimplex(to: usize, from: usize): void {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
  v128.store(to, v128.load(from, 32), 32);
}

/** Marks edges, drops what is not crossed, and returns the new end. */
function judgeAll(start: usize, end: usize, fresh: u32): usize {
  clearTable(fresh);
  markCount = 0;
  forecast = 0;
  round++;
  let kept = start;
  for (let at = start; at < end; at += SIMPLEX) {
    const verdict = n(at, 11) ? KEEP : judge(at);
    if (verdict == DROP) continue;
    if (verdict >= 0) {
      const from = n(at, edgeFrom(verdict)), to = n(at, edgeTo(verdict)), middle = n(at, 4 + verdict);
      const slot = slotOf(pointOf(from), pointOf(to));
      if (!n(slot, 0)) {
        claim(slot, pointOf(from), pointOf(to));
        setN(slot, 3, markCount++);
        setF(slot, 2, sqrt(squaredDistance(from, middle)) + sqrt(squaredDistance(middle, to)));
        setN(pointOf(from), 9, round);
        setN(pointOf(to), 9, round);
      }
    }
    setN(at, 11, 1);
    copySimplex(kept, at);
    kept += SIMPLEX;
  }
  return kept;
}

/** Splits a simplex at its longest marked edge, into itself and the one after it. */
function split(near: usize): bool {
  let marked = 0;
  for (let i = 0; i < 4; i++) marked |= <i32>(n(pointOf(n(near, i)), 9) == <usize>round) << i;
  if (popcnt(marked) < 2) return false;
  let edge = -1;
  let mark: usize = 0;
  for (let e = 0; e < 6; e++) {
    if (!((marked >> edgeFrom(e)) & (marked >> edgeTo(e)) & 1)) continue;
    const slot = slotOf(pointOf(n(near, edgeFrom(e))), pointOf(n(near, edgeTo(e))));
    if (!n(slot, 0)) continue;
    if (mark && (f(slot, 2) < f(mark, 2) || (f(slot, 2) == f(mark, 2) && n(slot, 3) > n(mark, 3)))) continue;
    edge = e;
    mark = slot;
  }
  if (edge < 0) return false;
  const middle = n(near, 4 + edge);
  const reach = 0.05 * f(mark, 2);
  for (let point = n(mark, 2); point && !pointOf(middle); point = n(point, 8))
    if (squaredDistance(middle, point) <= reach * reach) join(middle, point);
  if (!pointOf(middle)) {
    startPoint(nextPoint, middle, n(mark, 2));
    setN(mark, 2, nextPoint);
    nextPoint += POINT;
  }
  const from = edgeFrom(edge), to = edgeTo(edge);
  const far = near + SIMPLEX;
  const first = nextSite;
  setN(near, 11, 0);
  copySimplex(far, near);
  setN(near, 4 + edge, siteBetween(n(near, from), middle));
  setN(far, 4 + edge, siteBetween(n(near, to), middle));
  setN(near, to, middle);
  setN(far, from, middle);
  for (let other = 0; other < 4; other++) {
    if (other == from || other == to) continue;
    const between = siteBetween(n(near, other), middle);
    setN(near, 4 + edgeBetween(to, other), between);
    setN(far, 4 + edgeBetween(from, other), between);
  }
  samplePair(n(near, 10), first);
  samplePair(n(near, 10), first + 2 * SITE);
  return true;
}

/** A seed is a cell, and for each corner eight times its point's number plus the bits of r, s and t. */
function addSeed(seed: usize, simplex: usize, points: usize): void {
  const first = nextSite;
  for (let i = 0; i < 4; i++, nextSite += SITE) {
    for (let axis = 0; axis < 3; axis++) setF(nextSite, 4 + axis, <f64>((n(seed, 1 + i) >> axis) & 1));
    setN(simplex, i, nextSite);
  }
  for (let e = 0; e < 6; e++) setN(simplex, 4 + e, siteBetween(n(simplex, edgeFrom(e)), n(simplex, edgeTo(e))));
  const cell = n(seed, 0);
  for (let site = first; site < nextSite; site += 2 * SITE) samplePair(cell, site);
  for (let i = 0; i < 4; i++) {
    const point = points + (n(seed, 1 + i) >> 3) * POINT;
    if (n(point, 10)) join(n(simplex, i), point);
    else startPoint(point, n(simplex, i), 0);
    setN(point, 10, 1);
  }
  setN(simplex, 10, cell);
  setN(simplex, 11, 0);
}

let result: usize = 0;
let resultEnd: usize = 0;

/**
 * Refines within `room` simplices. From `free` on it takes 2 × SIMPLEX + 10 × SITE + 4 × POINT + 12 × SLOT bytes for each.
 * @returns how many are left, or -1 if the room or the forecast's limit is too small
 */
export function refine(seeds: usize, seedCount: i32, pointCount: i32, isFlat: bool, free: usize, room: usize, most: f64): i32 {
  flat = isFlat;
  round = 0;
  let start = free;
  let other = start + room * SIMPLEX;
  const points = other + room * SIMPLEX;
  nextPoint = points + <usize>pointCount * POINT;
  nextSite = pointsEnd = points + 4 * room * POINT;
  table = sitesEnd = nextSite + 10 * room * SITE;
  memory.fill(points, 0, <usize>pointCount * POINT);
  let end = start;
  for (let i = 0; i < seedCount; i++, end += SIMPLEX) addSeed(seeds + <usize>i * 20, end, points);
  for (let fresh = <u32>seedCount; ; ) {
    end = judgeAll(start, end, fresh);
    if (markCount == 0) break;
    if (forecast > most) return -1;
    let to = other;
    fresh = 0;
    for (let at = start; at < end; at += SIMPLEX) {
      // One simplex makes at most 64.
      if (to + 64 * SIMPLEX > other + room * SIMPLEX || nextSite + 256 * SITE > sitesEnd || nextPoint + 64 * POINT > pointsEnd) return -1;
      copySimplex(STACK, at);
      for (let top = STACK; top >= STACK; ) {
        if (split(top)) top += SIMPLEX;
        else {
          copySimplex(to, top);
          fresh += <u32>(n(to, 11) ^ 1);
          to += SIMPLEX;
          top -= SIMPLEX;
        }
      }
    }
    const old = start;
    start = other;
    other = old;
    end = to;
  }
  result = start;
  resultEnd = end;
  return <i32>((end - start) / SIMPLEX);
}

let positions: usize = 0;
let parametric: usize = 0;
let normals: usize = 0;
let owners: usize = 0;
let indices: usize = 0;

/** How far along an edge its root is: from the quadratic's, by Newton's method within a bracket. */
function findRoot(cell: usize, from: usize, middle: usize, to: usize): f64 {
  const start = f(from, 3), end = f(to, 3);
  const bend = 2 * (start + end) - 4 * f(middle, 3);
  const rise = end - start - bend;
  let x = (-2 * start) / (rise + sqrt(larger(0, rise * rise - 4 * bend * start)));
  let lower: f64 = 0, upper: f64 = 1;
  for (let count = 0; count < 60; count++) {
    if (!(x >= lower && x <= upper)) x = (lower + upper) / 2;
    if (f(cell, 7) == 0) break;
    const parts = pair(x, x + 1e-7);
    const r = mad(parts, f64x2.splat(f(to, 4) - f(from, 4)), term(from, 4));
    const s = mad(parts, f64x2.splat(f(to, 5) - f(from, 5)), term(from, 5));
    const t = mad(parts, f64x2.splat(f(to, 6) - f(from, 6)), term(from, 6));
    const values = flat
      ? heightOf(cell, coordinate(cell, 0, r, s, t), coordinate(cell, 1, r, s, t), coordinate(cell, 2, r, s, t))
      : fieldOf(cell, r, s, t);
    if (low(values) < 0) lower = x;
    else upper = x;
    const step = (1e-7 * low(values)) / (high(values) - low(values));
    if (abs(step) < 1e-5) return larger(0, smaller(1, x - step));
    x = (count & 7) == 7 ? NaN : x - step;
  }
  return x;
}

/** The normal is the gradient, by differences. */
function addVertex(cell: usize, from: usize, to: usize, part: f64): usize {
  const vertex = <usize>(vertexCount++);
  const place = parametric + 24 * vertex;
  for (let axis = 0; axis < 3; axis++) setF(place, axis, (1 - part) * f(from, 4 + axis) + part * f(to, 4 + axis));
  const r = term(place, 0), s = term(place, 1), t = term(place, 2);
  const first = f64x2(1e-7, 0), second = f64x2(0, 1e-7);
  for (let axis = 0, rows = flat ? 3 : 4; axis < rows; axis++) {
    const a = axis < 3 ? coordinate(cell, axis, f64x2.add(r, second), s, t) : fieldOf(cell, f64x2.add(r, second), s, t);
    if (axis < 3) setF(positions + 24 * vertex, axis, f(cell, 9 + axis) + low(a));
    if (flat) continue;
    const b = axis < 3 ? coordinate(cell, axis, r, f64x2.add(s, first), f64x2.add(t, second)) : fieldOf(cell, r, f64x2.add(s, first), f64x2.add(t, second));
    setF(ROWS, 3 * axis, high(a) - low(a));
    v128.store(ROWS + 24 * <usize>axis, f64x2.sub(b, f64x2.splat(low(a))), 8);
  }
  let x = f(SETTINGS, 3), y = f(SETTINGS, 4), z = f(SETTINGS, 5);
  if (!flat) {
    x = tripleProduct(ROWS + 72, ROWS + 24, ROWS + 48);
    y = tripleProduct(ROWS, ROWS + 72, ROWS + 48);
    z = tripleProduct(ROWS, ROWS + 24, ROWS + 72);
  }
  const length = sqrt(x * x + y * y + z * z) * (!flat && n(cell, 1) & INSIDE_OUT ? -1 : 1);
  store<f32>(normals + 12 * vertex, <f32>(length ? x / length : 0));
  store<f32>(normals + 12 * vertex, <f32>(length ? y / length : 0), 4);
  store<f32>(normals + 12 * vertex, <f32>(length ? z / length : 1), 8);
  setN(owners, <i32>vertex, cell);
  return vertex;
}

@inline function tripleProduct(a: usize, b: usize, c: usize): f64 {
  return (
    f(a, 0) * (f(b, 1) * f(c, 2) - f(b, 2) * f(c, 1)) +
    f(a, 1) * (f(b, 2) * f(c, 0) - f(b, 0) * f(c, 2)) +
    f(a, 2) * (f(b, 0) * f(c, 1) - f(b, 1) * f(c, 0))
  );
}

function root(simplex: usize, negative: i32, positive: i32): usize {
  const cell = n(simplex, 10);
  const to = n(simplex, positive);
  const from = f(to, 3) == 0 ? to : n(simplex, negative);
  const slot = slotOf(pointOf(from), pointOf(to));
  const place = 2.89 * (f(from, 4) + f(to, 4)) + 1.7 * (f(from, 5) + f(to, 5)) + f(from, 6) + f(to, 6);
  const known = n(slot, 2);
  if (n(slot, 0) && n(owners, <i32>known) == cell && abs(f(slot, 2) - place) < 1e-9) return known;
  const middle = n(simplex, 4 + edgeBetween(negative, positive));
  const vertex = addVertex(cell, from, to, from == to ? 1 : findRoot(cell, from, middle, to));
  const at = positions + 24 * vertex;
  const same = from == to ? to : n(slot, 0) && squaredDistance(positions + 24 * known, at) <= 1e-6 * squaredDistance(from, middle) ? positions + 24 * known : at;
  v128.store(at, v128.load(same));
  setF(at, 2, f(same, 2));
  claim(slot, pointOf(from), pointOf(to));
  setN(slot, 2, vertex);
  setF(slot, 2, place);
  return vertex;
}

@inline function addTriangle(a: usize, b: usize, c: usize, turned: bool): void {
  if (a == b || b == c || c == a) return;
  setN(indices, indexCount, a);
  setN(indices, indexCount + 1, turned ? c : b);
  setN(indices, indexCount + 2, turned ? b : c);
  indexCount += 3;
}

/** Writes, from `out` on and for at most `room` vertices: positions, parametric points, normals, cells, and the triangles. */
export function march(out: usize, room: usize): void {
  positions = out;
  parametric = positions + 24 * room;
  normals = parametric + 24 * room;
  owners = normals + 12 * room;
  indices = owners + 4 * room;
  vertexCount = indexCount = 0;
  clearTable(<u32>room);
  for (let at = result; at < resultEnd; at += SIMPLEX) {
    let negative = 0;
    for (let i = 0; i < 4; i++) negative |= <i32>(f(n(at, i), 3) < 0) << i;
    if (negative == 0 || negative == 15) continue;
    // The corners, with those of the smaller side first, or the negative ones if there are two.
    const count = popcnt(negative);
    const leading = count == 3 ? negative ^ 15 : negative;
    const a = ctz(leading);
    const others = count == 2 ? leading ^ (1 << a) : leading ^ 15;
    const b = ctz(others);
    const c = ctz(15 ^ (1 << a) ^ (1 << b));
    const d = 6 - a - b - c;
    for (let axis = 0; axis < 3; axis++) {
      const origin = f(n(at, a), 4 + axis);
      setF(ROWS, axis, f(n(at, b), 4 + axis) - origin);
      setF(ROWS, 3 + axis, f(n(at, c), 4 + axis) - origin);
      setF(ROWS, 6 + axis, f(n(at, d), 4 + axis) - origin);
    }
    const turned = (tripleProduct(ROWS, ROWS + 24, ROWS + 48) < 0) != ((n(n(at, 10), 1) & INSIDE_OUT) != 0);
    if (count != 2) {
      const p = count == 1 ? root(at, a, b) : root(at, b, a);
      const q = count == 1 ? root(at, a, c) : root(at, c, a);
      const r = count == 1 ? root(at, a, d) : root(at, d, a);
      addTriangle(p, q, r, turned != (count == 3));
      continue;
    }
    const p = root(at, a, c), q = root(at, a, d), r = root(at, b, d), s = root(at, b, c);
    const first = squaredDistance(positions + 24 * p, positions + 24 * r) <= squaredDistance(positions + 24 * q, positions + 24 * s);
    addTriangle(p, q, first ? r : s, turned);
    addTriangle(first ? p : q, r, s, turned);
  }
}
