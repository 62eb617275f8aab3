import { INFINITELY_SHARP, type PolygonMesh, validateSharpFeatures } from "../../../core/polygons/polygonMesh.js";
import { gather } from "../../../core/polygons/rearrange.js";
import { recoverQuads } from "../../../core/polygons/recoverQuads.js";
import { repairPolygonMesh } from "../../../core/polygons/repair.js";
import type { WeldedMesh } from "../../../core/polygons/weld.js";
import { DEFAULT_TENSION } from "../../../core/subdivision/butterfly.js";
import { DEFAULT_LEVELS, type SubdivisionOptions } from "../../../core/subdivision/plan.js";
import {
  DEFAULT_AVERAGINGS,
  HIGHEST_TENSION,
  MOST_AVERAGINGS,
  SUBDIVISION_SCHEMES,
} from "../../../core/subdivision/schemes.js";
import type { OptionDescriptions } from "../../controller/optionDescription.js";

/** `creases` and `corners` name vertices by their numbers in the source; any one of those that are welded will do. */
export interface SubdivisionSurfaceOptions extends SubdivisionOptions {
  /** Joins triangles into the quads that they were cut from, as Catmull-Clark wants them. */
  recoverQuads?: boolean;
  /** Joins vertices that lie in one place; of a `PolygonMesh`, only those on open borders. The default is true. */
  weld?: boolean;
  /** Skins and morphs the cage, and subdivides it anew in each frame in which it has moved. */
  afterSkinning?: boolean;
  /** Draws the cage's edges. */
  showCage?: boolean;
}

const shape = { invalidates: "surface", group: "Shape" };
const creases = { invalidates: "surface", group: "Creases" };
const source = { invalidates: "surface", group: "Source" };

// prettier-ignore
const describeOptions = (): OptionDescriptions<SubdivisionSurfaceOptions> => ({
  scheme: {
    ...shape, type: "choice", label: "Scheme", choices: SUBDIVISION_SCHEMES, main: true,
    hint: "Automatic is Loop for triangles and Catmull-Clark for any other faces.",
  },
  levels: {
    ...shape, type: "number", label: "Levels", default: DEFAULT_LEVELS, min: 0, integer: true, slider: [0, 5], main: true,
    hint: "How many times every edge is halved.",
  },
  tolerance: {
    ...shape, type: "number", label: "Tolerance", logarithmic: true, unset: "off",
    hint: "Picks the level instead: the largest distance from the true surface.",
  },
  tension: {
    ...shape, type: "number", label: "Tension", default: DEFAULT_TENSION, min: 0, max: HIGHEST_TENSION,
    hint: "Butterfly keeps the cage's shape at 0, and is smoothest at 1/16.",
  },
  averagings: {
    ...shape, type: "number", label: "Averagings", default: DEFAULT_AVERAGINGS, min: 1, max: MOST_AVERAGINGS,
    integer: true, slider: [1, 8], hint: "The degree of the averaging scheme's B-splines.",
  },
  creaseAngle: {
    ...creases, type: "number", label: "Crease angle", min: 0, max: 180, main: true, unset: "off",
    hint: "Edges that bend by more than this many degrees are creases.",
  },
  creasesFromNormals: {
    ...creases, type: "boolean", label: "Creases from normals", default: false,
    hint: "Edges that the source shades as sharp are creases.",
  },
  creaseSharpness: {
    ...creases, type: "number", label: "Crease sharpness", default: INFINITELY_SHARP, min: 0,
    slider: [0, INFINITELY_SHARP], main: true,
    hint: "For how many levels the creases found by angle or normals stay sharp. At 10 they always do.",
  },
  creases: { ...creases, type: "data", label: "Creases" },
  corners: { ...creases, type: "data", label: "Corners" },
  boundary: {
    ...creases, type: "choice", label: "Borders", choices: ["edge-only", "edge-and-corner"],
    hint: "Open borders are smooth curves; edge-and-corner also pins vertices that have one face.",
  },
  recoverQuads: {
    ...source, type: "boolean", label: "Recover quads", default: false,
    hint: "Joins triangles into the quads that they were cut from.",
  },
  weld: { ...source, type: "boolean", label: "Weld", default: true, hint: "Joins vertices that lie in one place." },
  linearAttributes: {
    ...source, type: "boolean", label: "Linear attributes", default: false,
    hint: "Interpolates texture coordinates, colours and weights linearly within each face of the cage.",
  },
  afterSkinning: {
    ...source, type: "boolean", label: "After skinning", default: false,
    hint: "Poses the cage and subdivides it in every frame: smoother joints, at a cost to the processor.",
  },
  showCage: { invalidates: "view", group: "View", type: "boolean", label: "Show cage", default: false, main: true },
});

export const SUBDIVISION_OPTIONS = /* @__PURE__ */ describeOptions();

/** The welded mesh with the options' creases and corners on it, and its quads if they are asked for. */
export function applyCageOptions(
  { mesh, weldedVertices, vertexSources }: WeldedMesh,
  options: SubdivisionSurfaceOptions,
): { cage: PolygonMesh; vertexSources: Uint32Array; rest: SubdivisionOptions } {
  validateSharpFeatures(options, weldedVertices.length);
  const { creases, corners, ...rest } = options;
  const cage = { ...mesh };
  const given = creases?.map(([a, b, sharpness]) => [weldedVertices[a], weldedVertices[b], sharpness] as const);
  if (given) cage.creases = [...(cage.creases ?? []), ...given];
  const pinned = corners?.map(([v, sharpness]) => [weldedVertices[v], sharpness] as const);
  if (pinned) cage.corners = [...(cage.corners ?? []), ...pinned];
  if (!options.recoverQuads) return { cage, vertexSources, rest };
  const { mesh: repaired, vertexSources: copies } = repairPolygonMesh(cage);
  return { cage: recoverQuads(repaired), vertexSources: copies ? gather(vertexSources, copies) : vertexSources, rest };
}
