import type { CellType } from "../cells/cellType.js";

/** A face is numbered 8 × its cell + its place in the domain's `faces`. A surface cell is its own face 0. */
export const FACES_PER_CELL = 8;

/** For each face of a type: its corner nodes (a triangle's last one twice), and one node of each of its curved edges. */
export interface FaceTable {
  corners: Int32Array;
  witnesses: Int32Array;
  count: number;
  solid: boolean;
}

export function faceTableOf(type: CellType): FaceTable {
  const { faces, corners: points } = type.domain;
  const corners = faces.flatMap((face) => [0, 1, 2, 3].map((i) => type.corners[face[Math.min(i, face.length - 1)]]));
  // The nodes nearest to the middle of each side, from either end: the same set whichever way a cell lists the face.
  const witnesses = faces.flatMap((face) =>
    [0, 1, 2, 3].flatMap((i) => {
      if (i >= face.length || type.family === "hermite") return [-1, -1];
      const [a, b] = [points[face[i]], points[face[(i + 1) % face.length]]];
      const onSide: [node: number, along: number][] = [];
      for (let node = 0; node < type.nodeCount; node++) {
        const [fromA, fromB] = [a, b].map((end) =>
          Math.hypot(...end.map((x, axis) => x - type.nodes[3 * node + axis])),
        );
        if (fromA * fromB > 1e-9 && fromA + fromB < Math.hypot(...a.map((x, axis) => x - b[axis])) + 1e-9)
          onSide.push([node, fromA]);
      }
      onSide.sort((p, q) => p[1] - q[1]);
      return [onSide[0]?.[0] ?? -1, onSide.length > 1 ? onSide[onSide.length - 1][0] : -1];
    }),
  );
  const packed = faces.flatMap((_, face) => witnesses.slice(8 * face, 8 * face + 8).sort((a, b) => b - a));
  return {
    corners: Int32Array.from(corners),
    witnesses: Int32Array.from(packed),
    count: faces.length,
    solid: type.dimension === 3,
  };
}
