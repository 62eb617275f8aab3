import { checkLimit } from "../limits.js";
import type { CellMesh } from "../mesh/cellMesh.js";
import type { CellPart, PartMaker } from "../tessellation/cellPart.js";
import { SharedEdges } from "../tessellation/sharedEdges.js";
import { type CellPoints, Extraction, type ExtractionOptions } from "./extraction.js";
import { skinPartsOf } from "./skinParts.js";
import { writeNormalNear } from "./surfaceBuilder.js";

/** Curves as straight segments. */
export interface CellLines extends CellPoints {
  /** Two vertices for each segment. */
  indices: Uint32Array;
  /** Where each curve's vertices start, and then where the last one's end. */
  curveOffsets: Uint32Array;
}

/** Faces that meet at more than this many degrees make a sharp edge. */
export const DEFAULT_FEATURE_ANGLE = 30;
/** Where along an edge its faces' normals are compared. */
const ANGLE_SAMPLES = [0.1, 0.5, 0.9];

/**
 * The true curved edges of the cells, each once: those on the skin, and the line cells.
 * @param options `inner` adds the edges inside solids
 */
export function extractEdges(mesh: CellMesh, options: ExtractionOptions & { inner?: boolean } = {}): CellLines {
  const extraction = new Extraction(mesh, options);
  const { maker } = extraction;
  const [, lines, surfaces, solids] = maker.topology.selected;
  const owners = options.inner ? [...solids, ...surfaces].map((piece) => maker.make(piece)) : skinPartsOf(maker).parts;
  return buildLines(extraction, distinctEdges(maker, [...owners, ...Array.from(lines, (piece) => maker.make(piece))]));
}

/**
 * The outline: the borders of open surfaces, and the edges where faces meet at an angle or more than two meet.
 * @param options `featureAngle` is in degrees
 */
export function extractOutline(mesh: CellMesh, options: ExtractionOptions & { featureAngle?: number } = {}): CellLines {
  const extraction = new Extraction(mesh, options);
  const { parts, edges } = skinPartsOf(extraction.maker);
  const sides = Array.from({ length: edges.count }, (): [CellPart, number][] => []);
  for (const part of parts) part.sides.forEach((edge, side) => sides[edge]?.push([part, side]));
  const cosine = Math.cos(((options.featureAngle ?? DEFAULT_FEATURE_ANGLE) * Math.PI) / 180);
  const sharp = sides.filter((list) => list.length > 0 && (list.length !== 2 || isSharp(list, cosine)));
  return buildLines(
    extraction,
    sharp.map(([[part, side]]) => edgeOf(part, part.space.domain.edges[side])),
  );
}

/**
 * The line cells, as curves.
 * @param options `free` leaves out those that are edges of the skin, as the boundary lines of a Gmsh file are
 */
export function extractLines(mesh: CellMesh, options: ExtractionOptions & { free?: boolean } = {}): CellLines {
  const extraction = new Extraction(mesh, options);
  const { maker } = extraction;
  const lines = Array.from(maker.topology.selected[1], (piece) => maker.make(piece));
  if (!options.free || lines.length === 0) return buildLines(extraction, lines);
  const { edges } = skinPartsOf(maker);
  const onSkin = edges.count;
  return buildLines(
    extraction,
    lines.filter((line) => edges.numberOf(line, line.space.domain.edges[0]) >= onSkin),
  );
}

function distinctEdges(maker: PartMaker, owners: readonly CellPart[]): CellPart[] {
  const edges = new SharedEdges(maker.mesh, 2 * owners.length);
  const found: CellPart[] = [];
  for (const owner of owners) {
    for (const edge of owner.space.domain.edges) {
      const [a, b] = edge.map((corner) => maker.nodeAt(owner.piece, owner.part?.[corner] ?? corner));
      const known = edges.count;
      if (maker.topology.pieces.isCellEdge(owner.piece, a, b) && edges.numberOf(owner, edge) >= known)
        found.push(edgeOf(owner, edge));
    }
  }
  return found;
}

/** An edge of a face or of a whole cell, as a part of its own. */
function edgeOf({ maker, piece, part }: CellPart, edge: readonly number[]): CellPart {
  const ends = edge.map((corner) => part?.[corner] ?? corner);
  const { edges } = maker.load(piece).space.domain;
  return maker.make(
    piece,
    edges.find((own) => own.includes(ends[0]) && own.includes(ends[1])),
  );
}

function isSharp(sides: [CellPart, number][], cosine: number): boolean {
  const normals = new Float32Array(6);
  const reversed = sides.map(([part, side]) => (part.reversedSides >> side) & 1);
  return ANGLE_SAMPLES.some((sample) => {
    for (const [i, [part, side]] of sides.entries()) {
      const { corners, edges } = part.space.domain;
      const [a, b] = edges[side].map((corner) => corners[corner]);
      const along = reversed[i] ? 1 - sample : sample;
      writeNormalNear(part, a[0] + along * (b[0] - a[0]), a[1] + along * (b[1] - a[1]), normals, 3 * i);
    }
    // Surface cells that run along their edge the same way face opposite sides.
    return (
      (reversed[0] === reversed[1] ? -1 : 1) *
        (normals[0] * normals[3] + normals[1] * normals[4] + normals[2] * normals[5]) <
      cosine
    );
  });
}

function buildLines(extraction: Extraction, parts: readonly CellPart[]): CellLines {
  const curves = extraction.tessellate("Line", parts);
  const curveOffsets = new Uint32Array(curves.length + 1);
  curves.forEach(({ pattern }, i) => (curveOffsets[i + 1] = curveOffsets[i] + pattern.points.length));
  const indexCount = curves.reduce((sum, { pattern }) => sum + pattern.indices.length, 0);
  checkLimit("triangles", indexCount / 2, "The segment count would be", "Give a larger tolerance");
  const lines = {
    ...extraction.allocatePoints(curveOffsets[curves.length]),
    indices: new Uint32Array(indexCount),
    curveOffsets,
  };
  const nodes = extraction.maker.mesh.positions;
  let filled = 0;
  for (const [i, { part, pattern }] of curves.entries()) {
    for (let point = 0; point < pattern.points.length; point++) {
      const [vertex, r] = [curveOffsets[i] + point, pattern.points[point]];
      const end = r === 0 || r === 1 ? 3 * part.corners[r] : -1;
      lines.positions.set(end < 0 ? part.positionAt(r) : nodes.subarray(end, end + 3), 3 * vertex);
      lines.parametric.set(part.inCell(r, 0, 0), 3 * vertex);
      lines.pieces[vertex] = part.piece;
      lines.cells[vertex] = part.cell;
    }
    for (let k = 0; k < pattern.indices.length; k++) lines.indices[filled++] = curveOffsets[i] + pattern.indices[k];
  }
  return lines;
}
