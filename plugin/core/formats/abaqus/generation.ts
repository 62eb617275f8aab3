import { IdIndex } from "../reading/idIndex.js";
import type { SourceFile } from "../reading/sourceFile.js";
import type { DeckLines, Keyword } from "./deckLines.js";
import { addElement, type DeckScope } from "./deckScope.js";

/** `*NGEN`: evenly spaced nodes on the straight line between two that exist. */
export function generateNodes(file: SourceFile, lines: DeckLines, { mesh }: DeckScope, { parameters }: Keyword): void {
  if ((parameters.get("LINE")?.toUpperCase() ?? "L") !== "L") refuseGenerator(lines, "*NGEN along a curve");
  while (lines.hasData()) {
    const row: number[] = [];
    lines.numbers("a node's number", row);
    const [first, last] = row;
    const step = row[2] || 1;
    const count = (last - first) / step;
    file.reserve(16 * mesh.nodeIds.length);
    const index = new IdIndex(mesh.nodeIds.data.subarray(0, mesh.nodeIds.length));
    const [from, to] = [index.placeOf(first), index.placeOf(last)];
    if (from < 0 || to < 0 || !Number.isInteger(step) || !Number.isInteger(count) || count < 1) {
      lines.scanner.fail("*NGEN needs two nodes that exist, and a step that leads from the first to the second.");
    }
    file.reserve(100 * count);
    const at = (axis: number, i: number): number =>
      (mesh.positions.data[3 * from + axis] * (count - i) + mesh.positions.data[3 * to + axis] * i) / count;
    for (let i = 1; i < count; i++) mesh.addNode(first + i * step, at(0, i), at(1, i), at(2, i));
  }
}

/** `*ELGEN`: copies of an element in rows, layers and blocks, each with its count and its steps in node and element numbers. */
export function generateElements(file: SourceFile, lines: DeckLines, scope: DeckScope, { parameters }: Keyword): void {
  const { mesh } = scope;
  const set = parameters.get("ELSET") ? scope.setNamed(parameters.get("ELSET")!) : undefined;
  while (lines.hasData()) {
    const row: number[] = [];
    lines.numbers("a count or a step", row, true);
    const [counts, nodeSteps, idSteps] = [1, 2, 3].map((first) => [0, 3, 6].map((axis) => row[first + axis] || 1));
    file.reserve(mesh.cellIds.length);
    const master = mesh.cellIds.data.subarray(0, mesh.cellIds.length).lastIndexOf(row[0]);
    if (master < 0 || counts.some((count) => count < 1))
      lines.scanner.fail("*ELGEN needs an element that exists, and positive counts.");
    const type = mesh.types[mesh.cellTypes.data[master]];
    const total = counts[0] * counts[1] * counts[2];
    file.reserve(total * (100 + 24 * type.nodeCount));
    if (set) addElement(set, row[0]);
    for (let copy = 1; copy < total; copy++) {
      const place = [
        copy % counts[0],
        Math.floor(copy / counts[0]) % counts[1],
        Math.floor(copy / (counts[0] * counts[1])),
      ];
      const [nodeShift, idShift] = [nodeSteps, idSteps].map((steps) =>
        steps.reduce((sum, step, axis) => sum + step * place[axis], 0),
      );
      const start = mesh.addCell(row[0] + idShift, type);
      const nodes = mesh.cellNodeIds.data;
      for (let n = 0; n < type.nodeCount; n++) nodes[start + n] = nodes[mesh.cellOffsets.data[master] + n] + nodeShift;
      if (set) addElement(set, row[0] + idShift);
    }
  }
}

/** Skipping a keyword that makes or moves nodes would give a wrong shape. */
export function refuseGenerator(lines: DeckLines, what: string): never {
  return lines.failAtKeyword(
    `${what} is not read. Import the deck into Abaqus/CAE and write it again, which lists every node.`,
    "unsupported",
  );
}
