import { COLOR_STEPS } from "../../core/display/colorMaps.js";
import { AT_VERTICES, MISSING, MODES, TEXTURE_WIDTH } from "../../core/display/patchRecords.js";
import { toWgsl } from "./toWgsl.js";

/** The attributes that hold `PatchRecords.points` and `offsets`, and the textures of the records and of the colour scale. */
export const POINT_ATTRIBUTE = "curvedPoint";
export const OFFSET_ATTRIBUTE = "curvedOffset";
export const PATCH_TEXTURE = "curvedPatches";
export const STYLE_TEXTURE = "curvedStyle";

/** After the colours in the style texture: see `FieldPaint`. */
export const STYLE_TEXELS = COLOR_STEPS + 4;

const MOST_NEWTON_STEPS = 20;

/**
 * A net by Horner's rule in a = r and b = 1 - r (or what the simplex leaves), row by row and layer by layer.
 * `curvedJet` carries the derivatives along, and returns the value and those by r, s and t as columns.
 */
const netCode = (): string => `
vec4 curvedTexel(int at) {
  return texelFetch(${PATCH_TEXTURE}, ivec2(at % ${TEXTURE_WIDTH}, at / ${TEXTURE_WIDTH}), 0);
}
vec3 curvedRests(int simplex, vec3 u) {
  vec3 rests = vec3(1.0) - u;
  if (simplex == 2) { rests = vec3(rests.x - u.y, 1.0, rests.z); }
  if (simplex == 3) { rests = vec3(rests.x - u.y - u.z, 1.0, 1.0); }
  return rests;
}
vec4 curvedNet(int first, int simplex, ivec3 degrees, vec3 u) {
  vec3 rests = curvedRests(simplex, u);
  int at = first;
  vec4 whole = vec4(0.0);
  float tPower = 1.0;
  for (int k = 0; k <= degrees.z; k++) {
    int rows = degrees.y - k * (simplex / 3);
    vec4 layer = vec4(0.0);
    float sPower = 1.0;
    for (int j = 0; j <= rows; j++) {
      int columns = degrees.x + (rows - j - degrees.x) * (simplex / 2);
      vec4 row = vec4(0.0);
      float rPower = 1.0;
      for (int i = 0; i <= columns; i++) {
        row = row * rests.x + curvedTexel(at + i) * rPower;
        rPower *= u.x;
      }
      at += columns + 1;
      layer = layer * rests.y + row * sPower;
      sPower *= u.y;
    }
    whole = whole * rests.z + layer * tPower;
    tPower *= u.z;
  }
  return whole;
}
mat4 curvedJet(int first, int simplex, ivec3 degrees, vec3 u) {
  vec3 rests = curvedRests(simplex, u);
  float sInSimplex = float(simplex / 2);
  float tInSimplex = float(simplex / 3);
  int at = first;
  vec4 zero = vec4(0.0);
  mat4 whole = mat4(zero, zero, zero, zero);
  vec2 tPower = vec2(1.0, 0.0);
  for (int k = 0; k <= degrees.z; k++) {
    int rows = degrees.y - k * (simplex / 3);
    mat4 layer = mat4(zero, zero, zero, zero);
    vec2 sPower = vec2(1.0, 0.0);
    for (int j = 0; j <= rows; j++) {
      int columns = degrees.x + (rows - j - degrees.x) * (simplex / 2);
      vec4 row = zero;
      vec4 byR = zero;
      vec4 byRest = zero;
      vec2 rPower = vec2(1.0, 0.0);
      for (int i = 0; i <= columns; i++) {
        vec4 coefficient = curvedTexel(at + i);
        byRest = byRest * rests.x + row;
        byR = byR * rests.x + coefficient * rPower.y;
        row = row * rests.x + coefficient * rPower.x;
        rPower = rPower * u.x + vec2(0.0, rPower.x);
      }
      at += columns + 1;
      vec4 byS = row * sPower.y - layer[0] * (1.0 - sInSimplex);
      layer = layer * rests.y + mat4(row, byR - byRest, -sInSimplex * byRest, -tInSimplex * byRest) * sPower.x;
      layer[2] += byS;
      sPower = sPower * u.y + vec2(0.0, sPower.x);
    }
    vec4 byT = layer[0] * tPower.y - whole[0] * (1.0 - tInSimplex);
    whole = whole * rests.z + layer * tPower.x;
    whole[3] += byT;
    tPower = tPower * u.z + vec2(0.0, tPower.x);
  }
  return whole;
}`;

/** Gauss-Newton steps from the interpolated parametric point to the one whose true position is the pixel's. */
const inversionCode = (): string => `
vec3 curvedInvert(int first, int simplex, int dimension, ivec3 degrees, vec3 start, vec3 place) {
  vec3 unused = step(vec3(float(dimension)), vec3(0.5, 1.5, 2.5));
  vec3 u = start;
  for (int count = 0; count < ${MOST_NEWTON_STEPS}; count++) {
    mat4 jet = curvedJet(first, simplex, degrees, u);
    vec3 here = jet[0].xyz / jet[0].w;
    vec3 a = (jet[1].xyz - here * jet[1].w) / jet[0].w;
    vec3 b = (jet[2].xyz - here * jet[2].w) / jet[0].w * (1.0 - unused.y);
    vec3 c = (jet[3].xyz - here * jet[3].w) / jet[0].w * (1.0 - unused.z);
    vec3 own = vec3(dot(a, a), dot(b, b), dot(c, c)) * 1.00001 + unused + vec3(1e-10);
    vec3 p = vec3(own.x, dot(a, b), dot(a, c));
    vec3 q = vec3(p.y, own.y, dot(b, c));
    vec3 r = vec3(p.z, q.z, own.z);
    vec3 miss = place - here;
    vec3 change = (cross(q, r) * dot(a, miss) + cross(r, p) * dot(b, miss) + cross(p, q) * dot(c, miss)) / dot(p, cross(q, r));
    float size = length(change);
    if (!(size < 1e6)) { break; }
    u = clamp(u + change * min(1.0, 0.25 / (size + 1e-9)), vec3(-0.05), vec3(1.05));
    if (size < 3e-4) { break; }
  }
  return u;
}`;

/** `curvedField` returns the value, its fraction of the colour scale, and 1 where it is missing. */
const fieldCode = (): string => `
float curvedPrincipal(vec4 head, vec4 tail, float rank) {
  float mean = (head.x + head.y + head.z) / 3.0;
  vec3 d = head.xyz - vec3(mean);
  vec3 s = vec3(head.w, tail.xy);
  float radius = sqrt((dot(d, d) + 2.0 * dot(s, s)) / 6.0) + 1e-12;
  d /= radius;
  s /= radius;
  float cosine = (d.x * d.y * d.z + 2.0 * s.x * s.y * s.z - dot(d, s.yzx * s.yzx)) / 2.0;
  return mean + 2.0 * radius * cos((acos(clamp(cosine, -1.0, 1.0)) - 6.2831853 * rank) / 3.0);
}
float curvedValue(int record, ivec4 kind, vec3 start, vec3 place) {
  ivec4 geometry = ivec4(curvedTexel(record + 1));
  ivec4 field = ivec4(curvedTexel(record + 2));
  vec3 u = start;
  if (geometry.w > 0) { u = curvedInvert(record + 3, kind.x, kind.y, geometry.xyz, start, place); }
  int first = record + 3 + geometry.w;
  vec4 head = vec4(0.0);
  vec4 tail = vec4(0.0);
  float squares = 0.0;
  float weight = 1.0;
  for (int group = 0; group < kind.w + int(field.w < 0); group++) {
    vec4 part = curvedNet(first + group * abs(field.w), kind.x, field.xyz, u);
    if (group == kind.w) { weight = part.x; } else { tail = part; squares += dot(part, part); }
    if (group == 0) { head = part; }
  }
  float value = head.x;
  if (kind.z == ${MODES.norm}) { value = sqrt(squares); }
  if (kind.z >= ${MODES.principal}) { value = curvedPrincipal(head, tail, float(kind.z - ${MODES.principal})); }
  return value / weight;
}
vec3 curvedField(vec4 point, vec4 offset) {
  int record = int(point.w + 0.5) + ${TEXTURE_WIDTH} * int(offset.w + 0.5);
  ivec4 kind = ivec4(curvedTexel(record));
  float value = offset.x;
  if (kind.z > ${AT_VERTICES}) { value = curvedValue(record, kind, point.xyz, offset.xyz); }
  vec4 scale = curvedSetting(0);
  vec4 units = curvedSetting(1);
  float fraction = value * scale.x + scale.y;
  if (scale.z > 0.0) { fraction = log(max(fraction, 1e-30)) / scale.z; }
  return vec3(value * units.x + units.y, fraction, float(kind.z == ${MISSING}));
}`;

const styleCode = (): string => `
vec4 curvedSetting(int index) {
  return texelFetch(${STYLE_TEXTURE}, ivec2(${COLOR_STEPS} + index, 0), 0);
}
vec3 curvedColor(float fraction, float missing) {
  float bands = curvedSetting(0).w;
  float inside = clamp(fraction, 0.0, 1.0);
  if (bands > 0.0) { inside = (min(bands - 1.0, floor(inside * bands)) + 0.5) / bands; }
  vec4 color = texelFetch(${STYLE_TEXTURE}, ivec2(int(inside * ${COLOR_STEPS - 1}.0 + 0.5), 0), 0);
  return mix(color.rgb, curvedSetting(2).rgb, missing);
}`;

/** How much of the pixel a line covers. Lines fade where they crowd, and a plateau at a line's value has none. */
const isolineCode = (): string => `
float curvedIsolines(float fraction, float intervals, float width) {
  float level = fraction * intervals;
  float slope = length(vec2(dFdx(level), dFdy(level)));
  float nearest = floor(level + 0.5);
  float cover = clamp(0.5 * width + 0.5 - abs(level - nearest) / max(slope, 1e-9), 0.0, min(width, 1.0));
  float inner = step(0.5, nearest) * step(nearest, intervals - 0.5);
  return cover * inner * step(1e-6 * intervals, slope) * (1.0 - smoothstep(0.25, 0.6, slope * max(width, 1.0)));
}`;

const CODE = { style: styleCode, net: netCode, inversion: inversionCode, field: fieldCode, isolines: isolineCode };

export type FieldShaderPart = keyof typeof CODE;

/** Each part may call those before it: style, net, inversion, field, isolines. The caller declares the two textures. */
export function FieldShaderCode(part: FieldShaderPart, wgsl: boolean): string {
  return wgsl ? toWgsl(CODE[part]()) : CODE[part]();
}
