import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.pure.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.pure.js";
import type { VertexData } from "@babylonjs/core/Meshes/mesh.vertexData.js";
import type { MorphTarget } from "@babylonjs/core/Morph/morphTarget.js";
import { CurvedError } from "../../../core/curvedError.js";
import { checkIndices, checkValues, type PolygonAttribute } from "../../../core/polygons/polygonMesh.js";
import { normaliseWeights } from "../../../core/subdivision/attributes.js";

/** A checked copy of what a `Mesh` or a `VertexData` holds, in its own coordinates. */
export interface VertexArrays {
  /** By Babylon's kinds, "position" included. Joints and weights are one attribute, "skin". */
  attributes: Map<string, PolygonAttribute>;
  subMeshes: { materialIndex: number; triangles: Uint32Array }[];
  /** Whether the outside is where the right-hand rule points, as in glTF. Babylon's builders wind the other way. */
  counterClockwise: boolean;
}

/** The kinds of vertex data that `VertexData` has room for, each with its property. */
export const VERTEX_DATA_KEYS = {
  position: "positions",
  normal: "normals",
  tangent: "tangents",
  color: "colors",
  uv: "uvs",
  uv2: "uvs2",
  uv3: "uvs3",
  uv4: "uvs4",
  uv5: "uvs5",
  uv6: "uvs6",
  matricesIndices: "matricesIndices",
  matricesWeights: "matricesWeights",
  matricesIndicesExtra: "matricesIndicesExtra",
  matricesWeightsExtra: "matricesWeightsExtra",
} as const;

/** Where morph targets cannot be a texture, Babylon keeps them among the vertex buffers under such names. */
const MORPH_BUFFER = /^(position|normal|tangent|color|uv_|uv2_)\d+$/;
const [TRIANGLE_STRIP, TRIANGLE_FAN] = [7, 8];

export function readVertexData(data: VertexData): VertexArrays {
  const kinds = Object.entries(VERTEX_DATA_KEYS).map(([kind, key]) => [kind, data[key]] as const);
  const attributes = readAttributes("The vertex data", kinds);
  return assemble(attributes, data.indices, data.materialInfos, 0, false);
}

export function readMesh(mesh: AbstractMesh): VertexArrays {
  if (mesh.isDisposed()) throw new CurvedError("disposed", `The mesh "${mesh.name}" is disposed. Give a live one.`);
  const owner = mesh.isAnInstance ? (mesh as AbstractMesh & { sourceMesh: Mesh }).sourceMesh : (mesh as Mesh);
  if (owner.getTotalVertices() === 0 && owner.getChildMeshes().length > 0) {
    const message = `The mesh "${mesh.name}" has no triangles of its own. Give one of its children, or a list of them.`;
    throw new CurvedError("invalid-mesh", message);
  }
  const mode = owner.material?.fillMode ?? 0;
  if ((mode > 2 && mode < TRIANGLE_STRIP) || owner.getClassName() === "LinesMesh") {
    throw new CurvedError("invalid-mesh", `The mesh "${mesh.name}" is made of lines or points. Give triangles.`);
  }
  const kinds = owner
    .getVerticesDataKinds()
    .filter((kind) => !owner.getVertexBuffer(kind)?.getIsInstanced())
    .filter((kind) => !(owner.morphTargetManager && MORPH_BUFFER.test(kind)))
    .map((kind) => [kind, owner.getVerticesData(kind)] as const);
  const attributes = readAttributes(`The mesh "${mesh.name}"`, kinds);
  const orientation = owner.material?.sideOrientation ?? owner.sideOrientation;
  const counterClockwise = orientation === +owner.getScene().useRightHandedSystem;
  if (owner.isUnIndexed) return assemble(attributes, null, null, mode, counterClockwise);
  return assemble(attributes, owner.getIndices(), owner.subMeshes, mode, counterClockwise);
}

export function listMorphTargets({ morphTargetManager: manager }: AbstractMesh): MorphTarget[] {
  return Array.from({ length: manager?.numTargets ?? 0 }, (_, i) => manager!.getTarget(i));
}

/** A morph target's arrays, by kind. Its normals are left out, since a smooth surface has its own. */
export function readMorphTarget(target: MorphTarget, base: VertexArrays): Map<string, PolygonAttribute> {
  const position = base.attributes.get("position")!.values;
  const kinds = Object.entries({
    position: target.getPositions() ?? position,
    tangent: target.getTangents(),
    uv: target.getUVs(),
    uv2: target.getUV2s(),
    color: target.getColors(),
  }).filter(([kind]) => base.attributes.has(kind));
  return readAttributes(`The morph target "${target.name}"`, kinds, position.length / 3);
}

function readAttributes(
  owner: string,
  kinds: (readonly [kind: string, values: ArrayLike<number> | null | undefined])[],
  count = (kinds.find(([kind]) => kind === "position")?.[1]?.length ?? 0) / 3,
): Map<string, PolygonAttribute> {
  const attributes = new Map<string, PolygonAttribute>([["position", { size: 3, values: new Float64Array() }]]);
  for (const [kind, given] of kinds) {
    if (!given?.length) continue;
    const size = kind === "position" ? 3 : given.length / count;
    if (!Number.isInteger(size) || !Number.isInteger(count) || given.length !== size * count) {
      const message = `${owner} has ${given.length} numbers of "${kind}" for ${count} vertices. Give each the same.`;
      throw new CurvedError("invalid-mesh", message);
    }
    const values = new Float64Array(given);
    // Exporters leave NaN in the normals and tangents of faces without area.
    if (kind === "normal" || kind === "tangent") for (let i = 0; i < values.length; i++) values[i] ||= 0;
    checkValues(values, size, `${owner}: the ${kind} of vertex`);
    attributes.set(kind, { size, values });
  }
  joinSkin(attributes, count);
  return attributes;
}

function joinSkin(attributes: Map<string, PolygonAttribute>, count: number): void {
  const sets = ["", "Extra"].flatMap((suffix) => {
    const kinds = [`matricesIndices${suffix}`, `matricesWeights${suffix}`];
    const [joints, weights] = kinds.map((kind) => attributes.get(kind));
    for (const kind of kinds) attributes.delete(kind);
    return joints && weights ? [{ joints, weights }] : [];
  });
  if (sets.length === 0) return;
  const size = 4 * sets.length;
  const skin = { size, values: new Float64Array(size * count), joints: new Uint32Array(size * count) };
  sets.forEach(({ joints, weights }, set) => {
    for (let v = 0; v < count; v++) {
      for (let k = 0; k < Math.min(weights.size, 4); k++) {
        skin.values[size * v + 4 * set + k] = weights.values[weights.size * v + k];
        skin.joints[size * v + 4 * set + k] = joints.values[joints.size * v + k];
      }
    }
  });
  // Weights need not sum to 1 to be drawn right: the perspective division takes their sum out.
  normaliseWeights(skin.values, size);
  attributes.set("skin", skin);
}

function assemble(
  attributes: Map<string, PolygonAttribute>,
  given: ArrayLike<number> | null | undefined,
  ranges: readonly { materialIndex: number; indexStart: number; indexCount: number }[] | null | undefined,
  mode: number,
  counterClockwise: boolean,
): VertexArrays {
  const count = attributes.get("position")!.values.length / 3;
  if (given) checkIndices(given, count, "the indices");
  const indices = given?.length ? new Uint32Array(given) : new Uint32Array(count).map((_, v) => v);
  const whole = { materialIndex: 0, indexStart: 0, indexCount: indices.length };
  const subMeshes = (given?.length && ranges?.length ? ranges : [whole]).map((range) => ({
    materialIndex: range.materialIndex,
    triangles: listTriangles(indices.slice(range.indexStart, range.indexStart + range.indexCount), mode),
  }));
  const vote = voteOnWinding(attributes, subMeshes);
  return { attributes, subMeshes, counterClockwise: vote === 0 ? counterClockwise : vote > 0 };
}

function listTriangles(indices: Uint32Array, mode: number): Uint32Array {
  if (mode !== TRIANGLE_STRIP && mode !== TRIANGLE_FAN) {
    if (indices.length % 3 === 0) return indices;
    throw new CurvedError("invalid-mesh", `There are ${indices.length} indices. Give three for each triangle.`);
  }
  const triangles = new Uint32Array(3 * Math.max(indices.length - 2, 0));
  for (let t = 0; 3 * t < triangles.length; t++) {
    const [a, b] = mode === TRIANGLE_FAN ? [0, t + 1] : t % 2 === 0 ? [t, t + 1] : [t + 1, t];
    triangles.set([indices[a], indices[b], indices[t + 2]], 3 * t);
  }
  return triangles;
}

/** The number of triangles whose normals follow the right-hand rule, less that of the others. */
function voteOnWinding(attributes: Map<string, PolygonAttribute>, subMeshes: VertexArrays["subMeshes"]): number {
  const p = attributes.get("position")!.values;
  const n = attributes.get("normal")?.values;
  let vote = 0;
  for (const { triangles } of subMeshes) {
    for (let i = 0; n && i < triangles.length; i += 3) {
      const [a, b, c] = [3 * triangles[i], 3 * triangles[i + 1], 3 * triangles[i + 2]];
      let volume = 0;
      for (let x = 0, y = 1, z = 2; x < 3; y = z, z = x++) {
        volume +=
          n[a + x] * ((p[b + y] - p[a + y]) * (p[c + z] - p[a + z]) - (p[b + z] - p[a + z]) * (p[c + y] - p[a + y]));
      }
      vote += Math.sign(volume);
    }
  }
  return vote;
}
