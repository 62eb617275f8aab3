import { createAPatchSurface } from "../../../plugin/core/aPatches/index.js";
import { describeWith } from "../../support/needs.js";
import { listSharedMeshes, readSharedMeshes } from "./sharedMeshes.js";
import { expectSound } from "./surfaceChecks.js";

const SMOOTH = [
  "defsphere.obj",
  "eight.off",
  "icosahedron.obj",
  "morph-sphere.glb",
  "mushroom.off",
  "pole64.obj",
  "rounded-cube.glb",
];

describeWith(["shared"], "A-patches on the public meshes", () => {
  test.each(listSharedMeshes())(
    "%s keeps its vertices and genus, has no folds, and is C1",
    (name) => {
      for (const mesh of readSharedMeshes(name)) {
        const { sharpPoints } = expectSound(mesh, createAPatchSurface(mesh));
        if (SMOOTH.includes(name)) expect(sharpPoints).toBe(0);
        // Repair keeps one corner on its border.
        if (name === "venus.off") expect(sharpPoints).toBeLessThanOrEqual(1);
      }
    },
    120_000,
  );
});
