import { AbstractMesh, Camera, Light, type Node, type Scene } from "@babylonjs/core";
import { type CellMesh, type CurvedController, FairSurfaceController, GetCellDisplay, writeVtu } from "babylon-curved";
import { element } from "./dom.js";

/** A download has long begun by then. */
const KEEP_URL_MILLISECONDS = 60_000;

export function download(blob: Blob, fileName: string): void {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_URL_MILLISECONDS);
}

/** The meshes that are on show, without the studio's camera and lights. */
export async function sceneToGlb(scene: Scene): Promise<Blob> {
  const { GLTF2Export } = await import("@babylonjs/serializers/glTF/2.0/index.js");
  const shouldExportNode = (node: Node): boolean => {
    if (node instanceof Camera || node instanceof Light || !node.isEnabled()) return false;
    return !(node instanceof AbstractMesh) || node.isVisible;
  };
  const { files } = await GLTF2Export.GLBAsync(scene, "scene", { shouldExportNode });
  return files["scene.glb"] as Blob;
}

/** The true shape of a mesh, where it is made of cells. */
export function cellsOf(controller: CurvedController | undefined): CellMesh | undefined {
  if (controller instanceof FairSurfaceController) return controller.surface;
  return controller && GetCellDisplay(controller.mesh)?.source;
}

export function cellsToVtu(cells: CellMesh): Blob {
  return new Blob([writeVtu(cells) as Uint8Array<ArrayBuffer>]);
}
