import { LinesMesh } from "@babylonjs/core/Meshes/linesMesh.pure.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.pure.js";
import type { APatchSurface } from "../../../core/aPatches/aPatchSurface.js";
import { listTetrahedra } from "../../../core/aPatches/constructionSteps.js";
import type { Vec3 } from "../../../core/math/bounds.js";
import { add, norm, pointAt } from "../../../core/math/vec3.js";
import type { ModelFrame } from "../../controller/modelFrame.js";
import type { APatchSurfaceOptions } from "./aPatchSurfaceOptions.js";
import { BLUE, type Colour, ORANGE, RED, WHITE } from "./stepViews.js";

const NAME = "curved steps";
/** The length of a drawn normal, and the arm of a control point's cross, in mean edge lengths. */
const NORMAL_LENGTH = 0.4;
const CROSS_ARM = 0.012;

export function wantsLines({ showMesh, showNormals, showHull, showControlPoints }: APatchSurfaceOptions): boolean {
  return !!(showMesh || showNormals || showHull || showControlPoints);
}

/** Removes a mesh's lines, and the copies of them that a clone brings along. */
export function removeStepLines(parent: Mesh): void {
  for (const lines of parent.getChildMeshes(true, ({ name }) => name.endsWith(NAME))) lines.dispose();
}

/** Draws the steps that the options ask for as one child of the surface's mesh. */
export function addStepLines(
  parent: Mesh,
  frame: ModelFrame,
  surface: APatchSurface,
  options: APatchSurfaceOptions,
): void {
  const [points, colours]: number[][] = [[], []];
  const line = (from: Vec3, to: Vec3, colour: Colour): void => {
    points.push(...from, ...to);
    colours.push(...colour, 1, ...colour, 1);
  };
  const { scaffold } = surface.spline;
  const { topology, sharp, sectors, normals } = scaffold;
  const size = topology.edgeHalfEdge.reduce((sum, h) => sum + norm(scaffold.chord(h)), 0) / topology.edgeCount;
  for (const h of options.showMesh ? topology.edgeHalfEdge : []) {
    line(scaffold.point(h), scaffold.point(topology.next(h)), sharp[h] ? RED : WHITE);
  }
  for (const h of options.showNormals ? new Set(sectors) : []) {
    line(scaffold.point(h), add(scaffold.point(h), pointAt(normals, h), NORMAL_LENGTH * size), ORANGE);
  }
  const hull = options.showHull || options.showControlPoints ? listTetrahedra(surface) : undefined;
  for (let i = 0; options.showHull && i < hull!.isEdge.length; i++) {
    const [p, q, third, apex] = [0, 1, 2, 3].map((k) => pointAt(hull!.corners, 4 * i + k));
    if (hull!.isEdge[i]) line(third, apex, ORANGE);
    else for (const end of [q, apex]) line(p, end, BLUE);
  }
  for (let i = 0; options.showControlPoints && i < hull!.coefficients.length; i++) {
    const [point, value] = [pointAt(hull!.controlPoints, i), hull!.coefficients[i]];
    for (const axis of [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ] as Vec3[]) {
      line(
        add(point, axis, -CROSS_ARM * size),
        add(point, axis, CROSS_ARM * size),
        value > 0 ? RED : value < 0 ? BLUE : WHITE,
      );
    }
  }
  if (points.length === 0) return;
  const lines = new LinesMesh(NAME, parent.getScene(), parent, null, undefined, true, false);
  lines.setVerticesData("position", frame.toLocalPositions(points));
  lines.setVerticesData("color", colours);
  lines.setIndices(new Uint32Array(points.length / 3).map((_, i) => i));
  lines.isPickable = false;
  lines.doNotSerialize = true;
}
