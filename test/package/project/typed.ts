import type { Scene } from "@babylonjs/core/scene.js";
import { CreateCurvedMesh, GetCurvedController } from "babylon-curved";
import { readCellMesh } from "babylon-curved/core";
import { CreateSubdivisionSurface } from "babylon-curved/pure";

export function show(bytes: Uint8Array, scene: Scene): void {
  const mesh = CreateCurvedMesh("pump", { source: readCellMesh(bytes) }, scene);
  GetCurvedController(mesh)?.update({ tolerance: 1e-4 });
  // @ts-expect-error: the types know the schemes.
  CreateSubdivisionSurface("smooth", { source: mesh, scheme: "chaikin" }, scene);
}
