import type { Mesh } from "@babylonjs/core/Meshes/mesh.pure.js";
import { VertexData } from "@babylonjs/core/Meshes/mesh.vertexData.js";
import { SubMesh } from "@babylonjs/core/Meshes/subMesh.pure.js";
import type { PolygonAttribute } from "../../../core/polygons/polygonMesh.js";
import { ModelFrame } from "../../controller/modelFrame.js";
import { mirror, type SourceShape } from "./sourceShape.js";
import { VERTEX_DATA_KEYS } from "./vertexArrays.js";

/** Triangles made from a source, counter-clockwise in its right-handed coordinates. */
export interface DrawnTriangles {
  indices: Uint32Array;
  /** One value for each vertex, named as in the source's polygons. */
  attributes?: ReadonlyMap<string, PolygonAttribute>;
  /** For each triangle, the entry of `faceMaterials` that it descends from. */
  triangleMaterials?: Uint32Array;
}

/** A surface as Babylon stores it: wound, and cut in sub-meshes, as its source was. */
export class SurfaceBuffers {
  /** By Babylon's kinds. Those of morph targets are here too, named as `morphKind` says. */
  public readonly arrays = new Map<string, Float32Array>();
  private readonly indices: Uint32Array;
  private readonly ranges: { materialIndex: number; indexStart: number; indexCount: number }[] = [];

  /** The positions and normals are in the mesh's coordinates already; see `ModelFrame`. */
  public constructor(
    shape: SourceShape,
    triangles: DrawnTriangles,
    public readonly positions: Float32Array,
    public readonly normals: Float32Array,
  ) {
    for (const [name, attribute] of triangles.attributes ?? []) this.add(name, attribute, shape.rightHanded);
    this.arrays.set("position", positions).set("normal", normals);
    const tangents = this.arrays.get("tangent");
    if (tangents) straightenTangents(tangents, normals);

    const { indices, triangleMaterials } = triangles;
    const counts = new Map<number, number>(triangleMaterials ? [] : [[0, indices.length]]);
    triangleMaterials?.forEach((material) => counts.set(material, (counts.get(material) ?? 0) + 3));
    const cursors = new Map<number, { at: number }>();
    let indexStart = 0;
    for (const [material, indexCount] of [...counts].sort(([a], [b]) => a - b)) {
      this.ranges.push({ materialIndex: shape.materialIndices?.[material] ?? material, indexStart, indexCount });
      cursors.set(material, { at: indexStart });
      indexStart += indexCount;
    }
    const turn = +(shape.rightHanded !== shape.reversed);
    const sorted = (this.indices = new Uint32Array(indices.length));
    for (let i = 0, cursor = cursors.get(0)!; i < indices.length; i += 3, cursor.at += 3) {
      if (triangleMaterials) cursor = cursors.get(triangleMaterials[i / 3])!;
      sorted[cursor.at] = indices[i];
      sorted[cursor.at + 1] = indices[i + 1 + turn];
      sorted[cursor.at + 2] = indices[i + 2 - turn];
    }
  }

  public toVertexData(): VertexData {
    const data = new VertexData();
    for (const [kind, key] of Object.entries(VERTEX_DATA_KEYS)) {
      if (this.arrays.has(kind)) data[key] = this.arrays.get(kind)!;
    }
    data.indices = this.indices;
    const vertices = { verticesStart: 0, verticesCount: this.positions.length / 3 };
    if (this.ranges.length > 1 || this.ranges[0]?.materialIndex > 0) {
      data.materialInfos = this.ranges.map((range) => ({ ...range, ...vertices }));
    }
    return data;
  }

  /** Replaces the mesh's geometry and sub-meshes. Morph targets are left to `MorphTargets`. */
  public applyToMesh(mesh: Mesh): void {
    const data = this.toVertexData();
    const count = this.positions.length / 3;
    const ranges = data.materialInfos;
    data.materialInfos = null;
    mesh.releaseSubMeshes();
    if (count === 0) return mesh.geometry?.releaseForMesh(mesh, true);
    ModelFrame.Replace(mesh, data);
    for (const [kind, values] of this.arrays) {
      if (Object.hasOwn(VERTEX_DATA_KEYS, kind) || kind.includes("@")) continue;
      mesh.setVerticesData(kind, values, true, values.length / count);
    }
    if (!ranges) return;
    mesh.releaseSubMeshes();
    for (const range of ranges) new SubMesh(range.materialIndex, 0, count, range.indexStart, range.indexCount, mesh);
  }

  private add(name: string, { size, values, joints }: PolygonAttribute, rightHanded: boolean): void {
    const columns = (from: ArrayLike<number>, first: number, width: number, fill: number): Float32Array => {
      const picked = new Float32Array((width * from.length) / size).fill(fill);
      for (let i = first, at = 0, taken = Math.min(width, size - first); i < from.length; i += size, at += width) {
        for (let k = 0; k < taken; k++) picked[at + k] = from[i + k];
      }
      return picked;
    };
    if (joints) {
      (size > 4 ? ["", "Extra"] : [""]).forEach((suffix, set) => {
        this.arrays.set(`matricesIndices${suffix}`, columns(joints, 4 * set, 4, 0));
        this.arrays.set(`matricesWeights${suffix}`, columns(values, 4 * set, 4, 0));
      });
    } else if (/^color(@|$)/.test(name)) {
      // Butterfly overshoots, and shaders raise colours to powers.
      this.arrays.set(
        name,
        columns(values, 0, 4, 1).map((value) => Math.max(value, 0)),
      );
    } else {
      const width = name === "tangent" ? 4 : /^uv\d?$/.test(name) ? 2 : size;
      const copy = width === size ? new Float32Array(values) : columns(values, 0, width, 1);
      if (!rightHanded && /^tangent(@|$)/.test(name)) mirror(copy, width);
      this.arrays.set(name, copy);
    }
  }
}

/** Makes each tangent a unit vector at a right angle to its normal, and its fourth number, if it has one, a sign. */
export function straightenTangents(tangents: Float32Array, normals: Float32Array): void {
  const size = (3 * tangents.length) / normals.length;
  for (let n = 0, t = 0; n < normals.length; n += 3, t += size) {
    const along = tangents[t] * normals[n] + tangents[t + 1] * normals[n + 1] + tangents[t + 2] * normals[n + 2];
    let x = tangents[t] - along * normals[n];
    let y = tangents[t + 1] - along * normals[n + 1];
    let z = tangents[t + 2] - along * normals[n + 2];
    if (x * x + y * y + z * z < 1e-10) {
      const upright = Math.abs(normals[n + 1]) > 0.5;
      x = upright ? normals[n + 1] : normals[n + 2];
      y = upright ? -normals[n] : 0;
      z = upright ? 0 : -normals[n];
    }
    const scale = 1 / Math.sqrt(x * x + y * y + z * z);
    tangents[t] = scale * x;
    tangents[t + 1] = scale * y;
    tangents[t + 2] = scale * z;
    if (size === 4) tangents[t + 3] = tangents[t + 3] < 0 ? -1 : 1;
  }
}
