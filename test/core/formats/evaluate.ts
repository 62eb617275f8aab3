import { CellFunction } from "../../../plugin/core/mesh/cellFunction";

/** For each axis that Gmsh and Abaqus run over [-1, 1], true. */
const CENTRED = { line: [true], quad: [true, true], hexahedron: [true, true, true], prism: [false, false, true] };

/** A point in Gmsh's or Abaqus's parametric coordinates, in ours. */
export function fromCentred(shape, [u, v = 0, w = 0]) {
  if (shape === "pyramid") return w === 1 ? [0, 0, 1] : [(u / (1 - w) + 1) / 2, (v / (1 - w) + 1) / 2, w];
  return [u, v, w].map((x, axis) => (CENTRED[shape]?.[axis] ? (x + 1) / 2 : x));
}

function valuesOf(cellFunction, [r, s = 0, t = 0]) {
  const result = cellFunction.evaluate(r, s, t);
  return Array.from({ length: cellFunction.components }, (_, c) => result[4 * c]);
}

export function positionAt(mesh, cell, point) {
  const geometry = new CellFunction().loadGeometry(mesh, cell);
  return valuesOf(geometry, point).map((x, axis) => x + geometry.origin[axis]);
}

export function fieldAt(mesh, field, cell, point, step = 0) {
  return valuesOf(new CellFunction().loadField(mesh, field, field.steps[step], cell), point);
}

export function largestDifference(a, b) {
  if (a.length !== b.length) return Infinity;
  return Array.from(a).reduce((most: number, x: number, i) => Math.max(most, Math.abs(x - b[i])), 0);
}
