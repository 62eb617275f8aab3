import type { CellType } from "../../cells/cellType.js";
import type { CellLayout } from "../../mesh/cellMesh.js";
import type { CellMeshInput } from "../../mesh/createCellMesh.js";
import type { FieldInput } from "../../mesh/field.js";
import type { SourceFile } from "../reading/sourceFile.js";
import { asDoubles, type Grid } from "./grid.js";
import { anyOrderShapeOf, vtkCellType } from "./vtkCellTypes.js";

/** Roughly what a cell type's tables take, for each of its nodes. */
const TABLE_BYTES = 2000;

export function gridToMesh(file: SourceFile, grid: Grid, fields = fieldsOf(grid)): CellMeshInput {
  const groups = new Map<string, number[]>();
  for (const { name, start, end } of grid.blocks ?? []) {
    if (!groups.has(name)) groups.set(name, []);
    const cells = groups.get(name)!;
    for (let cell = start; cell < end; cell++) cells.push(cell);
  }
  return {
    positions: grid.positions,
    cells: { ...layoutOf(file, grid), cellNodes: grid.connectivity },
    weights: grid.weights && asDoubles(grid.weights),
    polyhedra: grid.faces.size > 0 ? grid.faces : undefined,
    fields,
    groups,
  };
}

export type GridField = FieldInput & { components: number; steps: Float64Array[]; times: number[] };

export function fieldsOf({ pointData, cellData, time = 0 }: Grid): GridField[] {
  return (["node", "cell"] as const).flatMap((association) =>
    (association === "node" ? pointData : cellData).map(({ values, ...array }) => ({
      ...array,
      association,
      steps: [asDoubles(values)],
      times: [time],
    })),
  );
}

function layoutOf(file: SourceFile, { types: numbers, offsets, degrees }: Grid): CellLayout {
  const indices = new Map<CellType, number>();
  const cellTypes = new Uint16Array(numbers.length);
  const byKey = new Map<number | string, number>();
  let lastKey: number | string = -1;
  let index = 0;
  for (let cell = 0; cell < numbers.length; cell++) {
    const number = numbers[cell];
    const count = offsets[cell + 1] - offsets[cell];
    const hasDegrees = degrees !== undefined && anyOrderShapeOf(number) !== undefined;
    const key = hasDegrees
      ? `${number} ${count} ${degrees[3 * cell]} ${degrees[3 * cell + 1]} ${degrees[3 * cell + 2]}`
      : 256 * count + number;
    if (key !== lastKey) {
      if (!byKey.has(key)) {
        const type = checkedType(
          file,
          cell,
          number,
          count,
          hasDegrees ? degrees.subarray(3 * cell, 3 * cell + 3) : undefined,
        );
        if (!indices.has(type)) {
          file.reserve(TABLE_BYTES * type.nodeCount);
          indices.set(type, indices.size);
        }
        byKey.set(key, indices.get(type)!);
      }
      index = byKey.get(key)!;
      lastKey = key;
    }
    cellTypes[cell] = index;
  }
  return { types: [...indices.keys()], cellTypes, cellOffsets: offsets };
}

function checkedType(
  file: SourceFile,
  cell: number,
  number: number,
  count: number,
  degrees?: ArrayLike<number>,
): CellType {
  const type = vtkCellType(number, count, degrees);
  const shape = anyOrderShapeOf(number);
  if (!type && shape) {
    const order = degrees
      ? `the degrees ${Array.from(degrees).join(", ")}`
      : "one order (mark a HigherOrderDegrees array if it differs by axis)";
    file.fail(`cell ${cell} has ${count} points, which no ${shape} of ${order} has.`);
  }
  if (!type)
    file.fail(
      `cell ${cell} has the unknown cell type ${number}. Convert such cells to a standard VTK type.`,
      "unsupported",
    );
  if (type.nodeCount > 0 && type.nodeCount !== count) {
    file.fail(`cell ${cell} has ${count} points, but its type ${number}, a ${type.name}, has ${type.nodeCount}.`);
  }
  return type;
}
