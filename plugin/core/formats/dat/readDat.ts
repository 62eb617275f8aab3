import { checkLimit } from "../../limits.js";
import type { NurbsPatch, SplineModel } from "../../solids/model/splineModel.js";
import type { SourceFile } from "../reading/sourceFile.js";
import { TextScanner } from "../text/textScanner.js";

/**
 * The multipatch files of GeoPDEs and Bembel. A header line gives the parametric dimension, that of space, and the
 * number of patches; version 0.7 leaves out the second. Each patch has its degrees, its numbers of control points,
 * its knots, and then rows of w x, w y, w z and w. A trivariate patch is a part, bounded by its six sides.
 */
export function readDat(file: SourceFile): SplineModel {
  const scanner = new TextScanner(file.bytes, file.name, { comment: "#" });
  const header = [scanner.integer("the parametric dimension")];
  while (!scanner.atLineEnd()) header.push(scanner.integer("a count in the header"));
  const old = header.length === 4 || (header.length === 2 && header[1] < 2);
  const [dimension, space, count = 1] = old ? [header[0], ...header] : header;
  if (!(dimension === 2 || dimension === 3) || !(space >= dimension && space <= 3))
    scanner.fail(
      `the patches have dimension ${dimension} in a space of ${space}. Give surfaces or volumes.`,
      "unsupported",
    );
  if (count < 1) scanner.fail("the header lists no patches.");
  const patches: NurbsPatch[][] = [];
  for (let index = 0; index < count; index++) patches.push(readPatch(scanner, index, dimension, space));
  if (!scanner.atEnd()) {
    const next = scanner.word().toUpperCase();
    if (!/^[A-Z]/.test(next) || next === "PATCH")
      scanner.fail(`there is more than the ${count} patches that the header lists.`);
    file.warn("its interfaces, subdomains and boundaries are skipped: faces are joined by their shape.");
  }
  if (dimension === 2) return { parts: [{ faces: patches.flat() }] };
  return { parts: patches.map((faces, index) => ({ name: `patch ${index}`, faces })) };
}

function readPatch(scanner: TextScanner, index: number, dimension: number, space: number): NurbsPatch[] {
  const name = `patch ${index}`;
  if (/[A-Za-z]/.test(String.fromCharCode(scanner.peek()))) scanner.skipLine();
  const list = (length: number, read: () => number): number[] => Array.from({ length }, read);
  const degrees = list(dimension, () => scanner.count(`a degree of ${name}`, 2));
  const counts = list(dimension, () => scanner.count(`a number of control points of ${name}`, 2));
  const total = counts.reduce((a, b) => a * b);
  checkLimit("order", Math.max(...degrees), `The degree of ${name} is`);
  if (total < 1 || total > scanner.end - scanner.at)
    scanner.fail(`${name} cannot have ${counts.join(" × ")} control points.`);
  const knots = degrees.map((degree, axis) =>
    list(degree + counts[axis] + 1, () => scanner.finite(`a knot of ${name}`)),
  );
  const rows = Array.from({ length: space + 1 }, () => list(total, () => scanner.finite(`a control point of ${name}`)));
  const weights = rows.pop()!;
  const strides = [1, counts[0], counts[0] * counts[1]];
  const side = (u: number, v: number, start: number, label: string): NurbsPatch => {
    const nodes = list(counts[u] * counts[v], () => 0).map(
      (_, n) => start + (n % counts[u]) * strides[u] + Math.floor(n / counts[u]) * strides[v],
    );
    return {
      kind: "nurbs",
      name: label,
      degrees: [degrees[u], degrees[v]],
      knots: [knots[u], knots[v]],
      points: nodes.flatMap((n) => [0, 1, 2].map((axis) => (rows[axis]?.[n] ?? 0) / (weights[n] || 1))),
      weights: nodes.map((n) => weights[n]),
    };
  };
  if (dimension === 2) return [side(0, 1, 0, name)];
  if (knots.some((own, axis) => own[0] !== own[degrees[axis]] || own.at(-1) !== own[counts[axis]]))
    scanner.fail(`the knots of ${name} are not repeated at their ends, as a volume's must be.`, "unsupported");
  return [0, 1, 2].flatMap((axis) =>
    [0, 1].map((end) =>
      side(
        (axis + 1) % 3,
        (axis + 2) % 3,
        end * (counts[axis] - 1) * strides[axis],
        `side ${2 * axis + end + 1} of ${name}`,
      ),
    ),
  );
}
