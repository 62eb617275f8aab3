import type { Vec3 } from "../../math/bounds.js";
import { BoxTree } from "../../math/boxTree.js";
import { GrowingArray } from "../../math/growingArray.js";

/** Finds which of many sets of points may come within `reach` of another set, by their boxes. */
export function createBoxSearch(
  sets: readonly (readonly Vec3[])[],
): (points: readonly Vec3[], reach: number) => number[] {
  const boxes = new Float32Array(6 * sets.length);
  let largest = 0;
  sets.forEach((points, i) => {
    const { min, max } = boxOf(points);
    boxes.set([...min, ...max], 6 * i);
    largest = Math.max(largest, ...min.map(Math.abs), ...max.map(Math.abs));
  });
  const tree = new BoxTree(boxes);
  const found = new GrowingArray(Uint32Array);
  return (points, reach) => {
    const { min, max } = boxOf(points);
    // The tree rounds to single precision.
    const margin = reach + 2e-7 * largest;
    const meets = (box: Float32Array, at: number, axis: number): boolean =>
      box[at + axis] <= max[axis] + margin && box[at + 3 + axis] >= min[axis] - margin;
    found.length = 0;
    tree.collect((box, at) => meets(box, at, 0) && meets(box, at, 1) && meets(box, at, 2), found);
    return Array.from(found.data.subarray(0, found.length));
  };
}

function boxOf(points: readonly Vec3[]): { min: Vec3; max: Vec3 } {
  const min: Vec3 = [Infinity, Infinity, Infinity];
  const max: Vec3 = [-Infinity, -Infinity, -Infinity];
  for (const point of points) {
    for (let axis = 0; axis < 3; axis++) {
      min[axis] = Math.min(min[axis], point[axis]);
      max[axis] = Math.max(max[axis], point[axis]);
    }
  }
  return { min, max };
}
