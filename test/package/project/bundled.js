import { Engine } from "@babylonjs/core/Engines/engine.js";
import "@babylonjs/core/Helpers/sceneHelpers.js";
import { ImportMeshAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import { Scene } from "@babylonjs/core/scene.js";
import * as curved from "babylon-curved";
import { use } from "./use.js";

globalThis.result = use(
  { Scene, ImportMeshAsync },
  curved,
  new Engine(globalThis.document.querySelector("canvas")),
  "/cube.vtu",
);
