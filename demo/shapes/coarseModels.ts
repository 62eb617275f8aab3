import { createPolygonMesh, type PolygonMesh } from "babylon-curved";

type Point = [number, number, number];

/** Triangles between rings of points round the y axis, from the bottom up, closed by a point at each end. */
function loft(bottom: Point, rings: Point[][], top: Point): PolygonMesh {
  const n = rings[0].length;
  const at = (ring: number, i: number) => 1 + ring * n + (i % n);
  const faces: number[][] = [];
  for (let i = 0; i < n; i++) {
    faces.push(
      [0, at(0, i + 1), at(0, i)],
      [at(rings.length, 0), at(rings.length - 1, i), at(rings.length - 1, i + 1)],
    );
    for (let ring = 0; ring + 1 < rings.length; ring++) {
      const [a, b, c, d] = [at(ring, i), at(ring, i + 1), at(ring + 1, i + 1), at(ring + 1, i)];
      if (i % 2) faces.push([a, b, c], [a, c, d]);
      else faces.push([a, b, d], [b, c, d]);
    }
  }
  return createPolygonMesh([bottom, ...rings.flat(), top].flat(), faces);
}

function ring(count: number, y: number, radiusAt: (angle: number) => number): Point[] {
  return Array.from({ length: count }, (_, i) => {
    const angle = (2 * Math.PI * i) / count;
    return [radiusAt(angle) * Math.cos(angle), y, -radiusAt(angle) * Math.sin(angle)];
  });
}

/** An icosahedron in the unit sphere, with each face cut in four as often as asked. */
export function ball(cuts = 0): PolygonMesh {
  const belt = ring(10, 0, () => 2).map(([x, , z], i) => [x, i % 2 ? 1 : -1, z]);
  const points = [...belt, [0, -1, 0], [0, 1, 0]];
  const toSphere = (p: number[]) => p.map((x) => x / Math.hypot(...p));
  let faces = belt.flatMap((_, i) => {
    const [a, b, c] = [i, (i + 1) % 10, (i + 2) % 10];
    return i % 2 ? [[a, b, c], [a, c, 11]] : [[a, c, b], [a, 10, c]]; // prettier-ignore
  });
  for (let cut = 0; cut < cuts; cut++) {
    const known = new Map<string, number>();
    const middle = (a: number, b: number) => {
      const key = String([a, b].sort());
      if (!known.has(key))
        known.set(key, points.push(toSphere(points[a]).map((x, k) => x + toSphere(points[b])[k])) - 1);
      return known.get(key)!;
    };
    faces = faces.flatMap(([a, b, c]) => {
      const [ab, bc, ca] = [middle(a, b), middle(b, c), middle(c, a)];
      return [[a, ab, ca], [b, bc, ab], [c, ca, bc], [ab, bc, ca]]; // prettier-ignore
    });
  }
  return createPolygonMesh(points.flatMap(toSphere), faces);
}

/** A ball with a few swellings, and saddles between them. */
export function blob(cuts = 1): PolygonMesh {
  const mesh = ball(cuts);
  for (let i = 0; i < mesh.positions.length; i += 3) {
    const [x, y, z] = mesh.positions.subarray(i, i + 3);
    const radius = 1 + 1.3 * x * y * z + 0.35 * (x * x - z * z);
    mesh.positions.set([radius * x, radius * y, radius * z], i);
  }
  return mesh;
}

export function starfish(): PolygonMesh {
  const arms = (y: number, radius: number, reach: number) =>
    ring(20, y, (angle) => radius * (1 + reach * Math.cos(5 * angle) + 0.35 * reach * Math.cos(10 * angle)));
  const rings = [
    arms(-0.17, 0.55, 0.25),
    arms(-0.1, 0.93, 0.4),
    arms(0.06, 0.93, 0.42),
    arms(0.24, 0.58, 0.33),
    arms(0.36, 0.26, 0.12),
  ];
  return loft([0, -0.17, 0], rings, [0, 0.39, 0]);
}

/** A saucer with a flat base and a dome, and creases at its rim and round both. */
export function spaceship(): PolygonMesh {
  const n = 12;
  const profile = [[-0.34, 0.4], [-0.2, 0.55], [-0.13, 1], [0, 1.4], [0.15, 1], [0.22, 0.55], [0.5, 0.36]]; // prettier-ignore
  const rings = profile.map(([y, radius]) => ring(n, y, () => radius));
  const creases = [0, 1, 3, 5].flatMap((r) =>
    rings[r].map((_, i) => [1 + r * n + i, 1 + r * n + ((i + 1) % n), 10] as const),
  );
  return { ...loft([0, -0.34, 0], rings, [0, 0.62, 0]), creases };
}

/** A stepped shaft of eight sides with flat shoulders. */
export function shaft(): PolygonMesh {
  const profile = [[0, 1], [0.35, 1], [0.35, 0.55], [1, 0.55], [1, 0.3], [1.5, 0.3]]; // prettier-ignore
  return loft(
    [0, 0, 0],
    profile.map(([y, radius]) => ring(8, y, () => radius)),
    [0, 1.5, 0],
  );
}
