import { Vector3 } from "@babylonjs/core/Maths/math.vector.pure.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.pure.js";
import { VertexData } from "@babylonjs/core/Meshes/mesh.vertexData.js";
import type { Vec3 } from "../../core/math/bounds.js";
import type { TriangleSurface } from "../../core/tessellation/triangleSurface.js";

/**
 * Where a model's right-handed, double-precision coordinates sit in a mesh.
 *
 * Vertices are stored relative to `centre`, so that 32 bits are enough far from the origin. In a left-handed scene z is
 * negated: the model is not mirrored, and Babylon's default camera sees x to the right and y up, as other viewers do.
 */
export class ModelFrame {
  /** What z is multiplied by. */
  public readonly zSign: 1 | -1;

  public constructor(
    public readonly centre: Readonly<Vec3>,
    rightHandedScene: boolean,
  ) {
    this.zSign = rightHandedScene ? 1 : -1;
  }

  /** The position at which the mesh shows the model at the model's own coordinates. */
  public get meshPosition(): Vector3 {
    // Adding 0 turns a -0, which a saved scene cannot hold, into 0.
    return new Vector3(this.centre[0], this.centre[1], this.zSign * this.centre[2] + 0);
  }

  /** Model points as the mesh's local ones. */
  public toLocalPositions(positions: ArrayLike<number>): Float32Array {
    return this.convert(positions, this.centre);
  }

  public toLocalDirections(directions: ArrayLike<number>): Float32Array {
    return this.convert(directions, [0, 0, 0]);
  }

  public toLocal(point: Readonly<Vec3>): Vector3 {
    return new Vector3(point[0] - this.centre[0], point[1] - this.centre[1], this.zSign * (point[2] - this.centre[2]));
  }

  public toModel(local: Vector3): Vec3 {
    return [local.x + this.centre[0], local.y + this.centre[1], this.zSign * local.z + this.centre[2]];
  }

  /** Triangles wound as Babylon's own builders wind theirs, which is the same in scenes of either hand. */
  public toVertexData(surface: TriangleSurface): VertexData {
    const data = new VertexData();
    data.positions = this.toLocalPositions(surface.positions);
    data.normals = this.toLocalDirections(surface.normals);
    const indices = (data.indices = surface.indices.slice());
    // Babylon's builders wind against the normal by the right-hand rule; negating z has already done that.
    if (this.zSign === 1) {
      for (let i = 0; i < indices.length; i += 3) {
        indices[i + 1] = surface.indices[i + 2];
        indices[i + 2] = surface.indices[i + 1];
      }
    }
    return data;
  }

  /** Replaces all of the mesh's vertex data. A clone that shared the old geometry keeps it. */
  public static Replace(mesh: Mesh, data: VertexData): void {
    const old = mesh.geometry;
    old?.releaseForMesh(mesh, true);
    data.applyToMesh(mesh, true);
  }

  /** Leaves the mesh with nothing to draw. */
  public static Clear(mesh: Mesh): void {
    mesh.geometry?.releaseForMesh(mesh, true);
    for (const user of [mesh, ...mesh.instances]) user.releaseSubMeshes();
  }

  private convert(values: ArrayLike<number>, [x, y, z]: Readonly<Vec3>): Float32Array {
    const local = new Float32Array(values.length);
    for (let i = 0; i < values.length; i += 3) {
      local[i] = values[i] - x;
      local[i + 1] = values[i + 1] - y;
      local[i + 2] = this.zSign * (values[i + 2] - z);
    }
    return local;
  }
}
