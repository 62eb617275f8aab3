import { CurvedError } from "../curvedError.js";
import { checkLimit } from "../limits.js";
import { buildHalfEdges, findPinchedVertices, type HalfEdges } from "../polygons/halfEdges.js";
import { type PolygonMesh, uniformOffsets, validatePolygonMesh } from "../polygons/polygonMesh.js";
import { gather, gatherValues, mapAttributes, rearrangeFaces } from "../polygons/rearrange.js";
import { repairPolygonMesh } from "../polygons/repair.js";
import { subdivide } from "../subdivision/subdivide.js";
import { nameVertices } from "./nameVertices.js";
import { MAX_FAIRING_VALENCE, REGULAR_VALENCE } from "./patchBasis.js";
import { markNearBoundary, meetsConditions } from "./patchLayout.js";

/** A cage that meets the conditions for its patches, and how it comes from the given one. */
export interface FitCage {
  cage: PolygonMesh;
  topology: HalfEdges;
  /** How many times it was refined. */
  refinements: number;
  /** For each vertex of the given cage, its number in this one, or -1. */
  vertexMap: Int32Array;
  /** For each face, the face of the given cage that it lies in. */
  sourceFaces: Uint32Array;
  /** The vertices that the caller marked, and the new ones that lie between marked ones. */
  marked: Uint8Array;
}

/**
 * Refines a cage until it meets the conditions, which takes two rounds at most, and then `refinements` times more.
 * @throws CurvedError for a cage that is not valid, or has a valence that no patch is built for
 */
export function fitCage(given: PolygonMesh, marks: ArrayLike<number> = [], refinements = 0): FitCage {
  validatePolygonMesh(given);
  // Repair and subdivision pass each face's material on, so the faces' numbers travel in its place.
  const faceMaterials = Uint32Array.from({ length: given.faceOffsets.length - 1 }, (_, face) => face);
  const { mesh, topology } = repairPolygonMesh({ ...withoutSharpFeatures(given), faceMaterials });
  checkValences(topology);
  const marked = new Uint8Array(topology.vertexCount);
  for (let i = 0; i < marks.length; i++) marked[marks[i]] = 1;
  let fit: Refining = { cage: mesh, topology, marked, refinements: 0, vertexMap: Int32Array.from(marked.keys()) };

  while (!meetsConditions(fit.topology)) fit = refine(fit);
  const warnings = [...(mesh.warnings ?? [])];
  if (fit.refinements > 0) {
    warnings.push(
      `The cage was refined ${fit.refinements === 1 ? "once" : "twice"}: every face must be a quad, and a vertex ` +
        "whose valence is not 4 may share no face with another such vertex or with the boundary.",
    );
  }
  if (refinements > 0) {
    const count = fit.topology.faceCount * 4 ** refinements;
    checkLimit("fairedVertices", count, "The refined cage's vertices would number", 'Give fewer "refinements"');
  }
  for (let level = 0; level < refinements; level++) fit = dropBoundaryFaces(refine(fit));

  const { faceMaterials: sourceFaces = faceMaterials, ...cage } = fit.cage;
  const materials = given.faceMaterials && { faceMaterials: gather(given.faceMaterials, sourceFaces) };
  return { ...fit, cage: { ...cage, ...materials, warnings }, sourceFaces };
}

type Refining = Omit<FitCage, "sourceFaces">;

/** The surface is smooth everywhere, and has normals of its own. */
function withoutSharpFeatures({ creases, corners, attributes, ...cage }: PolygonMesh): PolygonMesh {
  const ignored = creases?.length || corners?.length ? ["Creases and corners are ignored: the surface is smooth."] : [];
  return {
    ...cage,
    ...(attributes && { attributes: new Map([...attributes].filter(([name]) => name !== "normal")) }),
    positions: Float64Array.from(cage.positions),
    faceOffsets: Uint32Array.from(cage.faceOffsets),
    faceVertices: Uint32Array.from(cage.faceVertices),
    warnings: [...(cage.warnings ?? []), ...ignored],
  };
}

function checkValences(topology: HalfEdges): void {
  const onBoundary = markNearBoundary(topology, 0);
  const pinched = findPinchedVertices(topology).filter((vertex) => !onBoundary[vertex]);
  if (pinched.length > 0) {
    const message = `Separate sheets of the cage meet at ${nameVertices(pinched)}. Give each sheet vertices of its own.`;
    throw new CurvedError("invalid-mesh", message);
  }
  const range = `valences from ${REGULAR_VALENCE - 1} to ${MAX_FAIRING_VALENCE}`;
  const valences = topology.countCorners();
  const odd = [...valences.keys()].filter((vertex) => {
    const valence = valences[vertex];
    return !onBoundary[vertex] && valence > 0 && (valence < REGULAR_VALENCE - 1 || valence > MAX_FAIRING_VALENCE);
  });
  if (odd.length > 0) {
    throw new CurvedError(
      "invalid-mesh",
      `The valence is ${[...new Set(odd.map((vertex) => valences[vertex]))].join(" or ")} at ${nameVertices(odd)}, ` +
        `and patches are built for ${range}. Change the faces there.`,
    );
  }
  for (let face = 0; face < topology.faceCount; face++) {
    const corners = topology.faceVertices.subarray(topology.faceOffsets[face], topology.faceOffsets[face + 1]);
    if (corners.length <= MAX_FAIRING_VALENCE) continue;
    throw new CurvedError(
      "invalid-mesh",
      `The face of ${nameVertices(corners)} would be refined into a vertex of valence ${corners.length}, ` +
        `and patches are built for ${range}. Split the face.`,
    );
  }
}

/** One round of Catmull-Clark. Vertices keep their numbers, so each new quad has exactly one old corner. */
function refine(coarse: Refining): Refining {
  const cage = subdivide(coarse.cage, { scheme: "catmull-clark", levels: 1 });
  const topology = buildHalfEdges(cage, cage.positions.length / 3);
  const marked = new Uint8Array(topology.vertexCount).fill(1);
  marked.set(coarse.marked);
  cage.faceVertices.forEach((vertex, h) => {
    if (vertex >= coarse.marked.length || coarse.marked[vertex]) return;
    for (let corner = h & ~3; corner <= (h | 3); corner++) marked[cage.faceVertices[corner]] = 0;
  });
  return { ...coarse, cage, topology, marked, refinements: coarse.refinements + 1 };
}

/** Refinement adds half a face to the surface all along its edge. This takes it off again. */
function dropBoundaryFaces(fit: Refining): Refining {
  const onBoundary = markNearBoundary(fit.topology, 0);
  const { faceVertices } = fit.cage;
  const faces = [...Array(fit.topology.faceCount).keys()].filter(
    (face) => !faceVertices.subarray(4 * face, 4 * face + 4).some((vertex) => onBoundary[vertex]),
  );
  const corners = faces.flatMap((face) => [4 * face, 4 * face + 1, 4 * face + 2, 4 * face + 3]);
  const trimmed = rearrangeFaces(fit.cage, { faceOffsets: uniformOffsets(faces.length, 4), corners, faces });
  const kept = [...onBoundary.keys()].filter((vertex) => !onBoundary[vertex]);
  const numbers = new Int32Array(onBoundary.length).fill(-1);
  kept.forEach((vertex, i) => (numbers[vertex] = i));
  const cage = {
    ...trimmed,
    ...mapAttributes(trimmed, (attribute) => (attribute.indices ? attribute : gatherValues(attribute, kept))),
    positions: gather(trimmed.positions, kept, 3),
    faceVertices: trimmed.faceVertices.map((vertex) => numbers[vertex]),
  };
  return {
    ...fit,
    cage,
    topology: buildHalfEdges(cage, kept.length),
    marked: Uint8Array.from(kept, (vertex) => fit.marked[vertex]),
    vertexMap: fit.vertexMap.map((vertex) => numbers[vertex] ?? -1),
  };
}
