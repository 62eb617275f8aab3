import { checkLimit } from "../../limits.js";
import { quoted } from "../text/encoding.js";
import { TextScanner } from "../text/textScanner.js";

/** An element whose text stays in the file's bytes. VTK's files are not quite XML: raw data may follow the last tag. */
export interface XmlElement {
  name: string;
  attributes: Map<string, string>;
  children: XmlElement[];
  /** The place of its `<`. */
  at: number;
  /** Start and end, in turn, of each run of text directly inside it. */
  text: number[];
}

const OPEN = 60;
const CLOSE = 62;
const SLASH = 47;

/** Reads the root element, up to its end or to the start of `<AppendedData>`, whose text is the rest of the file. */
export function parseXml(bytes: Uint8Array, fileName: string): XmlElement {
  const scanner: TextScanner = new TextScanner(bytes, fileName, { delimiters: "<>/=\"'" });
  const open: XmlElement[] = [];
  for (;;) {
    const parent = open.at(-1);
    const at = bytes.indexOf(OPEN, scanner.at);
    if (at < 0) {
      scanner.at = bytes.length;
      scanner.expected(parent ? `</${parent.name}>` : "<VTKFile>");
    }
    parent?.text.push(scanner.at, at);
    scanner.at = at + 1;
    if (skipMarkup(scanner, parent)) continue;

    if (bytes[scanner.at] === SLASH) {
      scanner.at++;
      const name = scanner.word();
      if (scanner.peek() !== CLOSE) scanner.expected('">"');
      if (name !== parent?.name)
        scanner.fail(`the end tag ${quoted(name)} does not close ${quoted(parent?.name ?? "")}.`);
      scanner.at++;
      open.pop();
      if (open.length === 0) return parent;
      continue;
    }

    const element: XmlElement = {
      name: scanner.word(),
      attributes: readAttributes(scanner),
      children: [],
      at,
      text: [],
    };
    const empty = bytes[scanner.at] === SLASH;
    if (empty) scanner.at++;
    if (scanner.peek() !== CLOSE) scanner.expected('">"');
    scanner.at++;
    parent?.children.push(element);
    if (empty) {
      if (!parent) return element;
    } else if (element.name === "AppendedData") {
      element.text.push(scanner.at, bytes.length);
      return open[0] ?? element;
    } else {
      checkLimit("nesting", open.push(element), `${fileName} nests its elements to a depth of`);
    }
  }
}

export function childrenNamed(element: XmlElement | undefined, ...names: string[]): XmlElement[] {
  return element?.children.filter((child) => names.includes(child.name)) ?? [];
}

export function escapeXml(text: string): string {
  // XML has no way to write the other control characters.
  return [...text]
    .map((c) =>
      "<>&\"'\t\n\r".includes(c) ? `&#${c.charCodeAt(0)};` : c < " " || c === "\ufffe" || c === "\uffff" ? "\ufffd" : c,
    )
    .join("");
}

/** Passes a comment, a declaration or a CDATA section, just after its `<`. */
function skipMarkup(scanner: TextScanner, parent: XmlElement | undefined): boolean {
  const { bytes } = scanner;
  const has = (text: string, at: number): boolean => {
    for (let i = 0; i < text.length; i++) if (bytes[at + i] !== text.charCodeAt(i)) return false;
    return true;
  };
  const start = scanner.at;
  const ending = has("!--", start)
    ? "-->"
    : has("![CDATA[", start)
      ? "]]>"
      : has("?", start)
        ? "?>"
        : has("!", start)
          ? ">"
          : "";
  if (!ending) return false;
  let end = start;
  while (end < bytes.length && !has(ending, end)) end++;
  if (ending === ">" && bytes.subarray(start, end).includes(91)) {
    scanner.fail("the file declares XML entities, which are not read. Remove its <!DOCTYPE>.", "unsupported");
  }
  if (ending === "]]>") parent?.text.push(start + 8, end);
  scanner.at = Math.min(bytes.length, end + ending.length);
  return true;
}

function readAttributes(scanner: TextScanner): Map<string, string> {
  const attributes = new Map<string, string>();
  while (scanner.peek() !== CLOSE && scanner.peek() !== SLASH) {
    const name = scanner.word();
    if (scanner.peek() !== 61) scanner.expected(name ? `"=" after the attribute ${quoted(name)}` : "the rest of a tag");
    scanner.at++;
    const quote = scanner.peek();
    if (quote !== 34 && quote !== 39) scanner.expected(`the quoted value of ${quoted(name)}`);
    const end = scanner.bytes.indexOf(quote, scanner.at + 1);
    if (end < 0) scanner.fail(`the value of ${quoted(name)} has no closing quote. The file is cut off.`);
    attributes.set(name, unescapeXml(scanner.text(scanner.at + 1, end)));
    scanner.at = end + 1;
  }
  return attributes;
}

function unescapeXml(text: string): string {
  const named: Record<string, string> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };
  return text.replace(/&(lt|gt|amp|quot|apos|#\d{1,7}|#x[\da-fA-F]{1,6});/g, (whole, name: string) => {
    if (name[0] !== "#") return named[name];
    const point = name[1] === "x" ? parseInt(name.slice(2), 16) : Number(name.slice(1));
    return point <= 0x10ffff ? String.fromCodePoint(point) : whole;
  });
}
