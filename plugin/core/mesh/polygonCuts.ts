import earcut from "earcut";

/** (b - a) × (c - a) */
function crossAt(positions: Float64Array, a: number, b: number, c: number): number[] {
  const [u, v] = [b, c].map((node) => [0, 1, 2].map((axis) => positions[3 * node + axis] - positions[3 * a + axis]));
  return [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
}

const dot = (a: number[], b: number[]): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** Twice the vector area. */
function areaOf(positions: Float64Array, ring: readonly number[]): number[] {
  const area = [0, 0, 0];
  for (let i = 2; i < ring.length; i++)
    crossAt(positions, ring[0], ring[i - 1], ring[i]).forEach((x, axis) => (area[axis] += x));
  return area;
}

/** Triangles, or the polygon itself if it is a convex quad. The cuts do not depend on where or which way it is listed. */
export function cutPolygon(positions: Float64Array, ring: readonly number[]): number[][] {
  const count = ring.length;
  if (count <= 3) return count === 3 ? [[...ring]] : [];
  const area = areaOf(positions, ring);
  const turnsLeft = (node: number, i: number): boolean =>
    dot(area, crossAt(positions, node, ring[(i + 1) % 4], ring[(i + 3) % 4])) > 0;
  if (count === 4 && ring.every(turnsLeft)) return [[...ring]];
  const first = ring.reduce((least, node, i) => (node < ring[least] ? i : least), 0);
  const step = ring[(first + 1) % count] < ring[(first + count - 1) % count] ? 1 : count - 1;
  const place = (i: number): number => (first + i * step) % count;
  const sorted = ring.map((_, i) => ring[place(i)]);
  const sizes = areaOf(positions, sorted).map(Math.abs);
  const across = sizes.indexOf(Math.max(...sizes));
  const flat = sorted.flatMap((node) =>
    [1, 2].map((k) => positions[3 * node + ((across + k) % 3)] - positions[3 * sorted[0] + ((across + k) % 3)]),
  );
  const corners = earcut(flat);
  const triangles: number[][] = [];
  for (let i = 0; i < corners.length; i += 3)
    triangles.push(
      corners
        .slice(i, i + 3)
        .map(place)
        .sort((a, b) => a - b),
    );
  return withSkippedCorners(triangles, count).map((triangle) => triangle.map((i) => ring[i]));
}

/** Ear clipping leaves out corners that lie on a straight side, which neighbouring faces still end at. */
function withSkippedCorners(triangles: number[][], count: number): number[][] {
  const used = new Set(triangles.flat());
  for (let corner = 0; corner < count && used.size > 0; corner++) {
    if (used.has(corner)) continue;
    let [before, after] = [corner, corner];
    while (!used.has(before)) before = (before + count - 1) % count;
    while (!used.has(after)) after = (after + 1) % count;
    const triangle = triangles.find((corners) => corners.includes(before) && corners.includes(after));
    if (!triangle) continue;
    triangles.push(triangle.map((other) => (other === before ? corner : other)));
    triangle[triangle.indexOf(after)] = corner;
    used.add(corner);
  }
  return triangles;
}

/** Files list a polyhedron's faces either way round. Neighbours are made to agree, and then all to face inwards. */
export function turnInwards(positions: Float64Array, given: readonly (readonly number[])[]): number[][] {
  const faces = given.filter((face) => face.length > 2).map((face) => [...face]);
  const sidesOf = (face: number[]): number[][] => face.map((node, i) => [node, face[(i + 1) % face.length]]);
  const facesAt = new Map<string, number[][]>();
  const keyOf = ([a, b]: number[]): string => (a < b ? `${a} ${b}` : `${b} ${a}`);
  for (const face of faces)
    for (const side of sidesOf(face)) facesAt.set(keyOf(side), [...(facesAt.get(keyOf(side)) ?? []), face]);
  const reached = new Set(faces.slice(0, 1));
  for (const face of reached) {
    for (const [a, b] of sidesOf(face)) {
      for (const other of facesAt.get(keyOf([a, b]))!) {
        if (reached.has(other)) continue;
        if (other[(other.indexOf(a) + 1) % other.length] === b) other.reverse();
        reached.add(other);
      }
    }
  }
  const offsetOf = (node: number): number[] =>
    [0, 1, 2].map((axis) => positions[3 * node + axis] - positions[3 * faces[0][0] + axis]);
  const volume = faces.reduce((sum, face) => sum + dot(areaOf(positions, face), offsetOf(face[0])), 0);
  return volume > 0 ? faces.map((face) => face.reverse()) : faces;
}
