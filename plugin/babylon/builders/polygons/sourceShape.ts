import type { Matrix } from "@babylonjs/core/Maths/math.vector.pure.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.pure.js";
import type { VertexData } from "@babylonjs/core/Meshes/mesh.vertexData.js";
import { CurvedError } from "../../../core/curvedError.js";
import { boundsOf, centreOf, diagonalOf, type Vec3 } from "../../../core/math/bounds.js";
import { distanceBetween } from "../../../core/polygons/faceNormals.js";
import {
  type PolygonAttribute,
  type PolygonMesh,
  uniformOffsets,
  validatePolygonMesh,
} from "../../../core/polygons/polygonMesh.js";
import { mapAttributes } from "../../../core/polygons/rearrange.js";
import { weldBorders, type WeldedMesh, weldVertices } from "../../../core/polygons/weld.js";
import { listMorphTargets, readMesh, readMorphTarget, readVertexData, type VertexArrays } from "./vertexArrays.js";

/**
 * What a surface can be made from. The meshes of a list are joined into one, in the first one's coordinates: glTF makes a
 * mesh for each material, and smoothing those one by one would open cracks between them.
 */
export type PolygonSource = AbstractMesh | readonly AbstractMesh[] | VertexData | PolygonMesh;

/** A source as plain data of our own, with the way back into a mesh. */
export interface SourceShape {
  /**
   * Right-handed and not welded: vertices are numbered as in the source. Attributes are named by Babylon's kinds, joints and
   * weights are "skin", and a morph target's are named as `morphKind` says.
   */
  polygons: PolygonMesh;
  /** With `rightHanded`, the `ModelFrame` that leads to the mesh's coordinates. The origin, for Babylon's data. */
  centre: Vec3;
  rightHanded: boolean;
  /** Whether the source was Babylon's data, and not a `PolygonMesh`. */
  fromBabylon: boolean;
  /** Whether the source's triangles are wound the opposite way to those of Babylon's builders. */
  reversed: boolean;
  /** For each number in `polygons.faceMaterials`, which is a sub-mesh's, the index of its material. */
  materialIndices?: number[];
  morphs: { name: string; influence: number; positions: Float64Array }[];
}

/** Vertices that a morph target parts by more than this part of the model's size, as lips, are not welded. */
const RELATIVE_MORPH_GAP = 1e-4;

export const morphKind = (kind: string, target: number): string => `${kind}@${target}`;

/** The Babylon meshes in a source; none for plain data. */
export function meshesOf(source: PolygonSource): readonly AbstractMesh[] {
  const list: readonly unknown[] = Array.isArray(source) ? source : [source];
  return list.filter((item): item is AbstractMesh => item instanceof Object && "getVerticesData" in item);
}

/**
 * Copies a source.
 * @param rightHanded whether the scene is
 * @throws CurvedError if it is no source, or its arrays do not fit together
 */
export function readSourceShape(source: PolygonSource, rightHanded: boolean): SourceShape {
  const meshes = meshesOf(source);
  if (meshes.length > 0 && (!Array.isArray(source) || source.length === meshes.length)) {
    return readMeshes(meshes, rightHanded);
  }
  if (source instanceof Object && "applyToMesh" in source) return join([readVertexData(source)], [], rightHanded);
  if (!(source instanceof Object && "faceVertices" in source)) {
    const message = "The source is not a Mesh, a list of meshes, a VertexData or a PolygonMesh. Give one of those.";
    throw new CurvedError("invalid-argument", message);
  }
  validatePolygonMesh(source);
  const { creases, corners, boundary, faceMaterials, materialNames, warnings } = source;
  const polygons: PolygonMesh = {
    ...structuredClone({ creases, corners, boundary, materialNames, warnings }),
    positions: new Float64Array(source.positions),
    faceOffsets: new Uint32Array(source.faceOffsets),
    faceVertices: new Uint32Array(source.faceVertices),
    faceMaterials: faceMaterials && new Uint32Array(faceMaterials),
    ...mapAttributes(source, ({ size, values, indices, joints }) => ({
      size,
      values: new Float64Array(values),
      indices: indices && new Uint32Array(indices),
      joints: joints && new Uint32Array(joints),
    })),
  };
  const centre = centreOf(boundsOf(polygons.positions));
  return { polygons, centre, rightHanded, fromBabylon: false, reversed: false, morphs: [] };
}

/** Joins the vertices that are split only for the sake of their attributes. */
export function weldShape({ polygons, morphs, fromBabylon }: SourceShape): WeldedMesh {
  if (!fromBabylon) return weldBorders(polygons);
  const gap = RELATIVE_MORPH_GAP * diagonalOf(boundsOf(polygons.positions));
  return weldVertices(polygons, (a, b) => morphs.every(({ positions }) => distanceBetween(positions, a, b) <= gap));
}

function readMeshes(meshes: readonly AbstractMesh[], rightHanded: boolean): SourceShape {
  const [first] = meshes;
  const stranger = meshes.find(({ skeleton }) => skeleton !== first.skeleton);
  if (stranger) {
    const message = `The meshes "${first.name}" and "${stranger.name}" do not share a skeleton. Give them one by one.`;
    throw new CurvedError("invalid-argument", message);
  }
  const parts = meshes.map(readMesh);
  const targets = meshes.map(listMorphTargets);
  // The parts of one glTF mesh have the same targets in the same order.
  const leading = targets.reduce((a, b) => (b.length > a.length ? b : a));
  let materialCount = 0;
  parts.forEach((part, p) => {
    targets[p].forEach((target, t) => {
      for (const [kind, attribute] of readMorphTarget(target, part)) part.attributes.set(morphKind(kind, t), attribute);
    });
    if (meshes.length === 1) return;
    const materials = materialsOf(meshes[p]).length;
    for (const subMesh of part.subMeshes) {
      subMesh.materialIndex = materialCount + Math.min(subMesh.materialIndex, materials - 1);
    }
    materialCount += materials;
    const [world, home] = [meshes[p], first].map((mesh) => mesh.computeWorldMatrix(true));
    if (!world.equals(home)) transform(part, world.multiply(home.clone().invert()));
  });
  return join(parts, leading, rightHanded);
}

/** The materials that a mesh's sub-meshes choose from. */
export function materialsOf({ material }: AbstractMesh): AbstractMesh["material"][] {
  return material && "subMaterials" in material ? (material.subMaterials as AbstractMesh["material"][]) : [material];
}

function transform(part: VertexArrays, matrix: Matrix): void {
  const { m } = matrix;
  const mirrors = matrix.determinant() < 0;
  if (mirrors) part.counterClockwise = !part.counterClockwise;
  for (const [name, { size, values }] of part.attributes) {
    if (!isSpatial(name)) continue;
    const w = +name.startsWith("position");
    for (let i = 0; i < values.length; i += size) {
      const [x, y, z] = [values[i], values[i + 1], values[i + 2]];
      for (let k = 0; k < 3; k++) values[i + k] = x * m[k] + y * m[4 + k] + z * m[8 + k] + w * m[12 + k];
      if (mirrors && size === 4) values[i + 3] *= -1;
    }
  }
}

function isSpatial(name: string): boolean {
  return /^(position|normal|tangent)(@|$)/.test(name);
}

/** Takes points, directions or tangents with their signs from one hand to the other. */
export function mirror(values: Float32Array | Float64Array, size: number): void {
  for (let i = 0; i < values.length; i += size) for (let k = 2; k < size; k++) values[i + k] = 0 - values[i + k];
}

function join(
  parts: VertexArrays[],
  targets: { name: string; influence: number }[],
  rightHanded: boolean,
): SourceShape {
  const starts = [0];
  for (const { attributes } of parts) starts.push(starts.at(-1)! + attributes.get("position")!.values.length / 3);
  const attributes = new Map<string, PolygonAttribute>();
  for (const name of new Set(parts.flatMap((part) => [...part.attributes.keys()]))) {
    const attribute = joinAttribute(parts, starts, name);
    if (!rightHanded && isSpatial(name)) mirror(attribute.values, attribute.size);
    attributes.set(name, attribute);
  }
  const take = (name: string): Float64Array => {
    const { values } = attributes.get(name)!;
    attributes.delete(name);
    return values;
  };

  const subMeshes = parts.flatMap((part, p) => part.subMeshes.map((subMesh) => ({ ...subMesh, p })));
  const faceVertices = new Uint32Array(subMeshes.reduce((sum, { triangles }) => sum + triangles.length, 0));
  const faceMaterials = new Uint32Array(faceVertices.length / 3);
  let at = 0;
  subMeshes.forEach(({ triangles, p }, s) => {
    const turn = +(parts[p].counterClockwise !== rightHanded);
    for (let i = 0; i < triangles.length; i += 3, at += 3) {
      faceVertices[at] = starts[p] + triangles[i];
      faceVertices[at + 1] = starts[p] + triangles[i + 1 + turn];
      faceVertices[at + 2] = starts[p] + triangles[i + 2 - turn];
      faceMaterials[at / 3] = s;
    }
  });
  return {
    polygons: {
      positions: take("position"),
      faceOffsets: uniformOffsets(faceMaterials.length, 3),
      faceVertices,
      attributes,
      ...(subMeshes.length > 1 && { faceMaterials }),
    },
    centre: [0, 0, 0],
    rightHanded,
    fromBabylon: true,
    reversed: parts[0].counterClockwise,
    materialIndices: subMeshes.map(({ materialIndex }) => materialIndex),
    morphs: targets.map(({ name, influence }, t) => ({ name, influence, positions: take(morphKind("position", t)) })),
  };
}

/** A part that lacks a morph target stays as it is; one that lacks colours is white. */
function joinAttribute(parts: VertexArrays[], starts: number[], name: string): PolygonAttribute {
  const own = parts.flatMap(({ attributes }) => attributes.get(name) ?? []);
  if (parts.length === 1) return own[0];
  const size = Math.max(...own.map((attribute) => attribute.size));
  const values = new Float64Array(size * starts.at(-1)!).fill(+name.startsWith("color"));
  const joints = own[0].joints && new Uint32Array(values.length);
  parts.forEach(({ attributes }, p) => {
    const part = attributes.get(name) ?? attributes.get(name.split("@")[0]);
    for (let v = 0; part && v < starts[p + 1] - starts[p]; v++) {
      for (let k = 0; k < Math.min(size, part.size); k++) {
        values[size * (starts[p] + v) + k] = part.values[part.size * v + k];
        if (joints) joints[size * (starts[p] + v) + k] = part.joints![part.size * v + k];
      }
    }
  });
  return { size, values, joints };
}
