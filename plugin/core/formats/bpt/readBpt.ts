import { checkLimit } from "../../limits.js";
import type { NurbsPatch, SplineModel } from "../../solids/model/splineModel.js";
import type { SourceFile } from "../reading/sourceFile.js";
import { TextScanner } from "../text/textScanner.js";

/** Bézier patches: their number, and then for each its two degrees and its control points, the second index fastest. */
export function readBpt(file: SourceFile): SplineModel {
  const scanner = new TextScanner(file.bytes, file.name, { comment: "#" });
  const count = scanner.count("the number of patches", 8);
  const faces: NurbsPatch[] = [];
  for (let index = 0; index < count; index++) {
    const name = `patch ${index}`;
    const [q, p] = [0, 1].map(() => scanner.count(`a degree of ${name}`, 6));
    checkLimit("order", Math.max(p, q), `The degree of ${name} is`);
    const points = Array.from({ length: 3 * (p + 1) * (q + 1) }, () => scanner.finite(`a coordinate of ${name}`));
    const knotsOf = (degree: number): number[] => Array.from({ length: 2 * degree + 2 }, (_, i) => +(i > degree));
    faces.push({ kind: "nurbs", name, degrees: [p, q], knots: [knotsOf(p), knotsOf(q)], points });
  }
  if (!scanner.atEnd()) scanner.fail(`there is more than the ${count} patches that the first line lists.`);
  return { parts: [{ faces }] };
}
