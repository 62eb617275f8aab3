// Seeded families of meshes like those that users bring: scanned, decimated, machined, open, slivered and non-manifold.
import { createPolygonMesh, triangulatePolygons } from "../../../plugin/core/polygons/index.js";
import { cross, distance, dot, facesOf, grid, minus, pointsOf, torus } from "../../support/polygonMeshes.js";
import { icosahedron, lathe, mapPoints, withNormals } from "./meshes.js";

const unit = (p) => p.map((x) => x / Math.hypot(...p));
const between = (a, b, t) => a.map((x, k) => x + t * (b[k] - x));
const count = (random, low, high) => low + Math.floor(random() * (high - low + 1));
const range = (n) => Array.from({ length: n }, (_, i) => i);
const trianglesOf = (mesh) => facesOf(triangulatePolygons(mesh));

/** The convex hull of random points of the unit sphere, a point at a time. */
function scatteredSphere(random, n) {
  const start = icosahedron();
  const points = pointsOf(start.positions);
  let faces = facesOf(start);
  while (points.length < n) {
    const [z, angle] = [2 * random() - 1, 2 * Math.PI * random()];
    const p = [Math.sqrt(1 - z * z) * Math.cos(angle), Math.sqrt(1 - z * z) * Math.sin(angle), z];
    const sees = ([a, b, c]: number[]) =>
      dot(cross(minus(points[b], points[a]), minus(points[c], points[a])), minus(p, points[a])) > 0;
    const sides = faces.filter(sees).flatMap((face) => face.map((v, k) => [v, face[(k + 1) % 3]]));
    const rim = sides.filter(([a, b]) => !sides.some(([c, d]) => a === d && b === c));
    faces = [...faces.filter((face) => !sees(face)), ...rim.map((side) => [...side, points.length])];
    points.push(p);
  }
  return createPolygonMesh(points.flat(), faces);
}

function lumpy(random, size = 0.25) {
  const waves = range(3).map(() => range(4).map(() => 6 * (random() - 0.5)));
  const swell = (p) => 1 + (size / 1.5) * waves.reduce((sum, wave) => sum + Math.sin(dot(p, wave) + wave[3]), 0);
  return mapPoints(scatteredSphere(random, count(random, 30, 150)), (p) => p.map((x) => x * swell(p)));
}

/** A prism on an outline, whose caps are single polygons. */
function extrude(outline, height) {
  const n = outline.length;
  const walls = range(n).map((i) => [i, (i + 1) % n, n + ((i + 1) % n), n + i]);
  const positions = [0, height].flatMap((z) => outline.flatMap((p) => [...p, z]));
  return createPolygonMesh(positions, [range(n).reverse(), range(n).map((i) => n + i), ...walls]);
}

/** A turned part with a polygon at each end. */
function turned(profile, n) {
  const mesh = lathe(profile, n);
  const caps = [range(n).reverse(), range(n).map((i) => (profile.length - 1) * n + i)];
  return createPolygonMesh(mesh.positions, [...facesOf(mesh), ...caps]);
}

/** The skin of random cubes, some of which touch only at an edge or a vertex. */
function voxels(random) {
  const cells = range(27).map((i) => [i % 3, Math.floor(i / 3) % 3, Math.floor(i / 9)]);
  const filled = cells.filter((_, i) => i === 13 || random() < 0.5);
  const faces = [];
  for (const [cell, axis, up] of filled.flatMap((c) => range(6).map((i) => [c, i % 3, i % 2] as const))) {
    if (filled.some((other) => other.every((x, k) => x === cell[k] + (k === axis ? 2 * up - 1 : 0)))) continue;
    const square = [[0, 0], [1, 0], [1, 1], [0, 1]].map(([u, v]) => // prettier-ignore
      dot(cell.map((x, k) => x + [up, u, v][(k + 3 - axis) % 3]), [1, 4, 16])); // prettier-ignore
    faces.push(up ? square : square.reverse());
  }
  return createPolygonMesh(range(64).flatMap((i) => [i % 4, (i >> 2) % 4, i >> 4]), faces); // prettier-ignore
}

/** Puts a vertex in some faces, very near a side or a corner. */
function addSlivers(mesh, random) {
  const points = pointsOf(mesh.positions);
  const faces = trianglesOf(mesh).flatMap(([a, b, c]) => {
    if (random() > 0.08) return [[a, b, c]];
    const near = () => 10 ** (-1 - 7 * random());
    const m = points.push(between(between(points[a], points[b], random() < 0.3 ? near() : 0.5), points[c], near())) - 1;
    return [[a, b, m], [b, c, m], [c, a, m]]; // prettier-ignore
  });
  return createPolygonMesh(points.flat(), faces);
}

/** Marching tetrahedra on three blended balls, which leaves many tiny and thin faces. */
function marched(random, n = 6) {
  const centres = range(3).map(() => range(3).map(() => random() - 0.5));
  const valueAt = (p) => 0.5 - centres.reduce((sum, c) => sum + Math.exp(-3 * distance(p, c) ** 2), 0);
  const [points, faces, known] = [[], [], new Map()];
  const crossing = (a, b) => {
    const point = between(a, b, valueAt(a) / (valueAt(a) - valueAt(b)));
    if (!known.has(`${a} ${b}`)) known.set(`${a} ${b}`, points.push(point) - 1);
    return known.get(`${a} ${b}`);
  };
  for (const cell of range(n ** 3).map((i) => [i % n, Math.floor(i / n) % n, Math.floor(i / n / n)])) {
    for (const order of ["012", "021", "102", "120", "201", "210"]) {
      const corners = range(4).map((step) => cell.map((x, k) => (3 * (x + +(order.indexOf(`${k}`) < step))) / n - 1.5));
      const [inner, outer] = [corners.filter((p) => valueAt(p) < 0), corners.filter((p) => valueAt(p) >= 0)];
      const face = inner.flatMap((a, i) => (i % 2 ? [...outer].reverse() : outer).map((b) => crossing(a, b)));
      if (face.length === 0) continue;
      const [a, b, c] = face.map((v) => points[v]);
      faces.push(dot(cross(minus(b, a), minus(c, a)), minus(outer[0], inner[0])) > 0 ? face : face.reverse());
    }
  }
  return createPolygonMesh(points.flat(), faces);
}

function globe(random) {
  const rings = count(random, 3, 9);
  const angles = range(rings + 1).map((i) => (Math.PI * i) / rings);
  return lathe(angles.map((angle, i) => [i % rings ? Math.sin(angle) : 0, -Math.cos(angle)]), count(random, 5, 40)); // prettier-ignore
}

const keepFaces = (mesh, keep) => createPolygonMesh(mesh.positions, trianglesOf(mesh).filter(keep));
const shake = (mesh, random, size) => mapPoints(mesh, (p) => p.map((x) => x + size * (random() - 0.5)));

/** Samples of smooth shapes. */
export const SMOOTH_FAMILIES = {
  "scattered sphere": (random) => scatteredSphere(random, count(random, 20, 200)),
  "ellipsoid with normals"(random) {
    const [mesh, axes] = [scatteredSphere(random, count(random, 30, 120)), range(3).map(() => 0.5 + random())];
    const normals = pointsOf(mesh.positions).flatMap((p) => unit(p.map((x, k) => x / axes[k])));
    return withNormals(mapPoints(mesh, (p) => p.map((x, k) => x * axes[k])), normals); // prettier-ignore
  },
  "stretched globe"(random) {
    const stretch = 0.5 + 2 * random();
    return mapPoints(globe(random), ([x, y, z]) => [x, y, stretch * z]);
  },
  torus: (random) => torus(count(random, 6, 24), count(random, 5, 10), () => count(random, 1, 2)),
  terrain(random) {
    const [a, b, n] = [random(), random(), count(random, 3, 9)];
    return mapPoints(shake(grid(n, undefined, true), random, 0.4), ([x, y]) => [
      x,
      y,
      Math.sin(a * x) * Math.cos(b * y),
    ]);
  },
  dome(random) {
    const mesh = scatteredSphere(random, count(random, 40, 150));
    return keepFaces(mesh, (face) => face.every((v) => mesh.positions[3 * v + 2] > -0.2));
  },
};

export const HARSH_FAMILIES = {
  lumps: (random) => lumpy(random),
  spikes: (random) => mapPoints(scatteredSphere(random, 50), (p) => between([0, 0, 0], p, random() < 0.2 ? 3 : 1)),
  pancake: (random) => mapPoints(lumpy(random, 0.1), ([x, y, z]) => [4 * x, y, 0.05 * z]),
  "noisy scan": (random) => shake(torus(16, 8, () => count(random, 1, 2)), random, 0.3 * random()), // prettier-ignore
  marched: (random) => marched(random),
  slivers: (random) => addSlivers(lumpy(random, 0.1), random),
  holes: (random) => keepFaces(lumpy(random), () => random() > 0.15),
  "wrong normals"(random) {
    const mesh = lumpy(random, 0.1);
    return withNormals(mesh, mesh.positions.map((x) => x + (random() < 0.1 ? 6 * (random() - 0.5) : 0))); // prettier-ignore
  },
  "mixed winding"(random) {
    const mesh = lumpy(random, 0.1);
    return createPolygonMesh(mesh.positions, facesOf(mesh).map((face) => (random() < 0.1 ? face.reverse() : face))); // prettier-ignore
  },
  fins(random) {
    const mesh = lumpy(random, 0.1);
    const [points, faces] = [pointsOf(mesh.positions), facesOf(mesh)];
    const fins = faces.filter(() => random() < 0.05);
    const tipOf = (a, b) => points.push(between(points[a], points[b], 0.5).map((x) => (1.2 + random()) * x)) - 1;
    faces.push(...fins.map(([a, b]) => [a, b, tipOf(a, b)]));
    return createPolygonMesh(points.flat(), faces);
  },
  voxels,
  gear(random) {
    const [teeth, root] = [count(random, 3, 14), 0.5 + 0.4 * random()];
    const angles = range(4 * teeth).map((i) => (Math.PI * i) / (2 * teeth));
    const outline = angles.map((angle, i) => [Math.cos(angle), Math.sin(angle)].map((x) => (i & 2 ? x : root * x)));
    return extrude(outline, 0.05 + random());
  },
  "rounded plate"(random) {
    const [steps, radius, length] = [count(random, 1, 6), 0.05 + 0.5 * random(), 1 + 4 * random()];
    const outline = range(4 * (steps + 1)).map((i) => {
      const corner = Math.floor(i / (steps + 1));
      const angle = (Math.PI / 2) * (corner + (i % (steps + 1)) / steps);
      return [(corner % 3 ? 0 : length) + radius * Math.cos(angle), +(corner < 2) + radius * Math.sin(angle)];
    });
    return extrude(outline, 0.05 + random());
  },
  "chamfered shaft"(random) {
    const [bevel, radius, length] = [0.02 + 0.1 * random(), 0.3 + 0.4 * random(), 1 + 6 * random()];
    const profile = [[1, 0], [1, 0.5 - bevel], [1 - bevel, 0.5], [radius, 0.5], [radius, length], [radius - bevel, length + bevel]]; // prettier-ignore
    return turned(profile, count(random, 6, 32));
  },
  cone: (random) => turned([[1, 0], [random() < 0.5 ? 0 : random(), 0.2 + 3 * random()]], count(random, 3, 32)), // prettier-ignore
  "slivered part": (random) => addSlivers(turned([[1, 0], [1, 1], [0.5, 1], [0.5, 2]], count(random, 4, 16)), random), // prettier-ignore
  "Möbius band"(random) {
    const n = count(random, 8, 24);
    const positions = range(3 * n).flatMap((i) => {
      const [angle, across] = [(2 * Math.PI * Math.floor(i / 3)) / n, 0.3 * ((i % 3) - 1)];
      const radius = 1 + across * Math.cos(angle / 2);
      return [radius * Math.cos(angle), radius * Math.sin(angle), across * Math.sin(angle / 2)];
    });
    const at = (i, j) => (i < n ? 3 * i + j : 2 - j);
    const faces = range(n).flatMap((i) => [0, 1].map((j) => [at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)]));
    return createPolygonMesh(positions, faces);
  },
};
