import { type CellMesh, createCellMesh, lagrangeCellType } from "babylon-curved";

/** Eight twisted hexahedra of order 4, with a "height" and nine steps of one period of a "wave". */
export function twistedBlock(): CellMesh {
  const type = lagrangeCellType("hexahedron", 4);
  const points: number[][] = [];
  for (let cell = 0; cell < 8; cell++) {
    for (let n = 0; n < type.nodeCount; n++) {
      const [u, y, v] = [0, 1, 2].map((axis) => type.nodes[3 * n + axis] - ((cell >> axis) & 1));
      const [cos, sin] = [Math.cos, Math.sin].map((of) => (1 - 0.15 * y * y) * of(0.55 * y));
      points.push([cos * u - sin * v, 1.1 * y, sin * u + cos * v]);
    }
  }
  const wave = (phase: number) => (point: number[]) => {
    const [x, y, z] = point.map((along, axis) => 3 * along + (axis === 1 ? phase : 0));
    return Math.sin(x) * Math.cos(y) + Math.sin(y) * Math.cos(z) + Math.sin(z) * Math.cos(x);
  };
  const times = Array.from({ length: 9 }, (_, step) => step / 8);
  return createCellMesh({
    positions: points.flat(),
    cells: [{ type, nodes: points.map((_, n) => n) }],
    fields: [
      { name: "wave", times, steps: times.map((time) => points.map(wave(2 * Math.PI * time))) },
      { name: "height", values: points.map(([, y]) => y) },
    ],
  });
}
