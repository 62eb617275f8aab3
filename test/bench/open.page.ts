// Runs in the page.
import { ImportMeshAsync } from "@babylonjs/core";
import "babylon-curved";
import { studio } from "../../demo/studio.js";
import { createScene, draw } from "../browser/stage.js";

export async function open(file) {
  const scene = await createScene();
  const tasks = [];
  new PerformanceObserver((list) =>
    tasks.push(...list.getEntries().map(({ duration }) => Math.round(duration))),
  ).observe({ type: "longtask" });
  await new Promise((resume) => setTimeout(resume, 200));
  tasks.length = 0;
  const start = performance.now();
  const { meshes } = await ImportMeshAsync(file, scene, { pluginOptions: { cellMesh: { field: "f" } } });
  const seconds = (performance.now() - start) / 1000;
  await new Promise((resume) => setTimeout(resume, 200));
  const longTasks = [...tasks];
  studio(scene);
  await draw(scene);
  return { seconds, longTasks, count: meshes[0].getTotalIndices() / 3 };
}
