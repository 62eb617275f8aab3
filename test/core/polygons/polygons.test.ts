import {
  buildHalfEdges,
  createPolygonMesh,
  findCreases,
  recoverQuads,
  repairPolygonMesh,
  triangulatePolygons,
  validatePolygonMesh,
  weldBorders,
  weldVertices,
} from "../../../plugin/core/polygons/index.js";
import { cross, cube, facesOf, minus, openEdges, pointsOf, torus, volumeOf } from "../../support/polygonMeshes.js";
import { seededRandom } from "../../support/random.js";

const sorted = (mesh) =>
  facesOf(mesh)
    .map((face) => String(face.sort((a, b) => a - b)))
    .sort();

/** The same faces, each with vertices of its own. */
function explode(mesh) {
  const points = pointsOf(mesh.positions);
  let next = 0;
  const faces = facesOf(mesh).map((face) => face.map(() => next++));
  return createPolygonMesh(
    [...mesh.faceVertices].flatMap((v) => points[v]),
    faces,
  );
}

test("half-edges pair up on a closed mesh, which has its genus", () => {
  const random = seededRandom(1);
  const mesh = torus(7, 5, () => Math.floor(3 * random()));
  const topology = buildHalfEdges(mesh, 35);
  expect(35 - topology.edgeCount + topology.faceCount).toBe(0);
  topology.twin.forEach((twin, h) => {
    expect([topology.twin[twin], topology.head(twin), topology.prev(topology.next(h))]).toEqual([
      h,
      mesh.faceVertices[h],
      h,
    ]);
  });
});

test.each([1e-9, 1, 1e9])("welding at scale %p joins rounded copies and remembers seams", (scale) => {
  const random = seededRandom(2);
  const soup = explode(cube());
  soup.positions = soup.positions.map((x) => scale * (x + 1e-7 * random()));
  const sides = Float64Array.from({ length: 24 }, (_, v) => v >> 2);
  soup.attributes = new Map([["side", { size: 1, values: sides }]]);
  const { mesh } = weldVertices(soup);
  expect([mesh.positions.length, openEdges(facesOf(mesh))]).toEqual([24, []]);
  const { values, indices } = mesh.attributes.get("side");
  expect(Array.from(indices, (i) => values[i])).toEqual([...sides]);
});

test("welding borders closes a soup, and leaves closed parts that touch apart", () => {
  expect(weldBorders(explode(cube())).mesh.positions.length).toBe(24);
  const [points, faces] = [pointsOf(cube().positions), facesOf(cube())];
  const pair = createPolygonMesh([...points, ...points.map(([x, y, z]) => [x + 2, y, z])].flat(), [
    ...faces,
    ...faces.map((face) => face.map((v) => v + 8)),
  ]);
  expect(weldBorders(pair).mesh.positions.length).toBe(48);
});

test("repair drops collapsed and repeated faces, turns flipped ones, and says so", () => {
  const faces = facesOf(cube());
  const broken = [[...faces[0]].reverse(), ...faces.slice(1), faces[3], [1, 1, 2], [4, 5]];
  const { mesh } = repairPolygonMesh(createPolygonMesh(cube().positions, broken));
  expect([sorted(mesh), openEdges(facesOf(mesh))]).toEqual([sorted(cube()), []]);
  expect(volumeOf(mesh.positions, facesOf(mesh))).toBeCloseTo(8, 12);
  for (const word of [/Degenerate/, /Repeated/, /wound against/]) expect(String(mesh.warnings)).toMatch(word);
});

test("a star-shaped polygon is cut into triangles that all face its way", () => {
  const random = seededRandom(3);
  for (let n = 4; n < 40; n += 3) {
    const points = Array.from({ length: n }, (_, i) => {
      const [radius, angle] = [0.1 + random(), (2 * Math.PI * i) / n];
      return [radius * Math.cos(angle), radius * Math.sin(angle), 0];
    });
    const triangles = facesOf(triangulatePolygons(createPolygonMesh(points.flat(), [[...points.keys()]])));
    const areas = triangles.map(([a, b, c]) => cross(minus(points[b], points[a]), minus(points[c], points[a]))[2]);
    expect([areas.length, areas.every((area) => area > 0), openEdges(triangles).length]).toEqual([n - 2, true, n]);
  }
});

test("quads are recovered from their triangles, in order or shuffled", () => {
  const random = seededRandom(4);
  const triangles = torus(24, 10, () => 1 + +(random() < 0.5));
  const shuffled = createPolygonMesh(
    triangles.positions,
    facesOf(triangles).sort(() => random() - 0.5),
  );
  for (const mesh of [triangles, shuffled]) expect(sorted(recoverQuads(mesh))).toEqual(sorted(torus(24, 10)));
});

test("creases are found by angle", () => {
  const count = (creaseAngle) => findCreases(triangulatePolygons(cube()), { creaseAngle }).length;
  expect([0, 89, 90].map(count)).toEqual([12, 12, 0]);
});

test.each([
  [{ positions: new Float64Array(24).fill(NaN) }, /Vertex 0 holds NaN/],
  [{ faceVertices: new Uint32Array(24).fill(8) }, /Entry 0 of faceVertices is 8/],
  [{ faceOffsets: new Uint32Array([0, 4]) }, /end at 24/],
  [{ creases: [[0, 9, 1]] }, /creases\[0\]/],
  [{ attributes: new Map([["uv", { size: 2, values: new Float64Array(4) }]]) }, /"uv" does not fit/],
])("a broken mesh is refused with its fault named: %#", (fault, message) => {
  expect(() => validatePolygonMesh({ ...cube(), ...fault })).toThrow(message);
});
