import type { Vec3 } from "../math/bounds.js";
import { GrowingArray } from "../math/growingArray.js";
import { add, cross, dot, pointAt, subtract } from "../math/vec3.js";
import type { PolygonAttribute } from "../polygons/polygonMesh.js";
import { gather, gatherValues } from "../polygons/rearrange.js";
import { mapValues } from "../subdivision/attributes.js";
import type { TriangleSurface } from "../tessellation/triangleSurface.js";
import type { Mesher } from "./mesher.js";
import { isPointed } from "./netShapes.js";
import { NORMAL, PARENTS, VERTEX } from "./triangleNet.js";
import { directionOf, lengthOf } from "./vertexNormals.js";

/** Vertices are shared, except across creases and seams and at pointed vertices, where their positions are equal. */
export interface APatchTriangles extends TriangleSurface {
  /** The input's attributes but "normal", with one value for each vertex. */
  attributes: Map<string, PolygonAttribute>;
  /** For each triangle, the face of the input that it comes from. */
  sourceFaces: Uint32Array;
  faceMaterials?: Uint32Array;
}

export function exportTriangles(mesher: Mesher, materials: Uint32Array | undefined): APatchTriangles {
  const { net } = mesher;
  const { mesh } = mesher.spline.scaffold;
  const { data } = net.vertices;
  const indices = new Uint32Array(net.corners.subarray(0, 3 * net.triangleCount));
  const chosen = new GrowingArray(Uint32Array, net.vertexCount);
  const numbers = new Int32Array(net.vertexCount);
  for (let v = 0; v < numbers.length; v++) {
    numbers[v] = (v < net.vertexCorners.length && net.vertexCorners[v] < 0) || isPointed(data, v) ? -1 : chosen.length;
    if (numbers[v] >= 0) chosen.push(v);
  }
  const pointedNormals = new Map<number, Vec3>();
  for (let h = 0; h < indices.length; h++) {
    const v = indices[h];
    indices[h] = numbers[v] < 0 ? chosen.length : numbers[v];
    if (numbers[v] >= 0) continue;
    pointedNormals.set(chosen.length, normalAtPoint(mesher, h));
    chosen.push(v);
  }
  const picks = chosen.finish();
  const positions = new Float64Array(3 * picks.length);
  const normals = new Float32Array(3 * picks.length);
  for (let i = 0; i < picks.length; i++) {
    for (let k = 0, at = VERTEX * picks[i]; k < 3; k++) {
      positions[3 * i + k] = data[at + k];
      normals[3 * i + k] = data[at + NORMAL + k];
    }
  }
  for (const [i, normal] of pointedNormals) normals.set(normal, 3 * i);
  const attributes = new Map<string, PolygonAttribute>();
  for (const [name, attribute] of mesh.attributes!) {
    if (name !== "normal") attributes.set(name, gatherValues(interpolate(mesher, attribute), picks));
  }
  const sourceFaces = gather(mesh.faceMaterials!, net.faces.subarray(0, net.triangleCount));
  return {
    positions,
    normals,
    indices,
    attributes,
    sourceFaces,
    faceMaterials: materials && gather(materials, sourceFaces),
  };
}

/** A cone has no normal at its point. Each triangle there takes the normal of its far side, made square to the way there. */
function normalAtPoint({ net }: Mesher, h: number): Vec3 {
  const first = h - (h % 3);
  const vertices = [0, 1, 2].map((k) => (VERTEX / 3) * net.corners[first + ((h + k) % 3)]);
  const [a, b, c] = vertices.map((at) => pointAt(net.vertices.data, at));
  const own = directionOf(cross(subtract(b, a), subtract(c, a)));
  const far = add(pointAt(net.vertices.data, vertices[1] + 1), pointAt(net.vertices.data, vertices[2] + 1));
  const way = directionOf(add(subtract(b, a), subtract(c, a)));
  const normal = directionOf(add(far, way, -dot(far, way)));
  return dot(normal, own) > 0.1 ? normal : lengthOf(own) > 0 ? own : [0, 0, 1];
}

/** Each new vertex takes its value from the two that it was put between. */
function interpolate({ net, spline }: Mesher, attribute: PolygonAttribute): PolygonAttribute {
  const { vertexCorners } = net;
  const indices = attribute.indices ?? spline.scaffold.mesh.faceVertices;
  const first = gatherValues(
    attribute,
    vertexCorners.map((h) => indices[Math.max(h, 0)]),
  );
  const { data } = net.vertices;
  const target = new Float64Array(3 * net.vertexCount);
  return mapValues(first, net.vertexCount, (points) => {
    target.set(points);
    for (let v = vertexCorners.length; v < net.vertexCount; v++) {
      const at = VERTEX * v + PARENTS;
      const [a, b, share] = [3 * data[at], 3 * data[at + 1], data[at + 2]];
      for (let k = 0; k < 3; k++) target[3 * v + k] = target[a + k] + share * (target[b + k] - target[a + k]);
    }
    return target;
  });
}
