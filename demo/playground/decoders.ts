/// <reference types="webpack/module" />
import { Tools } from "@babylonjs/core";

/** Babylon would fetch these from its own site when a glTF file is compressed, or a GLSL shader meets WebGPU. */
export function useLocalDecoders(): void {
  // Naming them here has webpack put them beside the page.
  import.meta
    .webpackContext("@babylonjs/core/assets", {
      regExp: /^\.\/.*(draco_\w+_gltf|meshopt_decoder|glslang|twgsl)\.(js|wasm)$/,
    })
    .keys();
  Tools.ScriptBaseUrl = new URL("decoders", document.baseURI).href;
}
