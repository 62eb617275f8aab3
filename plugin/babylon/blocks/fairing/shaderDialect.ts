import type { NodeMaterialBuildState } from "@babylonjs/core/Materials/Node/nodeMaterialBuildState.js";
import { ShaderLanguage } from "@babylonjs/core/Materials/shaderLanguage.js";

const TYPES: Record<string, string> = {
  f32: "float",
  i32: "int",
  vec2i: "ivec2",
  vec3f: "vec3",
  vec4f: "vec4",
  mat2x3f: "mat2x3",
};

/**
 * Functions in the material's language. They are written in the part of WGSL that differs from GLSL only in spelling:
 * every variable is a `var` with its type, and every function returns a value.
 */
export function inLanguageOf(state: NodeMaterialBuildState, wgsl: string): string {
  if (state.shaderLanguage === ShaderLanguage.WGSL) return wgsl;
  return wgsl
    .replace(/fn (\w+)\((.*)\) -> (\w+)/g, "$3 $1($2)")
    .replace(/(?:var )?(\w+): (\w+)/g, "$2 $1")
    .replace(/\w+/g, (word) => (Object.hasOwn(TYPES, word) ? TYPES[word] : word))
    .replaceAll("textureLoad(", "texelFetch(")
    .replaceAll("atan2(", "atan(");
}
