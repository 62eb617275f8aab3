import { Constants } from "@babylonjs/core/Engines/constants.js";
import type { Material } from "@babylonjs/core/Materials/material.pure.js";
import { RegisterStandardMaterial, StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.pure.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.pure.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.pure.js";
import { VertexData } from "@babylonjs/core/Meshes/mesh.vertexData.js";
import type { PatchRecords } from "../../../core/display/patchRecords.js";
import { ModelFrame } from "../../controller/modelFrame.js";
import { FieldMaterialPlugin } from "../../materials/fieldMaterialPlugin.js";
import { FieldPaint } from "../../materials/fieldPaint.js";
import { OFFSET_ATTRIBUTE, POINT_ATTRIBUTE } from "../../materials/fieldShaders.js";
import { PlacementPlugin } from "../../materials/placementPlugin.js";

export type PartRole = "surface" | "curves" | "edges" | "outline";

/** The key in `metadata` that marks the child meshes and the materials that a display made, so that a copy finds them. */
const MARK = "curvedPart";

/** One of the Babylon meshes that show a cell mesh, with its material and its field. */
export class DisplayPart {
  public paint: FieldPaint | undefined;
  private records: PatchRecords | undefined;
  private shown: unknown;
  /** The material that came with the mesh, which goes when its last mesh does. */
  private readonly own: StandardMaterial | undefined;
  private readonly stopWatching: () => void;

  public static ChildOf(parent: Mesh, role: PartRole): Mesh | undefined {
    return parent.getChildMeshes<Mesh>(true).find((child) => child.metadata?.[MARK] === role);
  }

  /** Takes over the child that a clone or a loaded mesh already has. */
  public static Under(parent: Mesh, role: PartRole): DisplayPart {
    const mesh = DisplayPart.ChildOf(parent, role) ?? new Mesh(`${parent.name} ${role}`, parent.getScene(), parent);
    mesh.metadata = { [MARK]: role };
    mesh.isPickable = false;
    mesh.layerMask = parent.layerMask;
    mesh.renderingGroupId = parent.renderingGroupId;
    return new DisplayPart(mesh, role);
  }

  public constructor(
    public readonly mesh: Mesh,
    private readonly role: PartRole,
  ) {
    const given = mesh.material;
    const inherited = given?.metadata?.[MARK] === role;
    // The options set the default material's colours and sides, so a copy of a mesh needs one of its own.
    const shared = inherited && given.getBindedMeshes().length > 1;
    if (!given || shared) mesh.material = shared ? copyOf(given) : createMaterial(mesh, role);
    this.own = !given || inherited ? (mesh.material as StandardMaterial) : undefined;
    const watcher = mesh.onMaterialChangedObservable.add(() => this.fitMaterial());
    this.stopWatching = () => watcher.remove();
    mesh.onDisposeObservable.addOnce(() => {
      if (this.own?.getBindedMeshes().every((user) => user === mesh)) this.own.dispose();
    });
  }

  /** @param source what the vertex data is made from; nothing is done if the mesh shows it already */
  public show(source: unknown, make: () => VertexData, records: PatchRecords | undefined): void {
    const { mesh } = this;
    if (source !== this.shown) {
      const data = make();
      if (data.indices?.length) ModelFrame.Replace(mesh, data);
      else ModelFrame.Clear(mesh);
      [this.shown, this.records] = [source, undefined];
    }
    if (records && records !== this.records && mesh.geometry) (this.paint ??= new FieldPaint(mesh)).setRecords(records);
    if ((!records || !mesh.geometry) && this.paint) {
      this.paint.dispose();
      this.paint = undefined;
      for (const kind of [POINT_ATTRIBUTE, OFFSET_ATTRIBUTE, "color"])
        if (mesh.isVerticesDataPresent(kind)) mesh.removeVerticesData(kind);
    }
    this.records = records;
    this.fitMaterial();
  }

  /** Sets up the default material. A colour that the user gave it stays until `color` changes. */
  public dress(color: string, sides: { open?: boolean; points?: boolean }): void {
    const { own } = this;
    if (!own) return;
    const wanted = this.paint ? "#ffffff" : color;
    if (own.metadata.color !== wanted)
      own[this.role === "surface" ? "diffuseColor" : "emissiveColor"] = Color3.FromHexString(wanted);
    own.metadata = { ...own.metadata, color: wanted };
    if (this.role !== "surface")
      own.fillMode = sides.points ? Constants.MATERIAL_PointListDrawMode : Constants.MATERIAL_LineListDrawMode;
    else if (own.twoSidedLighting !== Boolean(sides.open))
      [own.twoSidedLighting, own.backFaceCulling] = [Boolean(sides.open), !sides.open];
  }

  /** Leaves a plain mesh with vertex colours. */
  public release(): void {
    this.stopWatching();
    this.paint?.dispose();
    this.paint = this.records = this.shown = undefined;
  }

  private fitMaterial(): void {
    const { mesh, role } = this;
    const { material } = mesh;
    if (!material || !FieldMaterialPlugin.Suits(material)) return;
    if (this.paint) FieldMaterialPlugin.Attach(material);
    if (role !== "surface" || (mesh.geometry && PlacementPlugin.IsFar(mesh))) PlacementPlugin.Attach(material);
  }
}

function copyOf(material: Material): Material {
  const copy = material.clone(material.name)!;
  copy.metadata = { ...material.metadata };
  return copy;
}

function createMaterial(mesh: Mesh, role: PartRole): StandardMaterial {
  RegisterStandardMaterial();
  const material = new StandardMaterial(mesh.name, mesh.getScene());
  material.metadata = { [MARK]: role };
  material.specularColor = role === "surface" ? new Color3(0.14, 0.14, 0.14) : Color3.Black();
  material.specularPower = 48;
  material.disableLighting = role !== "surface";
  material.pointSize = 4;
  // Lines that lie on the surface stay in front of it where it is seen at a slant.
  if (role === "surface") material.zOffset = 1;
  else material.diffuseColor = Color3.Black();
  return material;
}

export function linesToVertexData(positions: Float32Array, indices: Uint32Array): VertexData {
  return Object.assign(new VertexData(), { positions, indices });
}
