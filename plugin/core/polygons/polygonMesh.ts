/** Faces of any number of sides, counter-clockwise from outside. */
export interface PolygonMesh {
  positions: Float64Array;
  /** Where each face starts in `faceVertices`, and then where the last one ends. */
  faceOffsets: Uint32Array;
  faceVertices: Uint32Array;
}
