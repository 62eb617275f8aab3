// What a user does with the package, whichever way it and Babylon arrived.
export async function use(babylon, curved, engine, file) {
  const scene = new babylon.Scene(engine);
  const { meshes } = await babylon.ImportMeshAsync(file, scene, { pluginExtension: ".vtu" });
  const tubes = [[1, 0, 0], [-0.5, 0.87, 0], [-0.5, -0.87, 0]]; // prettier-ignore
  const ends = tubes.map((direction) => ({ position: direction.map((x) => 3 * x), direction, radius: 1 }));
  const source = curved.createTubeJunctionCage(ends, { segments: 8 });
  const fair = await curved.CreateFairSurfaceAsync("fair", { source, maxIterations: 2 }, scene);
  const controller = curved.GetCurvedController(meshes[0]);
  controller.update({ field: "f", edges: true, cut: "isosurface" });
  scene.createDefaultCameraOrLight(true);
  if (engine.getRenderingCanvas()) await scene.whenReadyAsync();
  scene.render();
  return {
    volume: curved.measure(controller.source),
    drawn: [meshes[0], fair].map((mesh) => mesh.getTotalIndices() > 0),
  };
}
