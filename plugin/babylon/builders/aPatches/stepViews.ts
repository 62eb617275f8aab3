import type { APatchSurface } from "../../../core/aPatches/aPatchSurface.js";
import { classifyFaces, tessellatePatches } from "../../../core/aPatches/constructionSteps.js";
import { REPAIR_ACTIONS } from "../../../core/aPatches/repairReport.js";
import { computeFaceNormals } from "../../../core/polygons/faceNormals.js";
import type { PolygonMesh } from "../../../core/polygons/polygonMesh.js";
import { gather } from "../../../core/polygons/rearrange.js";
import { SubdivisionSurface } from "../../../core/subdivision/subdivisionSurface.js";
import type { TriangleSurface } from "../../../core/tessellation/triangleSurface.js";
import type { APatchView } from "./aPatchSurfaceOptions.js";
import type { ShownTriangles } from "./surfaceShape.js";

export type Colour = readonly [number, number, number];

export const RED: Colour = [0.95, 0.3, 0.25];
export const BLUE: Colour = [0.3, 0.55, 1];
export const ORANGE: Colour = [1, 0.65, 0.2];
export const WHITE: Colour = [0.92, 0.92, 0.92];
const GREEN: Colour = [0.4, 0.8, 0.45];
const CONVEXITY_COLOURS = { positive: RED, negative: BLUE, "non-convex": GREEN, flat: WHITE };
/** For no repair, and then in the order of `REPAIR_ACTIONS`. */
const REPAIR_COLOURS: Colour[] = [WHITE, [0.55, 0.9, 0.9], GREEN, [0.7, 0.5, 0.95], BLUE, ORANGE, RED];
/** The Butterfly surface gets as many levels as keep it under this many triangles, and at most four. */
const BUTTERFLY_TRIANGLES = 200_000;

/** @param source the welded mesh that the surface was made from */
export function drawView(
  surface: APatchSurface,
  source: PolygonMesh,
  view: APatchView,
  tolerance?: number,
): ShownTriangles {
  const patches = (kind: "face" | "edge"): [TriangleSurface, Colour] => [
    tessellatePatches(surface, kind),
    kind === "face" ? BLUE : ORANGE,
  ];
  switch (view) {
    case "surface":
      return surface.tessellate({ tolerance });
    case "convexity":
      return paintFaces(
        surface.mesh,
        classifyFaces(surface).map((convexity) => CONVEXITY_COLOURS[convexity]),
      );
    case "repairs": {
      const ranks = new Uint8Array(source.faceOffsets.length);
      for (const { face, action } of surface.report.repairs)
        ranks[face] = Math.max(ranks[face], REPAIR_ACTIONS.indexOf(action) + 1);
      return paintFaces(
        surface.mesh,
        Array.from(surface.sourceFaces, (face) => REPAIR_COLOURS[ranks[face]]),
      );
    }
    case "patches":
      return paintParts([patches("face"), patches("edge")]);
    case "face patches":
      return paintParts([patches("face")]);
    case "edge patches":
      return paintParts([patches("edge")]);
    case "butterfly": {
      const { positions, faceOffsets, faceVertices } = source;
      const levels = Math.min(
        Math.max(Math.floor(Math.log2((3 * BUTTERFLY_TRIANGLES) / faceVertices.length) / 2), 1),
        4,
      );
      const refined = new SubdivisionSurface({ positions, faceOffsets, faceVertices }, { scheme: "butterfly", levels });
      return { positions: refined.positions, normals: refined.normals, indices: refined.indices };
    }
  }
}

function paintFaces(mesh: PolygonMesh, colours: Colour[]): ShownTriangles {
  const faceNormals = computeFaceNormals(mesh, mesh.positions);
  const indices = mesh.faceVertices.map((_, h) => h);
  const normals = new Float32Array(3 * indices.length);
  const values = new Float64Array(3 * indices.length);
  indices.forEach((h) => {
    const face = (h / 3) | 0;
    const normal = faceNormals.subarray(3 * face, 3 * face + 3);
    normals.set(
      normal.map((x) => x / (Math.hypot(...normal) || 1)),
      3 * h,
    );
    values.set(colours[face], 3 * h);
  });
  const attributes = new Map([["color", { size: 3, values }]]);
  return { positions: gather(mesh.positions, mesh.faceVertices, 3), normals, indices, attributes };
}

function paintParts(parts: [TriangleSurface, Colour][]): ShownTriangles {
  const total = (name: keyof TriangleSurface): number => parts.reduce((sum, [part]) => sum + part[name].length, 0);
  const [positions, values] = [new Float64Array(total("positions")), new Float64Array(total("positions"))];
  const [normals, indices] = [new Float32Array(total("normals")), new Uint32Array(total("indices"))];
  let [at, indexAt] = [0, 0];
  for (const [part, colour] of parts) {
    positions.set(part.positions, at);
    normals.set(part.normals, at);
    values.set(
      part.positions.map((_, i) => colour[i % 3]),
      at,
    );
    indices.set(
      part.indices.map((v) => v + at / 3),
      indexAt,
    );
    [at, indexAt] = [at + part.positions.length, indexAt + part.indices.length];
  }
  return { positions, normals, indices, attributes: new Map([["color", { size: 3, values }]]) };
}
