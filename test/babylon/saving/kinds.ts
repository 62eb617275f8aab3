import { VertexData } from "@babylonjs/core";
import * as curved from "babylon-curved";
import { gridMesh, shear } from "../../support/cellMeshes.js";

const TUBES = [[1, 0, 0], [-0.5, 0.87, 0], [-0.5, -0.87, 0]].map((direction) => ({ position: direction.map((x) => 3 * x), direction, radius: 1 })); // prettier-ignore

/** A small mesh of each kind, and a change that gives it more triangles. A vertical line through `hit` meets it. */
export const KINDS = {
  cells: {
    create(scene) {
      const source = gridMesh(curved.lagrangeCellType("hexahedron", 2), 1, {
        map: shear,
        fields: { ["__proto__"]: ([x]) => (x > 9 ? NaN : x) },
      });
      return curved.CreateCurvedMesh(
        "cells",
        { source, tolerance: 0.05, field: "__proto__", edges: true, planeNormal: [0, 1, 0] },
        scene,
      );
    },
    finer: { tolerance: 0.004 },
    hit: [0.6, -0.5],
  },
  subdivision: {
    create: (scene) =>
      curved.CreateSubdivisionSurface(
        "subdivision",
        { source: VertexData.CreateBox({}), scheme: "loop", levels: 1 },
        scene,
      ),
    finer: { levels: 2 },
    hit: [0.01, 0.02],
  },
  aPatches: {
    create: (scene) =>
      curved.CreateAPatchSurface(
        "aPatches",
        { source: VertexData.CreateSphere({ segments: 2 }), tolerance: 0.02, edge: 0.3 },
        scene,
      ),
    finer: { tolerance: 0.002 },
    hit: [0.01, 0.02],
  },
  fairing: {
    create(scene) {
      const source = curved.createTubeJunctionCage(TUBES, { segments: 8 });
      return curved.CreateFairSurfaceAsync("fairing", { source, optimize: false, tolerance: 0.3 }, scene);
    },
    finer: { tolerance: 0.01 },
    inWorker: true,
    hit: [0.01, 0.02],
  },
  solids: {
    create(scene) {
      const source = curved.createCylinder({ radius: 1, height: 2, base: [0, 0, -1] });
      return curved.CreateExactSolidAsync("solids", { source, size: 9, tolerance: 0.05 }, scene);
    },
    finer: { size: 1.2, tolerance: 0.004 },
    inWorker: true,
    hit: [0.11, 0.23],
  },
};
