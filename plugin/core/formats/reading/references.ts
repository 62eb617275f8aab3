import { CurvedError } from "../../curvedError.js";
import { quoted } from "../text/encoding.js";

/**
 * The path of a file that another names, from the first file's folder, with forward slashes and no `.` steps.
 * Unless `allowOutside`, it lies in the first file's folder or below it.
 */
export function resolveReference(
  from: { name: string; path: string },
  reference: string,
  allowOutside: boolean,
): string {
  const path = reference.trim().replaceAll("\\", "/");
  if (path === "" || [...path].some((character) => character < " ")) {
    throw new CurvedError("invalid-file", `${from.name} refers to ${quoted(reference)}, which is not a file's name.`);
  }
  const absolute = /^(\/|[a-z][a-z\d+.-]*:)/i;
  const [, root, folder] = /^((?:[a-z][a-z\d+.-]*:)?\/*)(.*)$/is.exec(
    absolute.test(path) ? path : from.path.slice(0, from.path.lastIndexOf("/") + 1) + path,
  )!;
  const steps: string[] = [];
  for (const step of folder.split("/")) {
    if (step === ".." && steps.length > 0 && steps.at(-1) !== "..") steps.pop();
    else if (step !== "." && step !== "") steps.push(step);
  }
  const resolved = root + steps.join("/");
  // A caller who joins the path to a URL would see an escaped dot or slash as a plain one.
  const outside = absolute.test(resolved) || /(^|\/|%2f|%5c)(\.|%2e){2}(\/|%2f|%5c|$)/i.test(resolved);
  if (allowOutside || !outside) return resolved;
  throw new CurvedError(
    "missing-file",
    `${from.name} refers to ${quoted(reference)}, which is outside the model's folder. ` +
      "Move it there, or pass allowOutsideFolder if you trust the file.",
  );
}
