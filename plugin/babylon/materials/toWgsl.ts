const TYPES: Record<string, string> = {
  float: "f32", int: "i32", bool: "bool", vec2: "vec2f", vec3: "vec3f", vec4: "vec4f",
  ivec2: "vec2i", ivec3: "vec3i", ivec4: "vec4i", mat3: "mat3x3f", mat4: "mat4x4f",
}; // prettier-ignore
const CALLS: Record<string, string> = { ...TYPES, texelFetch: "textureLoad", dFdx: "dpdx", dFdy: "dpdy" };

/**
 * Writes functions in a plain part of GLSL again as WGSL, so that each stands once. They may not use `?:`, `out`
 * parameters or assignment to a parameter or swizzle; they declare one variable a statement and brace every block.
 */
export function toWgsl(glsl: string): string {
  const type = `(${Object.keys(TYPES).join("|")})`;
  const parameter = new RegExp(`\\b${type} (\\w+)`, "g");
  const parametersOf = (list: string): string =>
    list.replace(parameter, (_, own: string, name: string) => `${name}: ${TYPES[own]}`);
  return glsl
    .replace(
      new RegExp(`^${type} (\\w+)\\((.*)\\) \\{`, "gm"),
      (_, result: string, name: string, list: string) => `fn ${name}(${parametersOf(list)}) -> ${TYPES[result]} {`,
    )
    .replace(parameter, (_, own: string, name: string) => `var ${name}: ${TYPES[own]}`)
    .replace(/\b(\w+)\(/g, (call, name: string) => (Object.hasOwn(CALLS, name) ? `${CALLS[name]}(` : call));
}
