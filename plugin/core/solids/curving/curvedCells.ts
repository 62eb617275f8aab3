import { BernsteinSpace } from "../../math/bernsteinSpace.js";
import { domains } from "../../math/domain.js";
import { GrowingArray } from "../../math/growingArray.js";
import type { Triangle } from "../surface/surfaceMesh.js";
import type { Improver } from "../volume/improve.js";
import { FACES } from "../volume/tetMesh.js";
import { ControlPoints } from "./controlPoints.js";
import { polePrism } from "./polePrism.js";
import { proveCell } from "./proof.js";
import { Reconstruction } from "./reconstruction.js";

/** A cell whose scaled Jacobian is under this is worth refining the surface for. */
export const WEAK = 0.03;
/** A straight cell of a better shape than this needs no proof. */
const FLAT = 1e-6;
const CELLS_PER_STEP = 200;

/** Bézier cells of one body, relative to its origin. */
export interface Filling {
  /** w x, w y, w z, w of each control point. */
  points: Float64Array;
  blocks: { space: BernsteinSpace; nodes: Uint32Array }[];
  /** From the surface; 0 if it is within rounding. */
  distance: number;
  /** Of the cells that are not at a singular point. It is negative if any cell is invalid. */
  minScaledJacobian: number;
  /** How many cells are at a pole or tip, where the Jacobian has to be zero. */
  singularCells: number;
}

export interface CurvedCells extends Filling {
  /** The tetrahedra whose cells are weak or invalid. */
  weak: number[];
}

/** Elevates the tetrahedra, puts their outer faces on the surface, and proves each cell valid or not. */
export function* curveCells(improver: Improver, degree: number, noise: number): Generator<void, CurvedCells> {
  const { mesh, surface } = improver;
  const reconstruction = new Reconstruction(surface, degree, noise, improver.cells);
  const points = new ControlPoints(mesh.points.data.subarray(0, mesh.points.length), degree, reconstruction.bend);
  const [tetrahedra, prisms] = [domains.tetrahedron, domains.prism].map((domain) => ({
    space: BernsteinSpace.of(domain, degree),
    nodes: new GrowingArray(Uint32Array),
  }));
  const curved: { cell: number; block: typeof prisms; start: number; evenness: number }[] = [];
  for (const cell of mesh.cells()) {
    if (cell % CELLS_PER_STEP === 0) yield;
    const corners = mesh.cornersOf(cell);
    if (degree === 1 && !mesh.touchesBoundary(cell) && improver.cells.shape(corners) >= FLAT) {
      for (const corner of corners) tetrahedra.nodes.push(corner);
      continue;
    }
    const wedge = wedgeOf(improver, cell, reconstruction);
    const prism = wedge && polePrism(points, wedge.corners, wedge.triangle, surface.exactDegree);
    if (prism) reconstruction.note(prism.miss);
    const [block, nodes] = prism ? [prisms, prism.nodes] : [tetrahedra, points.nodesOf(corners)];
    const start = block.nodes.extend(nodes.length);
    block.nodes.data.set(nodes, start);
    const evenness = improver.evennessOf(cell);
    if (points.curved || improver.cells.shape(corners) < FLAT) curved.push({ cell, block, start, evenness });
  }
  // With the worst first, a rough bound is enough for most of the rest.
  curved.sort((a, b) => a.evenness - b.evenness);
  const weak: number[] = [];
  let least = 1;
  for (const [index, { cell, block, start }] of curved.entries()) {
    const net = points.netOf([...block.nodes.data.subarray(start, start + block.space.size)]);
    const scaled = proveCell(block.space, net, Math.max(least, WEAK));
    if (block === tetrahedra ? !(scaled >= WEAK) : scaled < 0) weak.push(cell);
    if (block === tetrahedra || scaled < 0) least = Math.min(least, scaled);
    if (index % 10 === 0) yield;
  }
  return {
    points: points.values.finish(),
    blocks: [tetrahedra, prisms].map(({ space, nodes }) => ({ space, nodes: nodes.finish() })),
    distance: reconstruction.distance,
    minScaledJacobian: least,
    singularCells: prisms.nodes.length / prisms.space.size,
    weak,
  };
}

/** A cell's face at a pole, and its corners in the order that `polePrism` takes. */
function wedgeOf(
  improver: Improver,
  cell: number,
  reconstruction: Reconstruction,
): { triangle: Triangle; corners: number[] } | undefined {
  const { mesh } = improver;
  for (let i = 0; i < 4; i++) {
    const triangle = mesh.across.data[4 * cell + i] < 0 && improver.triangleAt(4 * cell + i);
    if (!triangle || !reconstruction.needsPrism(triangle)) continue;
    const all = mesh.cornersOf(cell);
    const face = FACES[i].map((corner) => all[corner]);
    const pole = face.indexOf(triangle.corners.find((corner) => corner.pole)!.vertex);
    return { triangle, corners: [face[pole], face[(pole + 2) % 3], face[(pole + 1) % 3], all[i]] };
  }
  return undefined;
}
