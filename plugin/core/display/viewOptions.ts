import type { Plane } from "../extraction/cuts/levels.js";
import { checkedPlane } from "../extraction/cuts/levels.js";
import { centreOf, type Vec3 } from "../math/bounds.js";
import type { CellMesh, Field } from "../mesh/cellMesh.js";
import type { CellSelection } from "../mesh/cellSelection.js";
import { getField } from "../mesh/field.js";
import { boundsOfMesh } from "../mesh/meshBounds.js";
import { type ReducedField, reduceField } from "../mesh/quantity.js";
import { checkValidity } from "../mesh/validity.js";
import type { EdgeErrorMetric, Tessellator } from "../tessellation/tessellator.js";

export const CUTS = ["none", "slice", "clip", "cells", "isosurface"] as const;

/** What is shown of a mesh, and in what shape. */
export interface ViewOptions extends CellSelection {
  /** The largest distance between the triangles and the true shape. By default 1/2000 of the bounding box's diagonal. */
  tolerance?: number;
  /** Shows the mesh as a viewer of linear cells does. So does a `tessellator` of `null`. */
  linear?: boolean;
  tessellator?: Tessellator | null;
  metric?: EdgeErrorMetric;
  /** The true curved edges of the cells. */
  edges?: boolean;
  /** The sharp edges and borders of the whole model, even where it is cut. */
  outline?: boolean;
  /** Scales each cell about its centre. */
  shrink?: number;

  /** The field that colours the mesh: one of its own, or "scaledJacobian". */
  field?: string;
  /** A component's index or name, "magnitude", "vonMises", "maxPrincipal", "midPrincipal" or "minPrincipal". */
  component?: string | number;
  /** An index into `timesOf(mesh)`; it may have a fraction. */
  step?: number;
  /** Takes the automatic range over all steps, so that colours mean the same throughout an animation. */
  rangeOverSteps?: boolean;

  /** The displacement field that bends the cells. */
  warp?: string;
  warpScale?: number;

  /** "clip" cuts away the side that the normal points to, and "cells" the whole cells whose centres are there. */
  cut?: (typeof CUTS)[number];
  planeNormal?: Readonly<Vec3>;
  /** By default the model's centre. */
  planeOrigin?: Readonly<Vec3>;
  /** Moves the plane along its normal. */
  planeOffset?: number;
  /** The field and component that an isosurface follows; by default those that colour it. */
  isoField?: string;
  isoComponent?: string | number;
  /** By default the middle of the range. */
  isoValue?: number;
}

/** The name under which every mesh offers the result of `checkValidity` as a cell field. */
export const SCALED_JACOBIAN = "scaledJacobian";

const qualities = new WeakMap<CellMesh, Field>();

export function shownFieldOf(mesh: CellMesh, name: string): Field {
  if (name !== SCALED_JACOBIAN || mesh.fields.has(name)) return getField(mesh, name);
  let field = qualities.get(mesh);
  field ??= { name, association: "cell", components: 1, steps: [checkValidity(mesh).scaledJacobians], times: [0] };
  qualities.set(mesh, field);
  return field;
}

export function shownQuantityOf(mesh: CellMesh, { field, component, step }: ViewOptions): ReducedField | undefined {
  return field === undefined ? undefined : reduceField(mesh, { field, component, step }, shownFieldOf(mesh, field));
}

export function planeOf(mesh: CellMesh, { planeOrigin, planeNormal = [1, 0, 0], planeOffset = 0 }: ViewOptions): Plane {
  const { origin, normal } = checkedPlane({ origin: planeOrigin ?? centreOf(boundsOfMesh(mesh)), normal: planeNormal });
  return { origin: origin.map((x, axis) => x + planeOffset * normal[axis]) as Vec3, normal };
}

export function isLinear({ linear, tessellator }: ViewOptions): boolean {
  return linear === true || tessellator === null;
}
