import type { CellType } from "../../cells/cellType.js";
import { checkLimit } from "../../limits.js";
import type { CellMeshInput } from "../../mesh/createCellMesh.js";
import type { ResolvedMesh } from "../reading/numberedMesh.js";
import type { SourceFile } from "../reading/sourceFile.js";
import { quoted } from "../text/encoding.js";
import type { DeckScope, ElementSet } from "./deckScope.js";
import { place, type Placement } from "./placement.js";

/** A part in its place. The model's own nodes and elements are an instance with no name. */
export interface Instance {
  name: string;
  /** Its part, and what it defines itself. One of the two has the mesh, and either may have sets. */
  scopes: DeckScope[];
  placement?: Placement;
}

interface Placed extends Instance {
  mesh: ResolvedMesh;
  firstCell: number;
}

/** The instances one after another. Each is a group, and its sets are called "Instance.Set", as in Abaqus. */
export function assemble(file: SourceFile, instances: Instance[]): CellMeshInput {
  const resolved = new Map<DeckScope, ResolvedMesh>();
  let [nodeCount, cellCount, entryCount] = [0, 0, 0];
  const placed = instances.map((instance): Placed => {
    const [scope = instance.scopes[0], other] = instance.scopes.filter(
      ({ mesh }) => mesh.nodeIds.length + mesh.cellIds.length > 0,
    );
    if (other)
      file.fail(`the instance ${quoted(instance.name)} has a mesh, and so has its part. Only one of them may.`);
    if (!resolved.has(scope)) resolved.set(scope, scope.mesh.resolve());
    const mesh = resolved.get(scope)!;
    nodeCount += mesh.nodeIds.length;
    entryCount += mesh.cells.cellNodes.length;
    return { ...instance, mesh, firstCell: (cellCount += mesh.cellIds.length) - mesh.cellIds.length };
  });
  checkLimit("nodes", nodeCount, `The number of nodes in ${file.name} is`);
  checkLimit("cells", cellCount, `The number of elements in ${file.name} is`);
  file.reserve(32 * nodeCount + 22 * cellCount + 4 * entryCount);

  const [positions, nodeIds, cellIds] = [3 * nodeCount, nodeCount, cellCount].map((length) => new Float64Array(length));
  const types: CellType[] = [...new Set(placed.flatMap(({ mesh }) => mesh.cells.types))];
  const cells = {
    types,
    cellTypes: new Uint16Array(cellCount),
    cellOffsets: new Uint32Array(cellCount + 1),
    cellNodes: new Uint32Array(entryCount),
  };
  let firstNode = 0;
  for (const { mesh, placement, firstCell } of placed) {
    const firstEntry = cells.cellOffsets[firstCell];
    const typeIndices = mesh.cells.types.map((type) => types.indexOf(type));
    positions.set(mesh.positions, 3 * firstNode);
    for (let at = 0; placement && at < mesh.positions.length; at += 3) {
      positions.set(place(placement, mesh.positions.subarray(at, at + 3)), 3 * firstNode + at);
    }
    nodeIds.set(mesh.nodeIds, firstNode);
    cellIds.set(mesh.cellIds, firstCell);
    mesh.cells.cellTypes.forEach((index, cell) => (cells.cellTypes[firstCell + cell] = typeIndices[index]));
    mesh.cells.cellOffsets.forEach((offset, cell) => (cells.cellOffsets[firstCell + cell] = firstEntry + offset));
    mesh.cells.cellNodes.forEach((node, i) => (cells.cellNodes[firstEntry + i] = firstNode + node));
    firstNode += mesh.nodeIds.length;
  }
  return { positions, nodeIds, cellIds, cells, groups: groupsOf(file, placed) };
}

function groupsOf(file: SourceFile, instances: Placed[]): Map<string, Uint32Array> {
  const byName = new Map(instances.map((instance) => [instance.name.toUpperCase(), instance]));
  const collect = (set: ElementSet, home: Placed, cells: number[]): void => {
    file.reserve(8 * set.members.length + 256);
    for (const member of set.members) {
      const owner = member.instance ? byName.get(member.instance) : home;
      if (owner && "step" in member) {
        const { first, last, step } = member;
        const { cellIds, cellIndex } = owner.mesh;
        // A range may be far longer than the mesh.
        const count = Math.floor((last - first) / step) + 1;
        file.reserve(8 * Math.max(0, Math.min(count, cellIds.length)));
        for (let i = 0; i < Math.min(count, cellIds.length); i++) {
          const id = count < cellIds.length ? first + i * step : cellIds[i];
          const cell = id >= first && id <= last && (id - first) % step === 0 ? cellIndex.placeOf(id) : -1;
          if (cell >= 0) cells.push(owner.firstCell + cell);
        }
        continue;
      }
      // Only the model's sets may name an instance's, which keeps this from going round in a circle.
      const inner =
        "set" in member && !home.name && owner?.name
          ? owner.scopes.flatMap(({ sets }) => sets.get(member.set) ?? [])
          : [];
      for (const other of inner) collect(other, owner!, cells);
      if (inner.length === 0)
        file.warn(`the set ${quoted(set.name)} names a set or instance that is not there, which is skipped.`);
    }
  };

  const groups = new Map<string, Uint32Array>();
  for (const instance of instances) {
    const { name, mesh, firstCell, scopes } = instance;
    if (name && mesh.cellIds.length > 0)
      groups.set(
        name,
        new Uint32Array(mesh.cellIds.length).map((_, i) => firstCell + i),
      );
    for (const set of scopes.flatMap(({ sets }) => [...sets.values()])) {
      const cells: number[] = [];
      if (!set.internal) collect(set, instance, cells);
      const sorted = Uint32Array.from(cells).sort();
      if (cells.length > 0)
        groups.set(
          name ? `${name}.${set.name}` : set.name,
          sorted.filter((cell, i) => cell !== sorted[i - 1]),
        );
    }
  }
  return groups;
}
