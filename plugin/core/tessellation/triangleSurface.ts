/** Triangles in the model's own right-handed coordinates, counter-clockwise from outside. */
export interface TriangleSurface {
  positions: Float64Array;
  /** Unit normals of the true surface, one for each position. */
  normals: Float32Array;
  indices: Uint32Array;
}
