import { bezierCellType } from "../cells/latticeCellTypes.js";
import { CurvedError } from "../curvedError.js";
import { boundsOf, centreOf } from "../math/bounds.js";
import { GrowingArray } from "../math/growingArray.js";
import type { CellMesh } from "../mesh/cellMesh.js";
import { createCellMesh } from "../mesh/createCellMesh.js";
import type { PolygonMesh } from "../polygons/polygonMesh.js";
import { type FitCage, fitCage } from "./fitCage.js";
import { nameVertices } from "./nameVertices.js";
import { combineNet, layOutPatches, netOf, type PatchLayout } from "./patchLayout.js";

/** A quad cage and its curvature-continuous surface. */
export interface CageSurface {
  /** The given cage, or its refinement. Its `warnings` say what was done to it. */
  cage: PolygonMesh;
  /** One Bézier patch for each face that has no boundary vertex: bicubic, or of degree (9,9) at a special vertex. */
  surface: CellMesh;
  /** For each patch, its face of `cage`. */
  patchFaces: Uint32Array;
  /** How many times the cage was refined. */
  refinements: number;
  /** For each vertex of the given cage, its number in `cage`, or -1. */
  vertexMap: Int32Array;
}

/**
 * The curvature-continuous surface of any open or closed cage, as it is. A cage that has faces other than quads, or
 * special vertices too close to each other or to the boundary, is refined by Catmull-Clark first.
 * It follows Kiciak, "Shape optimization of smooth surfaces with arbitrary topology", section 3.
 * @throws CurvedError for a cage that is not valid, has no inner face, or has a valence outside 3 to 16
 */
export function createCageSurface(cage: PolygonMesh): CageSurface {
  const fit = fitCage(cage);
  const layout = layOutPatches(fit.topology);
  if (layout.bases.length === 0 && fit.topology.faceCount > 0) {
    throw new CurvedError(
      "invalid-mesh",
      `Every face of the cage (${nameVertices(fit.cage.faceVertices)}) touches its boundary, so there is no patch. ` +
        "Subdivide the cage, or weld its vertices.",
    );
  }
  return surfaceOfCage(fit, layout, fit.cage.positions);
}

export function surfaceOfCage(fit: FitCage, layout: PatchLayout, positions: Float64Array): CageSurface {
  const { cage, refinements, vertexMap } = fit;
  const patchFaces = layout.halfEdges.map((h) => h >> 2);
  return {
    cage: { ...cage, positions },
    surface: bezierPatches(layout, positions),
    patchFaces,
    refinements,
    vertexMap,
  };
}

/** Patches share the nodes at their corners, and along an edge where their degrees are the same. */
export function bezierPatches(layout: PatchLayout, cagePositions: Float64Array): CellMesh {
  const { topology, bases, halfEdges } = layout;
  const centre = centreOf(boundsOf(cagePositions));
  const centred = cagePositions.map((value, i) => value - centre[i % 3]);
  const degrees = [...new Set(bases.map(({ degree }) => degree))];
  const weightsOf = new Map([...new Set(bases)].map((basis) => [basis, basis.bezier.to2DArray()]));
  const cellOffsets = new Uint32Array(bases.length + 1);
  bases.forEach(({ degree }, patch) => (cellOffsets[patch + 1] = cellOffsets[patch] + (degree + 1) ** 2));
  const cellNodes = new Uint32Array(cellOffsets[bases.length]);
  const positions = new GrowingArray(Float64Array);
  const cornerNodes = new Int32Array(topology.vertexCount).fill(-1);
  /** For each degree and half-edge, the first of the nodes inside it, which are numbered in a row. */
  const edgeNodes = degrees.map(() => new Int32Array(topology.twin.length).fill(-1));

  bases.forEach((basis, patch) => {
    const { degree } = basis;
    const net = netOf(layout, patch);
    const weights = weightsOf.get(basis)!;
    const nodes = cellNodes.subarray(cellOffsets[patch]);
    const addNode = (index: number): number => {
      const to = positions.extend(3);
      combineNet(net, centred, weights[index], positions.data, to);
      return to / 3;
    };
    const firsts = edgeNodes[degrees.indexOf(degree)];
    let h = halfEdges[patch];
    let index = 0;
    for (const stride of [1, degree + 1, -1, -degree - 1]) {
      const vertex = topology.faceVertices[h];
      if (cornerNodes[vertex] < 0) cornerNodes[vertex] = addNode(index);
      nodes[index] = cornerNodes[vertex];
      const opposite = firsts[topology.twin[h]];
      firsts[h] = positions.length / 3;
      for (let k = 1; k < degree; k++) {
        nodes[index + k * stride] = opposite >= 0 ? opposite + degree - 1 - k : addNode(index + k * stride);
      }
      index += degree * stride;
      h = topology.next(h);
    }
    for (let j = 1; j < degree; j++) {
      for (let i = 1; i < degree; i++) nodes[i + j * (degree + 1)] = addNode(i + j * (degree + 1));
    }
  });
  const types = degrees.map((degree) => bezierCellType("quad", degree));
  const cellTypes = Uint16Array.from(bases, ({ degree }) => degrees.indexOf(degree));
  return createCellMesh({
    positions: positions.finish().map((value, i) => value + centre[i % 3]),
    cells: { types, cellTypes, cellOffsets, cellNodes },
  });
}
