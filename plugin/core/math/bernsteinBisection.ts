import type { BernsteinSpace } from "./bernsteinSpace.js";

/** A polynomial on a part of its domain, written again over the whole domain. */
export interface Piece {
  coefficients: Float64Array;
  /** The parametric points of the part's corners, three numbers each. */
  corners: Float64Array;
}

/** A direction in which a domain can be halved: one of its edges, with those parallel to it. */
interface Cut {
  edges: (readonly number[])[];
  /** The rows of coefficients that run that way. */
  rows: Int32Array[];
}

const cutsOfSpace = new Map<BernsteinSpace, Cut[]>();

function cutsOf(space: BernsteinSpace): Cut[] {
  const known = cutsOfSpace.get(space);
  if (known) return known;
  const { corners, edges } = space.domain;
  const cuts = new Map<string, Cut>();
  for (const edge of edges) {
    const step = corners[edge[1]].map((x, axis) => x - corners[edge[0]][axis]);
    const cut = cuts.get(step.join()) ?? { edges: [], rows: rowsAlong(space, step) };
    cuts.set(step.join(), cut);
    cut.edges.push(edge);
  }
  cutsOfSpace.set(space, [...cuts.values()]);
  return cutsOf(space);
}

function rowsAlong(space: BernsteinSpace, [di, dj, dk]: number[]): Int32Array[] {
  const rows: Int32Array[] = [];
  for (let n = 0; n < space.size; n++) {
    const [i, j, k] = space.lattice.subarray(3 * n, 3 * n + 3);
    if (space.indexOf(i - di, j - dj, k - dk) >= 0) continue;
    const row: number[] = [];
    for (
      let index = n;
      index >= 0;
      index = space.indexOf(i + row.length * di, j + row.length * dj, k + row.length * dk)
    )
      row.push(index);
    rows.push(Int32Array.from(row));
  }
  return rows;
}

export function wholePiece(space: BernsteinSpace, coefficients: Float64Array): Piece {
  const points = space.domain.corners;
  const corners = new Float64Array(3 * points.length);
  for (let i = 0; i < corners.length; i++) corners[i] = points[Math.floor(i / 3)][i % 3];
  return { coefficients, corners };
}

/**
 * Halves a piece by de Casteljau's algorithm. The coefficients of the halves bound the polynomial more closely.
 * The cut is across the direction in which the coefficients bend most, so a ridge is not cut up along its length.
 */
export function bisect(space: BernsteinSpace, width: number, { coefficients, corners }: Piece): [Piece, Piece] {
  const { edges, rows } = chooseCut(space, width, coefficients, corners);
  const near: Piece = { coefficients: coefficients.slice(), corners: corners.slice() };
  const far: Piece = { coefficients: coefficients.slice(), corners: corners.slice() };
  const work = far.coefficients;
  for (const row of rows) {
    for (let level = 1; level < row.length; level++) {
      for (let c = 0; c < width; c++) {
        for (let m = 0; m < row.length - level; m++) {
          work[row[m] * width + c] = (work[row[m] * width + c] + work[row[m + 1] * width + c]) / 2;
        }
        near.coefficients[row[level] * width + c] = work[row[0] * width + c];
      }
    }
  }
  for (const [a, b] of edges) {
    for (let axis = 0; axis < 3; axis++) {
      near.corners[3 * b + axis] = far.corners[3 * a + axis] = (corners[3 * a + axis] + corners[3 * b + axis]) / 2;
    }
  }
  return [near, far];
}

function chooseCut(space: BernsteinSpace, width: number, coefficients: Float64Array, corners: Float64Array): Cut {
  const cuts = cutsOf(space);
  let best = cuts[0];
  let bestScore = -1;
  for (const cut of cuts) {
    let bend = 0;
    let rise = 0;
    for (const row of cut.rows) {
      for (let m = 1; m < row.length; m++) {
        for (let c = 0; c < width; c++) {
          const step = coefficients[row[m] * width + c] - coefficients[row[m - 1] * width + c];
          rise = Math.max(rise, Math.abs(step) * (row.length - 1));
          if (m < 2) continue;
          const before = coefficients[row[m - 1] * width + c] - coefficients[row[m - 2] * width + c];
          bend = Math.max(bend, Math.abs(step - before) * (row.length - 1));
        }
      }
    }
    const [a, b] = cut.edges[0];
    let length = 0;
    for (let axis = 0; axis < 3; axis++) length += Math.abs(corners[3 * a + axis] - corners[3 * b + axis]);
    // A function of several components can peak where none of them bends, so their rise counts too.
    const score = bend + (width > 1 ? rise * length : 0) + Number.MIN_VALUE * length * 2 ** 60;
    if (score <= bestScore || Number.isNaN(score)) continue;
    best = cut;
    bestScore = score;
  }
  return best;
}
