import type { PolygonMesh } from "../../../core/polygons/polygonMesh.js";
import { weldVertices } from "../../../core/polygons/weld.js";
import { SubdivisionSurface } from "../../../core/subdivision/subdivisionSurface.js";
import { morphKind, type SourceShape, weldShape } from "../polygons/sourceShape.js";
import { straightenTangents, SurfaceBuffers } from "../polygons/surfaceBuffers.js";
import { applyCageOptions, type SubdivisionSurfaceOptions } from "./subdivisionOptions.js";

/** A source, subdivided, in a mesh's own coordinates. Making one touches no mesh. */
export class RefinedShape {
  /** Welded. */
  public readonly cage: PolygonMesh;
  public readonly surface: SubdivisionSurface;
  public readonly buffers: SurfaceBuffers;
  /** For each of the cage's vertices, one of the source's. */
  public readonly vertexSources: Uint32Array;
  /** The cage's vertices before morphing and skinning, in the mesh's coordinates. */
  public readonly rest: Float64Array;
  /** For each morph target, how far it moves the cage's vertices. */
  public readonly morphOffsets: Float64Array[];
  /** The tangents as they were first made, which every later pose starts from. */
  public readonly restTangents: Float32Array | undefined;

  /** @throws CurvedError if an option is wrong or the result would be too large */
  public constructor(
    private readonly shape: SourceShape,
    options: SubdivisionSurfaceOptions,
  ) {
    const { polygons, morphs } = shape;
    const welded = options.weld === false ? weldVertices(polygons, () => false) : weldShape(shape);
    const { cage, vertexSources, rest } = applyCageOptions(welded, options);
    this.vertexSources = vertexSources;
    this.cage = cage;
    this.surface = new SubdivisionSurface(cage, rest);
    this.rest = this.toLocal(polygons.positions, new Float64Array(cage.positions.length));
    this.morphOffsets = morphs.map(({ positions }) =>
      this.toLocal(positions, new Float64Array(this.rest.length)).map((x, i) => x - this.rest[i]),
    );

    const [positions, normals] = this.evaluateAnew(this.rest);
    const { arrays } = (this.buffers = new SurfaceBuffers(shape, this.surface, positions, normals));
    this.restTangents = arrays.get("tangent")?.slice();
    if (!options.afterSkinning) this.refineMorphs();
  }

  /** Gathers the cage's vertices from right-handed positions of the source's. */
  public toLocal(sourcePositions: ArrayLike<number>, cagePoints: Float64Array): Float64Array {
    const { vertexSources } = this;
    const { centre, rightHanded } = this.shape;
    for (let v = 0; v < vertexSources.length; v++) {
      const from = 3 * vertexSources[v];
      cagePoints[3 * v] = sourcePositions[from] - centre[0];
      cagePoints[3 * v + 1] = sourcePositions[from + 1] - centre[1];
      cagePoints[3 * v + 2] = rightHanded
        ? sourcePositions[from + 2] - centre[2]
        : centre[2] - sourcePositions[from + 2];
    }
    return cagePoints;
  }

  /** Rewrites the buffers' positions and normals. It allocates nothing. */
  public evaluate(cagePoints: Float64Array): void {
    this.surface.evaluateToRef(cagePoints, this.buffers.positions, this.buffers.normals, !this.shape.rightHanded);
  }

  /** Subdivision is linear, so blending the refined targets gives just what refining the blended cage would. */
  public refineMorphs(): void {
    const { arrays } = this.buffers;
    const base = arrays.get("tangent");
    this.morphOffsets.forEach((offsets, t) => {
      const [positions, normals] = this.evaluateAnew(offsets.map((offset, i) => this.rest[i] + offset));
      arrays.set(morphKind("position", t), positions).set(morphKind("normal", t), normals);
      if (!base) return;
      const name = morphKind("tangent", t);
      const tangents = arrays.get(name) ?? base.filter((_, i) => i % 4 < 3);
      straightenTangents(tangents, normals);
      arrays.set(name, tangents);
    });
  }

  private evaluateAnew(cagePoints: Float64Array): [positions: Float32Array, normals: Float32Array] {
    const [positions, normals] = [0, 1].map(() => new Float32Array(3 * this.surface.vertexCount));
    this.surface.evaluateToRef(cagePoints, positions, normals, !this.shape.rightHanded);
    return [positions, normals];
  }
}
