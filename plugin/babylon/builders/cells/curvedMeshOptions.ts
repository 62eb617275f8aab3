import { COLOR_MAP_NAMES } from "../../../core/display/colorMaps.js";
import { type ColorScaleOptions, DEFAULT_MISSING_COLOR } from "../../../core/display/colorScale.js";
import { CUTS, type ViewOptions } from "../../../core/display/viewOptions.js";
import type { OptionDescriptions } from "../../controller/optionDescription.js";
import { DEFAULT_ISOLINE_COLOR, DEFAULT_ISOLINE_WIDTH, type IsolineOptions } from "../../materials/fieldPaint.js";

export interface CurvedMeshOptions extends ViewOptions, ColorScaleOptions, IsolineOptions {
  edgeColor?: string;
}

const SHAPE = { group: "Shape", invalidates: "view" };
const FIELD = { group: "Field", invalidates: "view" };
const COLOUR = { group: "Colour", invalidates: "style" };
const CUT = { group: "Cut", invalidates: "view" };

/** A change to a "code" option tessellates again even if the object is the same, as it may have been changed in place. */
// prettier-ignore
export const CURVED_MESH_OPTIONS: OptionDescriptions<CurvedMeshOptions> = /* @__PURE__ */ (() => ({
  tolerance: { ...SHAPE, type: "number", label: "Tolerance", logarithmic: true, main: true,
    hint: "The largest distance between the triangles and the true shape." },
  linear: { ...SHAPE, type: "boolean", label: "Linear cells", default: false, main: true,
    hint: "Shows only the cells' corners, as a viewer of linear cells does." },
  edges: { ...SHAPE, type: "boolean", label: "Cell edges", default: false, main: true },
  outline: { ...SHAPE, type: "boolean", label: "Outline", default: false,
    hint: "The sharp edges and borders of the whole model." },
  edgeColor: { ...SHAPE, type: "color", label: "Edge colour", default: "#1b2030", invalidates: "style" },
  shrink: { ...SHAPE, type: "number", label: "Shrink cells", default: 1, min: 0.05, max: 1 },
  group: { ...SHAPE, type: "choice", label: "Group", unset: "all", hint: "Shows only this named group of cells." },
  cells: { ...SHAPE, type: "data", label: "Cells", invalidates: "tessellation" },
  tessellator: { ...SHAPE, type: "code", label: "Tessellator", invalidates: "tessellation" },
  metric: { ...SHAPE, type: "code", label: "Edge metric", invalidates: "tessellation" },

  field: { ...FIELD, type: "choice", label: "Field", main: true, unset: "none",
    resets: ["component", "rangeMin", "rangeMax", "isoComponent", "isoValue"] },
  component: { ...FIELD, type: "choice", label: "Component", main: true, resets: ["rangeMin", "rangeMax"] },
  step: { ...FIELD, type: "number", label: "Step", default: 0, min: 0, main: true },
  warp: { ...FIELD, type: "choice", label: "Warp by", unset: "none", hint: "The displacement field that bends the cells." },
  warpScale: { ...FIELD, type: "number", label: "Warp scale", default: 1 },

  colorMap: { ...COLOUR, type: "choice", label: "Colour map", default: "viridis", choices: COLOR_MAP_NAMES },
  colors: { ...COLOUR, type: "data", label: "Own colours" },
  rangeMin: { ...COLOUR, type: "number", label: "Range from" },
  rangeMax: { ...COLOUR, type: "number", label: "Range to" },
  rangeOverSteps: { ...COLOUR, type: "boolean", label: "Range of all steps", default: false, invalidates: "view" },
  logScale: { ...COLOUR, type: "boolean", label: "Log scale", default: false },
  bands: { ...COLOUR, type: "number", label: "Bands", default: 0, min: 0, max: 256, integer: true, slider: [0, 32] },
  isolines: { ...COLOUR, type: "number", label: "Isolines", default: 0, min: 0, max: 1000, integer: true, slider: [0, 50],
    hint: "Lines divide the colour scale into this many equal parts." },
  isolineWidth: { ...COLOUR, type: "number", label: "Isoline width", default: DEFAULT_ISOLINE_WIDTH, min: 0, slider: [0.5, 6] },
  isolineColor: { ...COLOUR, type: "color", label: "Isoline colour", default: DEFAULT_ISOLINE_COLOR },
  missingColor: { ...COLOUR, type: "color", label: "Missing values", default: DEFAULT_MISSING_COLOR },

  cut: { ...CUT, type: "choice", label: "Cut", default: "none", choices: CUTS, main: true },
  planeNormal: { ...CUT, type: "vector", label: "Plane normal", default: [1, 0, 0] },
  planeOrigin: { ...CUT, type: "vector", label: "Plane origin", hint: "By default the model's centre." },
  planeOffset: { ...CUT, type: "number", label: "Plane offset", default: 0, hint: "Moves the plane along its normal." },
  isoField: { ...CUT, type: "choice", label: "Isosurface of", resets: ["isoComponent", "isoValue"],
    hint: "By default the field that colours it." },
  isoComponent: { ...CUT, type: "choice", label: "Its component", resets: ["isoValue"] },
  isoValue: { ...CUT, type: "number", label: "Its value", hint: "By default the middle of the range." },
}))();
