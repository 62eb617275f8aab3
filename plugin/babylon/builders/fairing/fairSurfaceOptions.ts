import {
  DEFAULT_FAIRING_ITERATIONS,
  DEFAULT_REGULARIZATION,
  type FairingOptions,
  type FairingPoint,
} from "../../../core/fairing/fairingOptions.js";
import { DEFAULT_LINE_COUNT } from "../../blocks/fairing/reflectionLinesBlock.js";
import { FAIRING_VIEWS, type FairingView } from "../../blocks/fairing/inspectionMaterial.js";
import type { OptionDescriptions } from "../../controller/optionDescription.js";

/** Vertices are named by their numbers in the source, and points are in its coordinates. */
export interface FairSurfaceOptions extends Omit<FairingOptions, "start"> {
  /** False gives the cage's curvature-continuous surface as it is. The cage may then be closed, with nothing fixed. */
  optimize?: boolean;
  /** Vertices that are put elsewhere than the source has them, and fixed there. */
  moved?: readonly Required<FairingPoint>[];
  /** The largest distance between the triangles and the patches. */
  tolerance?: number;
  /** Draws the surface with a material that shows its flaws, in place of the mesh's own. */
  view?: "material" | FairingView;
  /** The curvatures at the two ends of the colour scale. By default they suit the faired surface. */
  curvatureRange?: readonly [least: number, most: number];
  /** Reflection or highlight lines in half a turn. */
  lineCount?: number;
  /** The faired surface, that of the given cage, or the two side by side. */
  show?: "after" | "before" | "both";
  /** Draws the cage's edges. */
  showCage?: boolean;
}

const shape = { invalidates: "fairing", group: "Shape" };
const solver = { invalidates: "fairing", group: "Solver" };
const view = { invalidates: "view", group: "View" };

// prettier-ignore
const describeOptions = (): OptionDescriptions<FairSurfaceOptions> => ({
  view: { ...view, type: "choice", label: "View", choices: ["material", ...FAIRING_VIEWS], default: "material", main: true },
  show: {
    ...view, invalidates: "triangles", type: "choice", label: "Show", choices: ["after", "before", "both"],
    default: "after", main: true, hint: "The faired surface, that of the given cage, or the two side by side.",
  },
  showCage: { ...view, type: "boolean", label: "Show cage", default: false, main: true },
  lineCount: {
    ...view, type: "number", label: "Lines", default: DEFAULT_LINE_COUNT, min: 1, integer: true, slider: [2, 40],
    hint: "Reflection or highlight lines in half a turn.",
  },
  curvatureRange: { ...view, type: "data", label: "Curvature range" },
  tolerance: {
    ...view, invalidates: "triangles", type: "number", label: "Tolerance", logarithmic: true,
    hint: "The largest distance between the triangles and the patches.",
  },
  optimize: {
    ...shape, type: "boolean", label: "Optimise", default: true,
    hint: "Off gives the cage's curvature-continuous surface as it is.",
  },
  regularization: {
    ...shape, type: "number", label: "Regularisation", default: DEFAULT_REGULARIZATION, logarithmic: true,
    slider: [1e-3, 1], main: true, hint: "Less gives a fairer shape, and takes more iterations.",
  },
  refinements: {
    ...shape, type: "number", label: "Refinements", default: 0, min: 0, integer: true, slider: [0, 2], main: true,
    hint: "Each round gives the surface four times as many patches to move.",
  },
  fixed: { ...shape, type: "data", label: "Fixed vertices" },
  moved: { ...shape, type: "data", label: "Moved vertices" },
  region: { ...shape, type: "data", label: "Region" },
  through: { ...shape, type: "data", label: "Points to pass through" },
  scaling: {
    ...shape, type: "vector", label: "Scaling", default: [1, 1, 1],
    hint: "Scale an axis down to straighten the surface along it.",
  },
  faceWeights: { ...shape, type: "data", label: "Face weights" },
  maxIterations: {
    ...solver, type: "number", label: "Most iterations", default: DEFAULT_FAIRING_ITERATIONS, min: 0, integer: true,
    slider: [0, DEFAULT_FAIRING_ITERATIONS],
  },
  solver: { ...solver, type: "choice", label: "Solver", choices: ["auto", "direct", "blocks"], default: "auto" },
  coarseToFine: { ...solver, type: "boolean", label: "Coarse to fine", hint: "Automatic chooses by the cage's size." },
});

export const FAIR_SURFACE_OPTIONS = /* @__PURE__ */ describeOptions();
