/// <reference types="webpack/module" />
// Babylon fetches these from its own site when a glTF file is compressed, or a GLSL shader meets WebGPU.
// Naming them here has webpack put them beside the page, so that all of it works offline.
import { Tools } from "@babylonjs/core";

import.meta
  .webpackContext("@babylonjs/core/assets", {
    regExp: /^\.\/.*(draco_\w+_gltf|meshopt_decoder|glslang|twgsl)\.(js|wasm)$/,
  })
  .keys();
Tools.ScriptBaseUrl = new URL("decoders", document.baseURI).href;
