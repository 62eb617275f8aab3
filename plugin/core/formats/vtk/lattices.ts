/** A node's place in whole steps along each parametric axis. */
export type LatticePoint = number[];

const inner = (degree: number): number[] => Array.from({ length: Math.max(0, degree - 1) }, (_, i) => i + 1);

/** Every choice of one value for each axis, the first axis changing fastest. */
function block(is: number[], js: number[], ks: number[] = [0]): LatticePoint[] {
  return ks.flatMap((k) => js.flatMap((j) => is.map((i) => [i, j, k])));
}

export function lineLattice(p: number): LatticePoint[] {
  return block([0, p, ...inner(p)], [0]);
}

/** Corners, then edges, which all run the way their axis does, then the inside. */
export function quadLattice(p: number, q: number): LatticePoint[] {
  return [...quadCorners(p, q, 0), ...quadEdges(p, q, 0), ...block(inner(p), inner(q))];
}

export function hexahedronLattice(p: number, q: number, r: number): LatticePoint[] {
  return [
    ...quadCorners(p, q, 0),
    ...quadCorners(p, q, r),
    ...quadEdges(p, q, 0),
    ...quadEdges(p, q, r),
    ...quadCorners(p, q, 0).flatMap(([i, j]) => block([i], [j], inner(r))),
    ...[0, p].flatMap((i) => block([i], inner(q), inner(r))),
    ...[0, q].flatMap((j) => block(inner(p), [j], inner(r))),
    ...block(inner(p), inner(q), [0, r, ...inner(r)]),
  ];
}

/** Corners, edges going round, and then the same for the triangle inside. */
export function triangleLattice(p: number): LatticePoint[] {
  if (p <= 0) return p === 0 ? [[0, 0, 0]] : [];
  return [
    ...triangleCorners(p, 0),
    ...triangleEdges(p, 0).flat(),
    ...triangleLattice(p - 3).map(([i, j]) => [i + 1, j + 1, 0]),
  ];
}

export function tetrahedronLattice(p: number): LatticePoint[] {
  if (p <= 0) return p === 0 ? [[0, 0, 0]] : [];
  const units = [...triangleCorners(1, 0), [0, 0, 1]];
  const blend = (corners: string, weights: number[]): LatticePoint =>
    [0, 1, 2].map((axis) => weights.reduce((sum, weight, k) => sum + weight * units[Number(corners[k])][axis], 0));
  const faceNodes = triangleLattice(p - 3).map(([i, j]) => [p - i - j - 2, i + 1, j + 1]);
  return [
    ...[..."0123"].map((corner) => blend(corner, [p])),
    ...["01", "12", "20", "03", "13", "23"].flatMap((edge) => inner(p).map((i) => blend(edge, [p - i, i]))),
    ...["013", "231", "032", "021"].flatMap((face) => faceNodes.map((weights) => blend(face, weights))),
    ...tetrahedronLattice(p - 4).map((point) => point.map((i) => i + 1)),
  ];
}

/** Unlike a triangle's, the insides of a wedge's triangles go row by row. */
export function wedgeLattice(p: number, r: number): LatticePoint[] {
  const rows = (ks: number[]): LatticePoint[] => block(inner(p), inner(p), ks).filter(([i, j]) => i + j < p);
  return [
    ...triangleCorners(p, 0),
    ...triangleCorners(p, r),
    ...triangleEdges(p, 0).flat(),
    ...triangleEdges(p, r).flat(),
    ...triangleCorners(p, 0).flatMap(([i, j]) => block([i], [j], inner(r))),
    ...rows([0, r]),
    ...[0, 1, 2].flatMap((side) => inner(r).flatMap((k) => triangleEdges(p, k)[side])),
    ...rows(inner(r)),
  ];
}

function quadCorners(p: number, q: number, k: number): LatticePoint[] {
  return [...block([0, p], [0], [k]), ...block([p, 0], [q], [k])];
}

function quadEdges(p: number, q: number, k: number): LatticePoint[] {
  return [
    block(inner(p), [0], [k]),
    block([p], inner(q), [k]),
    block(inner(p), [q], [k]),
    block([0], inner(q), [k]),
  ].flat();
}

function triangleCorners(p: number, k: number): LatticePoint[] {
  return [...block([0, p], [0], [k]), [0, p, k]];
}

function triangleEdges(p: number, k: number): LatticePoint[][] {
  return [inner(p).map((i) => [i, 0, k]), inner(p).map((i) => [p - i, i, k]), inner(p).map((i) => [0, p - i, k])];
}
