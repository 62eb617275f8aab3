import { diagonalOf } from "../math/bounds.js";
import { CellFunction } from "./cellFunction.js";
import { type CellMesh, typeOfCell } from "./cellMesh.js";
import { type CellSelection, selectPieces } from "./cellSelection.js";
import { FaceMatcher } from "./faceMatching.js";
import { boundsOfMesh } from "./meshBounds.js";
import { type Pieces, piecesOf } from "./pieces.js";
import { COLLAPSED, distanceBetween, WELD_OF_EDGE, WELD_OF_MODEL, weldNodes } from "./welding.js";

export interface TopologyOptions extends CellSelection {
  /** Whether nodes in the same place count as one, as they must where a solver wrote each cell's apart. True by default. */
  weld?: boolean;
}

/** How the selected cells of a mesh hang together. All numbers are those of its pieces. */
export interface Topology {
  pieces: Pieces;
  /** The selected pieces, by dimension. */
  selected: Uint32Array[];
  /** For each node, the node that stands for all in its place. Fields still use the nodes themselves, and keep their jumps. */
  same: Int32Array;
  /** The faces that can be seen, as 8 × piece + face: those of solids that no solid covers, and free surface cells. */
  skin: Int32Array;
}

/** Faces with the same corners are different ones if their centres are this part of their size apart, as round a ring of two cells. */
const APART = 0.25;

const ofWholeMesh = new WeakMap<CellMesh, Topology>();

/** That of a whole, welded mesh is found once and kept. */
export function topologyOf(mesh: CellMesh, options: TopologyOptions = {}): Topology {
  const whole = !options.cells && options.group === undefined && options.weld !== false;
  const topology = (whole && ofWholeMesh.get(mesh)) || findTopology(mesh, options);
  if (whole) ofWholeMesh.set(mesh, topology);
  return topology;
}

/** Lets a mesh use a topology that was found for one with the same cells: in a worker, or before it was warped. */
export function adoptTopology(mesh: CellMesh, { selected, same, skin }: Omit<Topology, "pieces">): void {
  ofWholeMesh.set(mesh, { pieces: piecesOf(mesh), selected, same, skin });
}

function findTopology(whole: CellMesh, options: TopologyOptions): Topology {
  const pieces = piecesOf(whole);
  const { mesh } = pieces;
  const selected = selectPieces(whole, options);
  const same = new Int32Array(mesh.nodeCount);
  for (let node = 0; node < same.length; node++) same[node] = node;
  const matcher = new FaceMatcher(mesh);
  // Most faces meet by their node numbers. Only what is left needs geometry.
  const open = matcher.unmatched(matcher.suspects([selected[3], selected[2]]), same);
  if (options.weld !== false) weldNodes(mesh.positions, reachOfCorners(mesh, matcher, open, selected[1]), same);
  return { pieces, selected, same, skin: matcher.unmatched(open, same, coincidence(mesh, matcher)) };
}

/** The weld distance of each corner of the open faces and of the lines. */
function reachOfCorners(mesh: CellMesh, matcher: FaceMatcher, faces: Int32Array, lines: Uint32Array): Float64Array {
  const { positions, cellNodes, cellOffsets } = mesh;
  const most = WELD_OF_MODEL * diagonalOf(boundsOfMesh(mesh));
  const reach = new Float64Array(mesh.nodeCount);
  const lengths = new Float64Array(12);
  const visit = (cell: number, nodeAt: (corner: number) => number, corners: number): void => {
    const type = typeOfCell(mesh, cell);
    const { edges } = type.domain;
    let longest = 0;
    for (let e = 0; e < edges.length; e++) {
      const start = cellOffsets[cell];
      lengths[e] = distanceBetween(
        positions,
        cellNodes[start + type.corners[edges[e][0]]],
        cellNodes[start + type.corners[edges[e][1]]],
      );
      longest = Math.max(longest, lengths[e]);
    }
    let near = most;
    for (let e = 0; e < edges.length; e++)
      if (lengths[e] > COLLAPSED * longest) near = Math.min(near, WELD_OF_EDGE * lengths[e]);
    for (let corner = 0; corner < corners; corner++) {
      const node = nodeAt(corner);
      if (reach[node] === 0 || near < reach[node]) reach[node] = near;
    }
  };
  for (const face of faces) visit(face >> 3, (corner) => matcher.cornerNode(face, corner), 4);
  for (const line of lines)
    visit(line, (corner) => cellNodes[cellOffsets[line] + typeOfCell(mesh, line).corners[corner]], 2);
  return reach;
}

function coincidence(mesh: CellMesh, matcher: FaceMatcher): (a: number, b: number) => boolean {
  const geometry = new CellFunction();
  const centreOf = (face: number): number[] => {
    const { corners, faces } = geometry.loadGeometry(mesh, face >> 3).space.domain;
    const mean = (axis: number): number =>
      faces[face & 7].reduce((sum, corner) => sum + corners[corner][axis], 0) / faces[face & 7].length;
    const point = geometry.evaluate(mean(0), mean(1), mean(2));
    return [0, 1, 2].map((axis) => geometry.origin[axis] + point[4 * axis]);
  };
  return (a, b) => {
    if (typeOfCell(mesh, a >> 3).space.order === 1 && typeOfCell(mesh, b >> 3).space.order === 1) return true;
    const [p, q] = [centreOf(a), centreOf(b)];
    const size = Math.max(
      ...[1, 2, 3].map((corner) =>
        distanceBetween(mesh.positions, matcher.cornerNode(a, 0), matcher.cornerNode(a, corner)),
      ),
    );
    return Math.hypot(p[0] - q[0], p[1] - q[1], p[2] - q[2]) <= APART * size;
  };
}
