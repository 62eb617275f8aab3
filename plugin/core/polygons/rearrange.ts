import type { PolygonAttribute, PolygonMesh } from "./polygonMesh.js";

/** Entries of `size` numbers each, picked from a list. */
export function gather<Values extends Float64Array | Float32Array | Uint32Array>(
  values: Values,
  picks: ArrayLike<number>,
  size = 1,
): Values {
  const picked = new (values.constructor as new (length: number) => Values)(size * picks.length);
  for (let i = 0; size === 1 && i < picks.length; i++) picked[i] = values[picks[i]];
  for (let i = 0; size > 1 && i < picks.length; i++) {
    for (let k = 0, from = size * picks[i]; k < size; k++) picked[size * i + k] = values[from + k];
  }
  return picked;
}

/** An attribute with one value for each pick, and no indices. */
export function gatherValues({ size, values, joints }: PolygonAttribute, picks: ArrayLike<number>): PolygonAttribute {
  return { size, values: gather(values, picks, size), ...(joints && { joints: gather(joints, picks, size) }) };
}

export function mapAttributes(
  { attributes }: Pick<PolygonMesh, "attributes">,
  change: (attribute: PolygonAttribute, name: string) => PolygonAttribute,
): Pick<PolygonMesh, "attributes"> {
  return attributes ? { attributes: new Map([...attributes].map(([name, old]) => [name, change(old, name)])) } : {};
}

/** New faces made of a mesh's own corners. */
export interface Rearrangement {
  faceOffsets: ArrayLike<number>;
  /** For each new corner, the old one. */
  corners: ArrayLike<number>;
  /** For each new face, the old one whose material it takes. */
  faces: ArrayLike<number>;
}

/** The mesh with other faces on the same vertices. Attributes and materials follow. */
export function rearrangeFaces(mesh: PolygonMesh, { faceOffsets, corners, faces }: Rearrangement): PolygonMesh {
  return {
    ...mesh,
    faceOffsets: new Uint32Array(faceOffsets),
    faceVertices: gather(mesh.faceVertices, corners),
    ...mapAttributes(mesh, (old) => (old.indices ? { ...old, indices: gather(old.indices, corners) } : old)),
    ...(mesh.faceMaterials && { faceMaterials: gather(mesh.faceMaterials, faces) }),
  };
}

/** Groups of corners that share a vertex and agree in every key. */
export interface Wedges {
  /** For each corner, its wedge. The first wedge at a vertex has the vertex's own number, and the others follow. */
  ofCorner: Uint32Array;
  /** For each wedge, one of its corners; -1 for a vertex that no face uses. */
  corner: Int32Array;
}

/** Cuts vertices apart where the corners' keys differ. */
export function splitIntoWedges(faceVertices: Uint32Array, vertexCount: number, keys: Uint32Array[]): Wedges {
  let wedges: Wedges | undefined;
  for (const key of keys.length > 0 ? keys : [faceVertices]) {
    const groups = wedges?.ofCorner ?? faceVertices;
    const count = wedges?.corner.length ?? vertexCount;
    const ofCorner = new Uint32Array(groups.length);
    const first = new Int32Array(count).fill(-1);
    const extra = new Map<number, number>();
    const extraCorners = [];
    for (let h = 0; h < groups.length; h++) {
      let wedge = groups[h];
      if (first[wedge] < 0) first[wedge] = h;
      else if (key[first[wedge]] !== key[h]) {
        const id = key[h] * count + wedge;
        wedge = extra.get(id) ?? count + extraCorners.push(h) - 1;
        extra.set(id, wedge);
      }
      ofCorner[h] = wedge;
    }
    const corner = new Int32Array(count + extraCorners.length);
    corner.set(first);
    corner.set(extraCorners, count);
    wedges = { ofCorner, corner };
  }
  return wedges!;
}
