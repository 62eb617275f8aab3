import type { NodeMaterialBuildState } from "@babylonjs/core/Materials/Node/nodeMaterialBuildState.js";
import { ShaderLanguage } from "@babylonjs/core/Materials/shaderLanguage.js";
import { toWgsl } from "../../materials/toWgsl.js";

/** Plain GLSL in the language of the material that is being built. */
export function inLanguageOf(state: NodeMaterialBuildState, glsl: string): string {
  return state.shaderLanguage === ShaderLanguage.WGSL ? toWgsl(glsl) : glsl;
}
