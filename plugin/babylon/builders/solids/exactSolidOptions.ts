import type { MeshSolidOptions } from "../../../core/solids/meshSolid.js";
import type { OptionDescriptions } from "../../controller/optionDescription.js";
import { CURVED_MESH_OPTIONS, type CurvedMeshOptions } from "../cells/curvedMeshOptions.js";

export const SOLID_STAGES = ["elements", "linear", "elevated", "exact"] as const;
export type SolidStage = (typeof SOLID_STAGES)[number];

export interface ExactSolidOptions extends MeshSolidOptions, CurvedMeshOptions {
  /** The step of the method that is shown. "exact" by default. "elements" needs no volume mesh. */
  stage?: SolidStage;
  /** Shows the control net of the outer faces. */
  controlNet?: boolean;
}

const MESH = { group: "Solid", invalidates: "solid" };
const STAGE = { group: "Solid", invalidates: "stage" };

// prettier-ignore
export const EXACT_SOLID_OPTIONS: OptionDescriptions<ExactSolidOptions> = /* @__PURE__ */ (() => ({
  stage: { ...STAGE, type: "choice", label: "Stage", default: "exact", choices: SOLID_STAGES, main: true,
    hint: "The CAD surface's Bézier elements, the linear mesh, that mesh elevated, or the exact one." },
  size: { ...MESH, type: "number", label: "Cell size", logarithmic: true, main: true,
    hint: "The length of an edge, roughly. The boundary is exact at any size." },
  degree: { ...MESH, type: "number", label: "Degree", min: 1, integer: true, slider: [1, 8], main: true, unset: "exact",
    hint: "By default the lowest that is exact." },
  mixed: { ...MESH, type: "boolean", label: "Prisms", default: false, main: true,
    hint: "Fills extrusions and revolutions with prisms." },
  allowOverlap: { ...MESH, type: "boolean", label: "Parts may overlap", default: false },
  controlNet: { ...STAGE, type: "boolean", label: "Control net", default: false, main: true },
  ...CURVED_MESH_OPTIONS,
  tolerance: { ...CURVED_MESH_OPTIONS.tolerance, main: false },
  linear: { ...CURVED_MESH_OPTIONS.linear, main: false },
  shrink: { ...CURVED_MESH_OPTIONS.shrink, main: true },
  edges: { ...CURVED_MESH_OPTIONS.edges, type: "boolean", default: true },
}))();
