import type { Vec3 } from "../math/bounds.js";
import { add, angleAbout, cross, dot, mean, norm, rotate, subtract, unit } from "../math/vec3.js";
import { buildHalfEdges, type HalfEdges } from "../polygons/halfEdges.js";
import { uniformOffsets } from "../polygons/polygonMesh.js";
import { MAX_FAIRING_VALENCE } from "./patchBasis.js";

/** The Voronoi diagram of some directions, with its edges cut into short steps. */
export interface SphericalCells {
  /** Unit vectors. */
  points: Vec3[];
  /** For each direction, the points round its cell, counter-clockwise from outside. */
  loops: number[][];
}

/** Corners of the diagram that are closer than this become one. */
const MERGE_DISTANCE = 0.45;
/** Directions are moved by this much while their neighbours are found, so that no four lie on a circle. */
const JITTER = 1e-5;

/**
 * @param sites three or more distinct unit vectors
 * @param step the wanted angle between neighbouring points
 */
export function findSphericalCells(sites: Vec3[], step: number): SphericalCells {
  const hull = triangulateSphere(sites);
  const { faceVertices, twin } = hull;
  const centres = Array.from({ length: hull.faceCount }, (_, face) => {
    const [a, b, c] = [...faceVertices.subarray(3 * face, 3 * face + 3)].map((site) => sites[site]);
    return unit(cross(subtract(b, a), subtract(c, a)));
  });
  const groups = mergeCorners(hull, centres);
  const corners = [...new Set(groups)];
  const points = corners.map((group) => unit(mean(group.map((face) => centres[face]))));
  const cornerOf = (h: number): number => corners.indexOf(groups[hull.face(h)]);

  // Going round a site, each half-edge that leaves it is crossed from its twin's face to its own.
  const arcs = new Map<number, number[]>();
  for (const h of hull.edgeHalfEdge) {
    const [from, to] = [cornerOf(twin[h]), cornerOf(h)];
    if (from === to) continue;
    const [start, end] = [points[from], points[to]];
    const axis = unit(subtract(sites[faceVertices[h]], sites[hull.head(h)]));
    const turn = angleAbout(axis, start, end);
    const angle = turn < -MERGE_DISTANCE ? turn + 2 * Math.PI : turn;
    // A merged corner lies a little off the arc.
    const offset = subtract(end, rotate(start, axis, angle));
    const steps = Math.max(2, Math.round(angle / step));
    const inner = Array.from({ length: steps - 1 }, (_, i) => {
      const t = (i + 1) / steps;
      return points.push(unit(add(rotate(start, axis, t * angle), offset, t))) - 1;
    });
    arcs.set(h, [from, ...inner]).set(twin[h], [to, ...inner.toReversed()]);
  }
  const loops = Array.from(hull.findVertexHalfEdges(), (first) => {
    const loop: number[] = [];
    let h = first;
    do loop.push(...(arcs.get(h) ?? []));
    while ((h = hull.swing(h)) !== first);
    return loop;
  });
  return { points, loops };
}

/** The convex hull of the sites, which is their Delaunay triangulation on the sphere. They are few: try every triple. */
function triangulateSphere(sites: Vec3[]): HalfEdges {
  const moved = sites.map((site, i) => {
    const seed = (i + 1) ** 2;
    return unit(add(site, [Math.sin(seed), Math.sin(2.1 * seed), Math.sin(3.7 * seed)], JITTER));
  });
  const triangles: number[] = [];
  for (let a = 0; a < sites.length; a++) {
    for (let b = a + 1; b < sites.length; b++) {
      for (let c = a + 1; c < sites.length; c++) {
        const normal = cross(subtract(moved[b], moved[a]), subtract(moved[c], moved[a]));
        const isBelow = (site: Vec3, i: number): boolean =>
          i === a || i === b || i === c || dot(normal, subtract(site, moved[a])) < 0;
        if (b !== c && moved.every(isBelow)) triangles.push(a, b, c);
      }
    }
  }
  const faces = { faceOffsets: uniformOffsets(triangles.length / 3, 3), faceVertices: Uint32Array.from(triangles) };
  return buildHalfEdges(faces, sites.length);
}

/** For each triangle, the group whose centres become one corner. A corner of n cells will have valence 2 n. */
function mergeCorners(hull: HalfEdges, centres: Vec3[]): number[][] {
  const groups = centres.map((_, face) => [face]);
  const sitesOf = (group: number[]): Set<number> =>
    new Set(group.flatMap((face) => [...hull.faceVertices.subarray(3 * face, 3 * face + 3)]));
  const lengthOf = (h: number): number => norm(subtract(centres[hull.face(h)], centres[hull.face(hull.twin[h])]));
  for (const h of [...hull.edgeHalfEdge].sort((a, b) => lengthOf(a) - lengthOf(b))) {
    const merged = [...groups[hull.face(h)], ...groups[hull.face(hull.twin[h])]];
    const cells = sitesOf(merged).size;
    // Triangles that form a polygon without an inner site leave every cell a proper loop.
    const isPolygon = cells === merged.length + 2;
    if (lengthOf(h) > MERGE_DISTANCE || !isPolygon || 2 * cells > MAX_FAIRING_VALENCE) continue;
    for (const face of merged) groups[face] = merged;
  }
  return groups;
}
