import {
  classifyFaces,
  createAPatchSurface,
  listTetrahedra,
  tessellatePatches,
} from "../../../plugin/core/aPatches/index.js";
import { MOST_REPAIR_ROUNDS } from "../../../plugin/core/aPatches/repair.js";
import type { Vec3 } from "../../../plugin/core/math/bounds.js";
import { createPolygonMesh, triangulatePolygons } from "../../../plugin/core/polygons/index.js";
import {
  cube,
  distance,
  dot,
  facesOf,
  grid,
  largest,
  minus,
  pointsOf,
  torus,
  volumeOf,
} from "../../support/polygonMeshes.js";
import { seededRandom } from "../../support/random.js";
import { gapToRing, icosahedron, lathe, mapPoints, ring, washer, withNormals } from "./meshes.js";
import { expectSound, inspect } from "./surfaceChecks.js";

const sphereError = ({ positions }, radius = 1) =>
  largest(pointsOf(positions).map((p) => Math.abs(Math.hypot(...p) - radius)));
const volume = ({ positions, indices }) => volumeOf(positions, pointsOf(indices));
const actionsOf = ({ report }) => new Set(report.repairs.map(({ action }) => action));
const bumpy = (seed, size = 0.25) => {
  const random = seededRandom(seed);
  return torus(
    9,
    6,
    () => 1 + Math.round(random()),
    () => size * (random() - 0.5),
  );
};

describe("known shapes", () => {
  test.each(["auto", "source", "sphere", "angle", "area", "loop"] as const)(
    "an icosahedron gives the sphere with %s normals",
    (normals) => {
      const mesh = icosahedron();
      const triangles = createAPatchSurface(
        withNormals(mesh, normals === "source" ? mesh.positions : mesh.positions.map(() => 1)),
        { normals },
      ).tessellate();
      expect(sphereError(triangles)).toBeLessThan(1e-12);
      expect(largest(Array.from(triangles.normals, (x, i) => Math.abs(x - triangles.positions[i])))).toBeLessThan(1e-7);
    },
  );

  test("a cube gives its sphere with radial normals, and stays a cube without", () => {
    expect(
      sphereError(createAPatchSurface(withNormals(cube(), cube().positions)).tessellate(), Math.sqrt(3)),
    ).toBeLessThan(1e-12);
    const flat = createAPatchSurface(cube()).tessellate();
    expect([flat.indices.length / 3, volume(flat)]).toEqual([12, expect.closeTo(8, 12)]);
  });

  test.each([true, false])("the error on a torus falls tenfold when edges are halved (exact normals: %s)", (exact) => {
    const [coarse, fine] = [6, 12].map((n) => {
      const surface = createAPatchSurface(exact ? ring(n) : { ...ring(n), attributes: undefined });
      return largest(pointsOf(surface.tessellate().positions).map(gapToRing));
    });
    expect(fine).toBeLessThan(5e-4);
    expect(coarse / fine).toBeGreaterThan(9);
  });

  test("a washer keeps flat faces, and gets round walls that meet them in circles", () => {
    const surface = createAPatchSurface(washer());
    const points = pointsOf(surface.tessellate().positions);
    const gapOf = ([x, y, z]) => Math.min(...[z, z - 1, Math.hypot(x, y) - 1, Math.hypot(x, y) - 0.5].map(Math.abs));
    expect(largest(points.map(gapOf))).toBeLessThan(1e-9);
    expect(volume(surface.tessellate({ tolerance: 2e-4 })) / (0.75 * Math.PI)).toBeCloseTo(1, 3);
    expectSound(washer(), surface);
  });

  test("a chamfered shaft keeps its flat faces flat, and its long wall round", () => {
    const profile = [[0, 0], [1, 0], [1, 0.9], [0.9, 1], [0.4, 1], [0.4, 4], [0.35, 4.05], [0, 4.05]]; // prettier-ignore
    const surface = createAPatchSurface(lathe(profile, 16));
    for (let angle = 0; angle < 6; angle += 0.37) {
      const [x, y] = [Math.cos(angle), Math.sin(angle)];
      const heightAt = (radius) => surface.intersectRay([radius * x, radius * y, 5], [0, 0, -1])[0].point[2];
      expect([0.2, 0.5, 0.8].map(heightAt)).toEqual([4.05, 1, 1].map((z) => expect.closeTo(z, 9)));
      expect(surface.intersectRay([x, y, 3], [-x, -y, 0])[0].distance).toBeCloseTo(0.6, 2);
    }
  });

  test("a cone whose top is a collapsed ring keeps its point and its straight sides", () => {
    const mesh = lathe([[0, 0], [1, 0], [0, 2]], 16); // prettier-ignore
    const triangles = createAPatchSurface(mesh).tessellate();
    expect(inspect(triangles)).toMatchObject({ folded: 0, openEdges: 0, euler: 2 });
    const gapOf = ([x, y, z]) => Math.min(Math.abs(z), Math.abs(Math.hypot(x, y) - 1 + z / 2));
    expect(largest(pointsOf(triangles.positions).map(gapOf))).toBeLessThan(0.01);
  });

  test("on an egg of four bands of thin faces, the normals stay near the planes of the meridians", () => {
    const profile = [0, 1, 2, 3, 4].map((i) => [
      i % 4 && Math.sin((i * Math.PI) / 4),
      -1.5 * Math.cos((i * Math.PI) / 4),
    ]);
    const { positions, normals } = createAPatchSurface(lathe(profile, 32)).tessellate();
    const directions = pointsOf(normals);
    const sideways = ([x, y], v) => Math.abs(x * directions[v][1] - y * directions[v][0]) / (Math.hypot(x, y) || 1);
    const leans = pointsOf(positions).map(sideways);
    expect(largest(leans.filter((_, v) => Math.abs(positions[3 * v + 2]) > 1.1))).toBeLessThan(0.01);
    expect(largest(leans)).toBeLessThan(0.1);
  });

  test("an open disc ends in a smooth curve, and a square sheet keeps its corners", () => {
    const disc = createAPatchSurface(lathe([[1, 0], [0.5, 0]], 12)).tessellate({ tolerance: 1e-4 }); // prettier-ignore
    const rim = pointsOf(disc.positions).filter((p) => Math.hypot(...p) > 0.96);
    expect(rim.length).toBeGreaterThan(100);
    expect(sphereError({ positions: rim.flat() })).toBeLessThan(1e-3);
    expect(createAPatchSurface(grid(3)).tessellate().indices.length).toBe(3 * 18);
  });

  test("marked creases and corners stay sharp, and nothing else does", () => {
    const mesh = icosahedron();
    const [[a, b, c]] = facesOf(mesh);
    expect(expectSound(mesh, createAPatchSurface(mesh, { corners: [[a, 10]] })).sharpPoints).toBe(1);
    const cut = createAPatchSurface(mesh, { creases: [[a, b, 10], [b, c, 10], [c, a, 10]] }); // prettier-ignore
    expect(expectSound(mesh, cut).sharpPoints).toBeGreaterThanOrEqual(3);
    expect(classifyFaces(cut).filter((convexity) => convexity === "flat")).toHaveLength(1);
  });
});

describe("tessellation", () => {
  test.each([0.05, 3e-3, 5e-4, 2e-4])("triangles keep within a tolerance of %d", (tolerance) => {
    const surface = createAPatchSurface(bumpy(1));
    const { positions, normals, indices } = surface.tessellate({ tolerance: 4 * tolerance });
    const [points, directions, triangles, random] = [
      pointsOf(positions),
      pointsOf(normals),
      pointsOf(indices),
      seededRandom(2),
    ];
    const gaps = Array.from({ length: 150 }, () => {
      const corners = triangles[Math.floor(random() * triangles.length)];
      const weights = [random(), random(), random()];
      const mix = (values) =>
        [0, 1, 2].map(
          (k) =>
            dot(
              weights,
              corners.map((v) => values[v][k]),
            ) / dot(weights, [1, 1, 1]),
        );
      const [point, normal] = [mix(points), mix(directions)];
      const hits = surface.intersectRay(minus(point, normal) as Vec3, normal as Vec3);
      return Math.min(...hits.map((hit) => distance(hit.point, point)));
    });
    expect(largest(gaps)).toBeLessThan(4 * tolerance);
    expect(largest(gaps)).toBeGreaterThan(tolerance / 2);
  });

  test.each([undefined, 2e-4])("attributes, materials and seams are carried across at tolerance %s", (tolerance) => {
    const mesh = triangulatePolygons(cube());
    const side = (h) => Math.floor(h / 6);
    const attributes = new Map(withNormals(mesh, mesh.positions).attributes)
      .set("color", { size: 3, values: mesh.positions })
      .set("side", {
        size: 1,
        values: Float64Array.of(0, 1, 2, 3, 4, 5),
        indices: mesh.faceVertices.map((_, h) => side(h)),
      } as never);
    const result = createAPatchSurface({
      ...mesh,
      attributes,
      faceMaterials: new Uint32Array(12).map((_, f) => side(3 * f)),
    }).tessellate({ tolerance });
    const [points, colours] = [pointsOf(result.positions), pointsOf(result.attributes.get("color").values)];
    expect(Array.from(result.indices, (v) => result.attributes.get("side").values[v])).toEqual(
      Array.from(result.indices, (_, h) => result.faceMaterials[Math.floor(h / 3)]),
    );
    expect(
      Math.min(...points.map((p, v) => dot(p, colours[v]) / Math.hypot(...p) / Math.hypot(...colours[v]))),
    ).toBeGreaterThan(0.97);
    expect(inspect(result)).toMatchObject({ openEdges: 0, sharpPoints: 0 });
  });

  test("the patches lie on the surface, and all control points off the faces have their side's sign", () => {
    const surface = createAPatchSurface(icosahedron());
    for (const kind of ["face", "edge"] as const)
      expect(sphereError(tessellatePatches(surface, kind))).toBeLessThan(1e-12);
    const { controlPoints, coefficients, isEdge } = listTetrahedra(surface);
    expect(isEdge.length).toBe(120);
    pointsOf(controlPoints).forEach(
      (point, i) => Math.hypot(...point) > 1.05 && expect(coefficients[i]).toBeGreaterThan(0),
    );
    expect(new Set(classifyFaces(surface))).toEqual(new Set(["positive"]));
  });
});

describe("the controls", () => {
  const mesh = bumpy(3);
  const neutral = createAPatchSurface(mesh);
  const settings = ["base", "faceTop", "edge", "vertexNormal"].flatMap((name) => [{ [name]: -2 }, { [name]: 2 }]);

  test.each([...settings, { base: 2, faceTop: -2, edge: -2, vertexNormal: 2 }])(
    "%j changes the shape, which stays C1 and closed",
    (controls) => {
      const surface = neutral.withControls(controls);
      expect(expectSound(mesh, surface).sharpPoints).toBe(0);
      expect(Math.abs(volume(surface.tessellate()) - volume(neutral.tessellate()))).toBeGreaterThan(1e-3);
    },
  );

  test("they move a sphere the way that they say", () => {
    const sphere = createAPatchSurface(icosahedron());
    const gain = (controls) => volume(sphere.withControls(controls).tessellate()) - volume(sphere.tessellate());
    expect([{ faceTop: 1 }, { edge: -1 }, { vertexNormal: -1 }].map((controls) => Math.sign(gain(controls)))).toEqual([
      -1, 1, -1,
    ]);
  });
});

describe("rays and the inside test", () => {
  test("hits on a sphere are exact, through vertices and edges too", () => {
    const [mesh, random] = [icosahedron(), seededRandom(4)];
    const surface = createAPatchSurface(mesh);
    const aims = [
      ...pointsOf(mesh.positions),
      [1, 0, 0],
      ...Array.from({ length: 40 }, () => [random() - 0.5, random() - 0.5, random() - 0.5]),
    ];
    for (const aim of aims) {
      const hits = surface.intersectRay(
        aim.map((x) => (3 * x) / Math.hypot(...aim)) as Vec3,
        aim.map((x) => -x) as Vec3,
      );
      expect(hits.map((hit) => hit.distance)).toEqual([expect.closeTo(2, 11), expect.closeTo(4, 11)]);
    }
  });

  test("points in and round a washer are told apart, beside its creases too", () => {
    const [surface, random] = [createAPatchSurface(washer()), seededRandom(5)];
    for (let i = 0; i < 150; i++) {
      const [radius, angle, z] = [
        (i % 2 ? 1 : 0.5) + 0.06 * (random() - 0.5),
        7 * random(),
        (i % 3) / 2 + 0.06 * (random() - 0.5),
      ];
      const [x, y] = [radius * Math.cos(angle), radius * Math.sin(angle)];
      const inWall = radius > 0.5 && radius < 1;
      expect(surface.contains([x, y, z])).toBe(inWall && z > 0 && z < 1);
      expect(surface.intersectRay([x, y, 2], [0, 0, -1])).toHaveLength(inWall ? 2 : 0);
    }
  });
});

describe("repair and bad input", () => {
  test.each([1, 2, 3, 4])("a wildly crumpled torus is repaired (seed %d)", (seed) => {
    const random = seededRandom(seed);
    const mesh = mapPoints(bumpy(seed), (p) =>
      p.map((x, k) => (x + 0.9 * (random() - 0.5)) * (k === 2 ? 1 / seed : 1)),
    );
    const surface = createAPatchSurface(mesh);
    expectSound(mesh, surface);
    expect(inspect(surface.tessellate({ tolerance: 0.1 }))).toMatchObject({ folded: 0, openEdges: 0 });
    expect(surface.report.repairs.length).toBeGreaterThan(0);
    expect(surface.report.rounds).toBeLessThanOrEqual(MOST_REPAIR_ROUNDS);
  });

  test.each([0, -1])("a normal scaled by %d is mended and reported", (factor) => {
    const mesh = icosahedron();
    const surface = createAPatchSurface(
      withNormals(
        mesh,
        mesh.positions.map((x, i) => (i < 3 ? factor * x : x)),
      ),
    );
    expect(expectSound(mesh, surface).sharpPoints).toBe(0);
    const around = facesOf(mesh).flatMap((face, f) => (face.includes(0) ? [f] : []));
    expect(surface.report.repairs.filter(({ reason }) => reason === "bad-normal").map(({ face }) => face)).toEqual(
      around,
    );
  });

  test.each([0, 1e-9, 1e-4])("a face of width %d is flipped away", (width) => {
    const mesh = icosahedron();
    const [[[a, b, c], ...rest], points] = [facesOf(mesh), pointsOf(mesh.positions)];
    const middle = points[a].map((x, k) => (x + points[b][k]) / 2 + width * points[c][k]);
    const slivered = createPolygonMesh([...mesh.positions, ...middle], [[a, b, 12], [a, 12, c], [12, b, c], ...rest]); // prettier-ignore
    const surface = createAPatchSurface(slivered);
    expect(expectSound(slivered, surface).sharpPoints).toBe(0);
    expect(actionsOf(surface)).toContain("flip");
  });

  test("a fin on an edge is kept sharp and reported", () => {
    const mesh = icosahedron();
    const [[a, b]] = facesOf(mesh);
    const tip = minus(
      pointsOf(mesh.positions)[a],
      pointsOf(mesh.positions)[b].map((x) => -x),
    );
    const finned = createPolygonMesh([...mesh.positions, ...tip], [...facesOf(mesh), [a, b, 12]]);
    const surface = createAPatchSurface(finned);
    expectSound(finned, surface);
    expect(surface.report.repairs).toContainEqual({ face: 20, action: "crease", reason: "non-manifold" });
  });

  test("empty, collapsed and unshared meshes are ordinary", () => {
    expect(createAPatchSurface(createPolygonMesh([], [])).tessellate().indices).toHaveLength(0);
    expect(createAPatchSurface(createPolygonMesh([], [])).contains([0, 0, 0])).toBe(false);
    expect(
      createAPatchSurface(mapPoints(cube(), () => [1, 2, 3]))
        .tessellate()
        .positions.every((x, i) => x === 1 + (i % 3)),
    ).toBe(true);
    expect(
      createAPatchSurface(mapPoints(cube(), ([x, y, z]) => [x + 2 * y + 4 * z, 0, 0]))
        .tessellate()
        .normals.every(Number.isFinite),
    ).toBe(true);
    const { positions, faceVertices } = icosahedron();
    const soup = createPolygonMesh(
      [...faceVertices].flatMap((v) => pointsOf(positions)[v]),
      pointsOf(faceVertices.map((_, h) => h)),
    );
    expect(sphereError(createAPatchSurface(soup).tessellate())).toBeLessThan(1e-12);
  });

  test("wrong arguments are named, and the input is not changed", () => {
    const mesh = bumpy(5, 1);
    const surface = createAPatchSurface(mesh);
    expect(mesh).toEqual(bumpy(5, 1));
    expect(() => createAPatchSurface(mesh, { edge: 3 })).toThrow(/edge is 3.*-2 to 2/);
    expect(() => createAPatchSurface(mesh, { normals: "best" as never })).toThrow(/one of: auto/);
    expect(() => createAPatchSurface(mapPoints(mesh, () => [NaN, 0, 0]))).toThrow(/Vertex 0 holds NaN/);
    expect(() => surface.tessellate({ tolerance: 0 })).toThrow(/tolerance is 0/);
    expect(() => surface.tessellate({ tolerance: 1e-12 })).toThrow(/limits.triangles/);
    expect(() => surface.intersectRay([0, 0, 0], [0, 0, 0])).toThrow(/direction is zero/);
  });
});

describe("the same shape", () => {
  const mesh = bumpy(6);
  const points = pointsOf(mesh.positions);
  const last = points.length - 1;
  const reference = createAPatchSurface(mesh);
  const cases: [string, (p: number[]) => number[], number, boolean?][] = [
    ["tiny", (p) => p.map((x) => 1e-6 * x), 1e-6],
    ["huge", (p) => p.map((x) => 1e6 * x), 1e6],
    ["far away", (p) => p.map((x) => x + 1e6), 1],
    ["mirrored and renumbered", ([x, y, z]) => [-x, y, z], 1, true],
  ];

  test.each(cases.map(([name, move, size, turned]) => ({ name, move, size, turned })))(
    "$name",
    ({ move, size, turned }) => {
      const faces = turned
        ? facesOf(mesh)
            .map((face) => face.map((v) => last - v).reverse())
            .reverse()
        : facesOf(mesh);
      const moved = createPolygonMesh((turned ? [...points].reverse() : points).flatMap(move), faces);
      const surface = createAPatchSurface(moved);
      expect(inspect(surface.tessellate())).toMatchObject({ folded: 0, openEdges: 0, euler: 0 });
      for (let angle = 0; angle < 6; angle += 0.37) {
        const [from, to] = [[2 * Math.cos(angle), 2 * Math.sin(angle), 0], [Math.cos(5 * angle), 0, Math.sin(3 * angle)]]; // prettier-ignore
        const [hit] = surface.intersectRay(move(from) as Vec3, minus(move(to), move(from)) as Vec3);
        expect(hit.distance / size).toBeCloseTo(
          reference.intersectRay(from as Vec3, minus(to, from) as Vec3)[0].distance,
          6,
        );
      }
    },
  );
});
