import {
  type APatchOptions,
  CONTROL_RANGE,
  DEFAULT_REPAIR_DEPTH,
  HIGHEST_REPAIR_DEPTH,
  NORMAL_CHOICES,
} from "../../../core/aPatches/aPatchOptions.js";
import type { OptionDescriptions } from "../../controller/optionDescription.js";

export const A_PATCH_VIEWS = [
  "surface",
  "convexity",
  "repairs",
  "patches",
  "face patches",
  "edge patches",
  "butterfly",
] as const;
export type APatchView = (typeof A_PATCH_VIEWS)[number];

/** `creases` and `corners` name vertices by their numbers in the source; any one of those that are welded will do. */
export interface APatchSurfaceOptions extends APatchOptions {
  /** The largest distance between the triangles and the true surface. The default is 1/2000 of the model's size. */
  tolerance?: number;
  /** What the mesh shows: the surface, or a step on the way to it. */
  view?: APatchView;
  /** These draw lines over the view. */
  showMesh?: boolean;
  showNormals?: boolean;
  showHull?: boolean;
  showControlPoints?: boolean;
}

// prettier-ignore
const describeOptions = (): OptionDescriptions<APatchSurfaceOptions> => {
  const slider = {
    invalidates: "controls", group: "Shape", type: "number", default: 0, min: -CONTROL_RANGE, max: CONTROL_RANGE, main: true,
  } as const;
  const source = { invalidates: "surface", group: "Source" };
  const overlay = { invalidates: "lines", group: "Steps", type: "boolean", default: false } as const;
  return {
    base: { ...slider, label: "Base", hint: "Scales the slope across each edge by e to this power." },
    faceTop: { ...slider, label: "Face top", hint: "Raising it presses the surface towards the faces." },
    edge: { ...slider, label: "Edge", hint: "Lowering it lifts the surface over the edges." },
    vertexNormal: { ...slider, label: "Vertex normal", hint: "Short normals keep the surface close to the mesh." },
    tolerance: {
      invalidates: "triangles", group: "Shape", type: "number", label: "Tolerance", logarithmic: true,
      hint: "The largest distance between the triangles and the true surface.",
    },
    normals: {
      ...source, type: "choice", label: "Normals", choices: NORMAL_CHOICES, default: "auto",
      hint: "Auto takes the source's, unless it has none or is shaded flat.",
    },
    creaseAngle: {
      ...source, type: "number", label: "Crease angle", min: 0, max: 180,
      hint: "Edges that bend by more than this many degrees stay sharp.",
    },
    creases: { ...source, type: "data", label: "Creases" },
    corners: { ...source, type: "data", label: "Corners" },
    boundary: {
      ...source, type: "choice", label: "Borders", choices: ["edge-only", "edge-and-corner"],
      hint: "Open borders are smooth curves; edge-and-corner keeps a corner at each vertex that has one face.",
    },
    repairDepth: {
      ...source, type: "number", label: "Repair depth", default: DEFAULT_REPAIR_DEPTH, min: 0, max: HIGHEST_REPAIR_DEPTH,
      integer: true, hint: "How often a face may be subdivided before a corner or crease is kept.",
    },
    view: {
      invalidates: "triangles", group: "Steps", type: "choice", label: "View", choices: A_PATCH_VIEWS, default: "surface",
      main: true, hint: "The surface, a step on the way to it, or the Butterfly surface for comparison.",
    },
    showMesh: { ...overlay, label: "Mesh", main: true, hint: "The mesh after repair, with its creases and borders in red." },
    showNormals: { ...overlay, label: "Vertex normals" },
    showHull: { ...overlay, label: "Hull", main: true, hint: "Face tetrahedra in blue, edge tetrahedra in orange." },
    showControlPoints: { ...overlay, label: "Control points", hint: "Red is positive, blue negative and white zero." },
  };
};

export const A_PATCH_OPTIONS = /* @__PURE__ */ describeOptions();
