import fc from "fast-check";
import { createCellMesh, lagrangeCellType } from "babylon-curved/core";
import { topologyOf } from "../../../plugin/core/mesh/topology.js";
import { gridMesh, SOLID_SHAPES } from "../../support/cellMeshes.js";
import { seededRandom } from "../../support/random.js";

/** The faces whose set of corners no other cell has, by name. A cell that is listed again counts once. */
function slowSkin(type, cells) {
  const owners = new Map();
  for (const nodes of cells)
    for (const name of faceNames(type, nodes)) owners.set(name, new Set([...(owners.get(name) ?? []), nodes.join()]));
  return [...owners].flatMap(([name, own]) => (own.size === 1 && name.includes(",") ? [name] : [])).sort();
}

const faceNames = (type, nodes) =>
  type.domain.faces.map((face) => [...new Set(face.map((corner) => nodes[type.corners[corner]]))].sort().join());

/** The same cell with r and s exchanged, which turns it inside out. */
function inverted(type, nodes) {
  const places = nodes.map((_, n) => [...type.nodes.subarray(3 * n, 3 * n + 3)]);
  const twinOf = ([r, s, t], n) => {
    const twin = places.findIndex((place) => Math.hypot(place[0] - s, place[1] - r, place[2] - t) < 1e-9);
    return twin < 0 ? n : twin;
  };
  return places.map((place, n) => nodes[twinOf(place, n)]);
}

test.each(SOLID_SHAPES)(
  "the skin of %s cells, some missing, inverted or repeated, is what counting faces gives",
  (shape) => {
    const agrees = (order, seed) => {
      const random = seededRandom(seed);
      const type = lagrangeCellType(shape, order);
      const { positions, cellNodes, cellOffsets, cellCount } = gridMesh(type, 4);
      const cells = Array.from({ length: cellCount }, (_, c) => [
        ...cellNodes.subarray(cellOffsets[c], cellOffsets[c + 1]),
      ])
        .filter(() => random() > 0.05)
        .map((nodes) => (random() < 0.05 ? inverted(type, nodes) : nodes))
        .flatMap((nodes) => (random() < 0.05 ? [nodes, nodes] : [nodes]));
      const { skin } = topologyOf(createCellMesh({ positions, cells: [{ type, nodes: cells }] }));
      const found = [...skin].map((face) => faceNames(type, cells[face >> 3])[face & 7]);
      expect(found.filter((name) => name.includes(",")).sort()).toEqual(slowSkin(type, cells));
    };
    fc.assert(fc.property(fc.integer({ min: 1, max: 3 }), fc.nat(), agrees), { seed: 3, numRuns: 8 });
  },
);
