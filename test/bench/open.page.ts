// Runs in the page.
import { ImportMeshAsync } from "@babylonjs/core";
import "babylon-curved";
import { studio } from "../../demo/studio.js";
import { createScene, draw } from "../browser/stage.js";

export async function open(file) {
  const scene = await createScene();
  const tasks = [];
  new PerformanceObserver((list) => tasks.push(...list.getEntries())).observe({ type: "longtask" });
  await new Promise((resume) => setTimeout(resume, 200));
  tasks.length = 0;
  const start = performance.now();
  const { meshes } = await ImportMeshAsync(file, scene, { pluginOptions: { cellMesh: { field: "f" } } });
  const end = performance.now();
  await new Promise((resume) => setTimeout(resume, 200));
  // The import ends in the task that uploads the triangles.
  const longTasks = tasks.map(
    ({ startTime, duration }) =>
      `${duration} ms${startTime <= end && end <= startTime + duration + 1 ? " (the upload)" : ""}`,
  );
  studio(scene);
  await draw(scene);
  return { seconds: (end - start) / 1000, longTasks, count: meshes[0].getTotalIndices() / 3 };
}
