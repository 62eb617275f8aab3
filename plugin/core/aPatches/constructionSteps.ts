import { add, subtract } from "../math/vec3.js";
import type { TriangleSurface } from "../tessellation/triangleSurface.js";
import type { APatchSurface } from "./aPatchSurface.js";
import { COEFFICIENT_CORNERS, COEFFICIENT_COUNT } from "./cubic.js";
import { ABOVE, BELOW, EDGE_PIECE, FACE_PIECE, pieceOf } from "./hull.js";
import { Projector } from "./projector.js";
import type { Spline } from "./spline.js";
import { lengthOf } from "./vertexNormals.js";

/** Whether the surface lies above a face, below it, on both sides, or in it. */
export type Convexity = "positive" | "negative" | "non-convex" | "flat";

export interface HullTetrahedra {
  /** Twelve numbers for each tetrahedron: the ends of an edge, the face's incentre or the point between two apexes, the apex. */
  corners: Float64Array;
  /** For each, 1 if it is half of an edge tetrahedron, and 0 if it is a third of a face tetrahedron. */
  isEdge: Uint8Array;
  /** Three numbers for each of a tetrahedron's twenty control points. */
  controlPoints: Float64Array;
  /** The Bézier coefficient at each control point. */
  coefficients: Float64Array;
}

/** Coefficients under this part of their edge's length count as zero. */
const LEVEL = 1e-9;

/** For each face of the repaired mesh, `surface.mesh`. */
export function classifyFaces({ spline }: APatchSurface): Convexity[] {
  return Array.from(spline.scaffold.mesh.faceMaterials!, (_, face) => {
    const [above, below] = [reaches(spline, face, ABOVE), reaches(spline, face, BELOW)];
    return above ? (below ? "non-convex" : "positive") : below ? "negative" : "flat";
  });
}

/** The tetrahedra on the sides where the surface goes, with their cubics. */
export function listTetrahedra({ spline }: APatchSurface): HullTetrahedra {
  const { hull, scaffold } = spline;
  const pieces: number[] = [];
  for (let h = 0; h < scaffold.sharp.length; h++) {
    for (const side of [ABOVE, BELOW]) {
      if (reaches(spline, (h / 3) | 0, side)) pieces.push(pieceOf(h, side, FACE_PIECE));
      if (!scaffold.sharp[h] && hull.bulges(h, side)) pieces.push(pieceOf(h, side, EDGE_PIECE));
    }
  }
  const triples = COEFFICIENT_CORNERS.split(" ").map((triple) => [...triple].map(Number));
  const corners = new Float64Array(12 * pieces.length);
  const controlPoints = new Float64Array(3 * COEFFICIENT_COUNT * pieces.length);
  const coefficients = new Float64Array(COEFFICIENT_COUNT * pieces.length);
  pieces.forEach((piece, i) => {
    const points = hull.cornersOf(piece);
    corners.set(points.flat(), 12 * i);
    triples.forEach((triple, j) => {
      const point = triple.reduce((sum, corner) => add(sum, subtract(points[corner], points[0]), 1 / 3), points[0]);
      controlPoints.set(point, 3 * (COEFFICIENT_COUNT * i + j));
      coefficients[COEFFICIENT_COUNT * i + j] = spline.coefficients[COEFFICIENT_COUNT * piece + j];
    });
  });
  return { corners, isEdge: Uint8Array.from(pieces, (piece) => piece & EDGE_PIECE), controlPoints, coefficients };
}

/**
 * The three-sided patches of the face tetrahedra, or the four-sided ones of the edge tetrahedra, each by itself on a grid
 * of rays. They are not trimmed or extended to creases and borders.
 * @param segments along each side of a patch
 */
export function tessellatePatches({ spline }: APatchSurface, kind: "face" | "edge", segments = 8): TriangleSurface {
  const { scaffold, hull } = spline;
  const projector = new Projector(spline);
  const [positions, normals, indices]: number[][] = [[], [], []];
  /** A grid whose rows run from a half-edge's start to its end, and shorten by `taper` places each. */
  const addGrid = (rows: number, taper: number, follow: (along: number, across: number) => void): void => {
    for (let j = 0; j <= rows; j++) {
      const width = segments - taper * j;
      for (let i = 0; i <= width; i++) {
        follow(i / segments, j / rows);
        const v = positions.push(...projector.point) / 3 - 1;
        normals.push(...projector.normal);
        if (j < rows && i < width) indices.push(v, v + 1, v + width + 1);
        if (j < rows && i < width - taper) indices.push(v + 1, v + width + 2, v + width + 1);
      }
    }
  };
  for (let h = 0; h < scaffold.sharp.length; h++) {
    if (kind === "edge") {
      if (!scaffold.sharp[h])
        addGrid(Math.ceil(segments / 4), 0, (along, across) => projector.followEdgeRay(h, along, 1 - across));
    } else if (h % 3 === 0 && hull.hasHull(h)) {
      addGrid(segments, 1, (v, w) => projector.followFaceRay(h / 3, 1 - v - w, v, w));
    } else if (!hull.hasHull(h)) {
      indices.push(positions.push(...scaffold.point(h)) / 3 - 1);
      normals.push(...scaffold.guideNormal(h));
    }
  }
  return {
    positions: Float64Array.from(positions),
    normals: Float32Array.from(normals),
    indices: Uint32Array.from(indices),
  };
}

/** The surface is above the face where the cubic is negative on it. */
function reaches({ scaffold, coefficients }: Spline, face: number, side: number): boolean {
  const inFace = [1, 2, 4, 5, 7, 11, 13, 16];
  return [3 * face, 3 * face + 1, 3 * face + 2].some((h) => {
    const at = COEFFICIENT_COUNT * pieceOf(h, side, FACE_PIECE);
    const level = LEVEL * lengthOf(scaffold.chord(h));
    return inFace.some((i) => (2 * side - 1) * coefficients[at + i] > level);
  });
}
