import { CurvedError } from "../curvedError.js";
import { checkSplineModel, type SplineModel } from "../solids/model/splineModel.js";
import { readBpt } from "./bpt/readBpt.js";
import { readDat } from "./dat/readDat.js";
import { readIga } from "./iga/readIga.js";
import { SourceFile } from "./reading/sourceFile.js";
import { readStep } from "./step/readStep.js";
import { LENGTH_UNITS, type LengthUnit } from "./step/units.js";
import { decodeText, quoted } from "./text/encoding.js";

export interface ReadSplineModelOptions {
  /** Named in messages. The format is told from the content; the extension counts only where that leaves it open. */
  fileName?: string;
  /** STEP: the unit to convert to. By default the model keeps the file's own, and names it in `unit`. */
  unit?: LengthUnit;
}

const HEAD_BYTES = 65536;

/** How each format starts, once comments are gone, and its extensions. */
const FORMATS: [RegExp, RegExp, (file: SourceFile, unit?: LengthUnit) => SplineModel][] = [
  [/^(\/\*[^]*?\*\/\s*)?ISO-10303-21/i, /\.(step|stp|p21)$/, readStep],
  [/^(type\s+\w|nodeN\s)/i, /\.iga$/, readIga],
  [/^\d+([ \t]+\d+){2,4}[ \t]*[\r\n]/, /\.dat$/, readDat],
  [/^\d+[ \t]*[\r\n]\s*\d+\s+\d+\s/, /\.bpt$/, readBpt],
];

const NOT_READ: [RegExp, RegExp, string][] = [
  [/^3D Geometry File Format/, /\.3dm$/, "a Rhino file (.3dm)"],
  [/^.{72}S[ 0]{6}1[\r\n]/, /\.ige?s$/, "an IGES file"],
];

/**
 * Reads a STEP file, a multipatch `.dat` file, a T-spline `.iga` file or Bézier patches in a `.bpt` file, gzipped or not.
 * What was skipped is listed in the model's `warnings`.
 * @throws CurvedError if the file is broken or of another format, or has a curved face with a general trim
 */
export function readSplineModel(bytes: Uint8Array, options: ReadSplineModelOptions = {}): SplineModel {
  const { fileName, unit } = options;
  if (unit !== undefined && !Object.hasOwn(LENGTH_UNITS, unit))
    throw new CurvedError(
      "invalid-argument",
      `\`unit\` is ${unit}. Give one of ${Object.keys(LENGTH_UNITS).join(", ")}.`,
    );
  const file = SourceFile.first(bytes, { fileName });
  const model = readerOf(file)(file, unit);
  if (model.parts.every(({ faces }) => faces.length === 0))
    file.fail("it holds no surfaces. Export solids or faces, not curves or meshes.");
  try {
    return checkSplineModel({ ...model, warnings: file.warnings });
  } catch (error) {
    if (error instanceof CurvedError && error.code === "invalid-mesh") file.fail(error.message);
    throw error;
  }
}

function readerOf(file: SourceFile): (typeof FORMATS)[number][2] {
  const head = decodeText(file.bytes, 0, Math.min(file.bytes.length, HEAD_BYTES));
  const content = head.replace(/#[^\r\n]*/g, "").trimStart();
  const path = file.path.toLowerCase().replace(/\.gz$/, "");
  const detected = FORMATS.find(([start]) => start.test(content));
  if (detected) return detected[2];
  if (head.trim() === "") file.fail("it is empty.");
  const other = NOT_READ.find(([start, extension]) => start.test(head) || extension.test(path));
  if (other) file.fail(`it is ${other[2]}, which is not read. Export the model as STEP.`, "unsupported");
  return (
    FORMATS.find(([, extension]) => extension.test(path))?.[2] ??
    file.fail(
      `its format is unknown: it starts with ${quoted(head.trimStart())}. Give STEP, .dat, .iga or .bpt.`,
      "unsupported",
    )
  );
}
