import type { SourceFile } from "../reading/sourceFile.js";
import { quoted } from "../text/encoding.js";
import { POLYHEDRON, failOnPoint, type Grid, type GridArray } from "./grid.js";
import type { NumberArray } from "./numberTypes.js";
import { FIRST_BEZIER, anyOrderShapeOf, degreesOf } from "./vtkCellTypes.js";

const POLYGON = 7;
const PENTAGONAL_PRISM = 15;
const HEXAGONAL_PRISM = 16;
const QUADRATIC_POLYGON = 36;
/** The bits of `vtkGhostType` for a cell that another piece owns, that a finer one replaces, or that is hidden. */
const NOT_OWN_CELL = 1 | 8 | 32;

/** Resolves what depends on the file that a piece came from, so that pieces can be joined. It changes the piece. */
export function settlePiece(file: SourceFile, grid: Grid, oldHexahedra: boolean): Grid {
  findWeights(file, grid);
  findDegrees(file, grid);
  const { types, offsets, connectivity } = grid;
  for (let cell = 0; cell < types.length; cell++) {
    const type = types[cell];
    const oldHexahedron = oldHexahedra && anyOrderShapeOf(type) === "hexahedron";
    if (!oldHexahedron && type !== PENTAGONAL_PRISM && type !== HEXAGONAL_PRISM && type !== QUADRATIC_POLYGON) continue;
    const points = connectivity.subarray(offsets[cell], offsets[cell + 1]);
    if (oldHexahedron) renumberHexahedron(points, grid.degrees?.subarray(3 * cell, 3 * cell + 3));
    else if (type === QUADRATIC_POLYGON) straightenPolygon(file, grid, cell, points);
    else makePolyhedron(file, grid, cell, points);
  }
  const pointCount = grid.positions.length / 3;
  for (const [cell, faces] of grid.faces) {
    for (const face of faces) {
      for (const point of face)
        if (point >>> 0 !== point || point >= pointCount) failOnPoint(file, cell, point, pointCount);
    }
  }
  return file.options.keepGhostCells ? grid : withoutGhosts(file, grid);
}

function takeArray(arrays: GridArray[], name: string | undefined, components: number): NumberArray | undefined {
  const at = arrays.findIndex((array) => array.name === name && array.components === components);
  return at < 0 ? undefined : arrays.splice(at, 1)[0].values;
}

/** As in VTK, an array is not the weights for being called so. */
function findWeights(file: SourceFile, grid: Grid): void {
  const wanted = file.options.rationalWeights;
  if (grid.weights || !grid.types.some((type) => type >= FIRST_BEZIER)) return;
  grid.weights = takeArray(grid.pointData, wanted, 1);
  if (grid.weights) return;
  if (wanted !== undefined) {
    const names = grid.pointData.map(({ name }) => quoted(name)).join(", ");
    file.fail(
      `rationalWeights is ${quoted(String(wanted))}, but no scalar point array is called so. There are: ${names}.`,
      "unknown-field",
    );
  }
  if (!grid.pointData.some(({ name }) => name === "RationalWeights")) return;
  file.warn(
    'the array "RationalWeights" is not marked as the weights, so it is read as a plain field, as VTK does. ' +
      'To apply it, pass rationalWeights: "RationalWeights".',
  );
}

/** Legacy files cannot mark an array. One with the usual name is used where a cell cannot be read without it. */
function findDegrees(file: SourceFile, grid: Grid): void {
  if (grid.degrees || !grid.cellData.some(({ name }) => name === "HigherOrderDegrees")) return;
  const needed = grid.types.some((type, cell) => {
    const shape = anyOrderShapeOf(type);
    return shape !== undefined && !degreesOf(shape, grid.offsets[cell + 1] - grid.offsets[cell]);
  });
  if (!needed) return;
  grid.degrees = takeArray(grid.cellData, "HigherOrderDegrees", 3);
  file.warn('the array "HigherOrderDegrees" is not marked as the degrees, but is used since the cells need it.');
}

/** Before XML version 2.1 and legacy 5.1, the last two upright edges came in the other order. */
function renumberHexahedron(points: Uint32Array, given: NumberArray | undefined): void {
  const degrees = degreesOf("hexahedron", points.length, given);
  if (!degrees) return;
  const [p, q, r] = degrees.map((degree) => degree - 1);
  const start = 8 + 4 * p + 4 * q + 2 * r;
  for (let i = start; i < start + r; i++) [points[i], points[i + r]] = [points[i + r], points[i]];
}

/** Its corners come first, and then the middles of its edges. VTK gives its inside no shape. */
function straightenPolygon(file: SourceFile, grid: Grid, cell: number, points: Uint32Array): void {
  if (points.length % 2 === 1) file.fail(`cell ${cell} is a quadratic polygon with an odd number of points.`);
  points.set(points.map((_, i) => points[(i >> 1) + (i % 2) * (points.length / 2)]));
  grid.types[cell] = POLYGON;
  file.warn("quadratic polygons are read as straight ones through all their points.");
}

function makePolyhedron(file: SourceFile, grid: Grid, cell: number, points: Uint32Array): void {
  const n = grid.types[cell] === PENTAGONAL_PRISM ? 5 : 6;
  if (points.length !== 2 * n) file.fail(`cell ${cell} has ${points.length} points, but its type has ${2 * n}.`);
  const [bottom, top] = [[...points.subarray(0, n)], [...points.subarray(n)]];
  const sides = bottom.map((point, i) => [point, bottom[(i + 1) % n], top[(i + 1) % n], top[i]]);
  grid.faces.set(cell, [bottom.reverse(), top, ...sides]);
  grid.types[cell] = POLYHEDRON;
}

/** A copy of a neighbour's cell would be measured twice, and would open the skin. */
function withoutGhosts(file: SourceFile, grid: Grid): Grid {
  const marks = grid.cellData.find(({ name, components }) => /^vtkGhost(Type|Levels)$/.test(name) && components === 1);
  const mask = marks?.name === "vtkGhostType" ? NOT_OWN_CELL : 255;
  if (!marks?.values.some((mark) => mark & mask)) return grid;
  const kept = Uint32Array.from(grid.types.keys()).filter((cell) => !(marks.values[cell] & mask));
  file.warn(`${grid.types.length - kept.length} ghost cells are left out. Pass keepGhostCells to keep them.`);

  const select = (values: NumberArray, width: number): Float64Array => {
    const selected = new Float64Array(width * kept.length);
    for (let i = 0; i < selected.length; i++) selected[i] = values[width * kept[Math.floor(i / width)] + (i % width)];
    return selected;
  };
  const offsets = new Uint32Array(kept.length + 1);
  const faces: Grid["faces"] = new Map();
  kept.forEach((cell, to) => {
    grid.connectivity.copyWithin(offsets[to], grid.offsets[cell], grid.offsets[cell + 1]);
    offsets[to + 1] = offsets[to] + grid.offsets[cell + 1] - grid.offsets[cell];
    if (grid.faces.has(cell)) faces.set(to, grid.faces.get(cell)!);
  });
  return {
    ...grid,
    offsets,
    connectivity: grid.connectivity.slice(0, offsets[kept.length]),
    types: new Uint8Array(select(grid.types, 1)),
    faces,
    cellData: grid.cellData.map((array) => ({ ...array, values: select(array.values, array.components) })),
    degrees: grid.degrees && select(grid.degrees, 3),
  };
}
