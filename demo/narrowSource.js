import { format } from "prettier";

/** About as many characters as the playground's editor shows on a laptop. */
const EDITOR_COLUMNS = 62;

/** A webpack loader that lays an example out for the width of the editor. */
export default function narrowSource(source) {
  return format(source, { parser: "typescript", printWidth: EDITOR_COLUMNS, objectWrap: "collapse" });
}
