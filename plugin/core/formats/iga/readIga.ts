import { checkLimit } from "../../limits.js";
import type { SplineModel, TSplineElement } from "../../solids/model/splineModel.js";
import type { SourceFile } from "../reading/sourceFile.js";
import { quoted } from "../text/encoding.js";
import { TextScanner } from "../text/textScanner.js";

/**
 * A T-spline as its Bézier extraction: `node x y z w` for each control point, and for each element `belem`, its number
 * of nodes and its degrees, then the nodes, then a row of the extraction operator for each.
 */
export function readIga(file: SourceFile): SplineModel {
  const scanner = new TextScanner(file.bytes, file.name, { comment: "#" });
  const points: number[] = [];
  const weights: number[] = [];
  const elements: TSplineElement[] = [];
  const declared = new Map<string, number>();
  while (!scanner.atEnd()) {
    const keyword = scanner.word().toLowerCase();
    if (keyword === "node") {
      for (let axis = 0; axis < 3; axis++) points.push(scanner.finite("a node's coordinate"));
      weights.push(scanner.finite("a node's weight"));
    } else if (keyword === "belem") elements.push(readElement(scanner));
    else if (keyword === "noden" || keyword === "elemn") declared.set(keyword, scanner.count("a count", 8));
    else if (keyword === "type") {
      const type = scanner.word().toLowerCase();
      if (type !== "plane" && type !== "surface")
        scanner.fail(`the type is ${quoted(type)}. Give a surface.`, "unsupported");
    } else if (keyword === "set") {
      file.warn("its sets are skipped.");
      scanner.skipLine();
    } else scanner.fail(`${quoted(keyword)} is not a keyword of a .iga file.`);
  }
  for (const [keyword, what, found] of [
    ["noden", "nodes", weights.length],
    ["elemn", "elements", elements.length],
  ] as const) {
    const count = declared.get(keyword) ?? found;
    if (count !== found) file.fail(`it declares ${count} ${what} and holds ${found}. It may have been cut off.`);
  }
  return {
    parts: [
      { faces: elements.length > 0 ? [{ kind: "tspline", name: "the T-spline", points, weights, elements }] : [] },
    ],
  };
}

function readElement(scanner: TextScanner): TSplineElement {
  const count = scanner.count("an element's number of nodes", 8);
  const [p, q] = [0, 1].map(() => scanner.count("an element's degree", 2));
  checkLimit("order", Math.max(p, q), "An element's degree is");
  const size = count * (p + 1) * (q + 1);
  if (size > scanner.end - scanner.at) scanner.fail("the file ends within an element.");
  return {
    degrees: [p, q],
    nodes: Array.from({ length: count }, () => scanner.integer("an element's node")),
    extraction: Array.from({ length: size }, () => scanner.finite("an entry of an extraction operator")),
  };
}
