import type { CurvedErrorCode } from "../../curvedError.js";
import type { SourceFile } from "../reading/sourceFile.js";
import { TextScanner } from "../text/textScanner.js";

const STAR = 42;
const COMMA = 44;

export interface Keyword {
  /** In capitals, without the star or spaces: "ENDPART". */
  name: string;
  /** By their names in the same form. Values keep their case and lose their quotes. */
  parameters: Map<string, string>;
}

function scannerOf(file: SourceFile): TextScanner {
  return new TextScanner(file.bytes, file.name, { delimiters: "," });
}

const isComment = ({ bytes, at }: TextScanner): boolean => bytes[at] === STAR && bytes[at + 1] === STAR;

/** At a star. A line that ends in a comma goes on in the next, if that has a parameter and no data. */
function readKeyword(scanner: TextScanner): Keyword {
  let line = scanner.line().trim();
  const goesOn = /^([a-z][^,=]*=|generate\b|internal\b|unsorted\b)/i;
  for (let more = 0; more < 64 && line.endsWith(",") && !scanner.atEnd(); more++) {
    if (!goesOn.test(scanner.text(scanner.at, Math.min(scanner.lineEnd(), scanner.at + 80)))) break;
    line += scanner.line().trim();
  }
  const plain = (word: string): string => word.replace(/\s+/g, "").toUpperCase();
  const [name = "", ...fields] = line.slice(1).match(/(?:"[^"]*"|[^,])+/g) ?? [];
  const parameters = new Map<string, string>();
  for (const field of fields) {
    const [key, ...value] = field.split("=");
    parameters.set(plain(key), unquoted(value.join("=")));
  }
  return { name: plain(name), parameters };
}

export function unquoted(text: string): string {
  return text.trim().replaceAll('"', "");
}

/** The keywords whose INPUT file holds part of the mesh. */
const READS_INPUT = ["INCLUDE", "NODE", "ELEMENT"];

export function includedFiles(file: SourceFile): string[] {
  const scanner = scannerOf(file);
  const references: string[] = [];
  while (!scanner.atEnd()) {
    if (scanner.peek() !== STAR || isComment(scanner)) {
      scanner.skipLine();
      continue;
    }
    const { name, parameters } = readKeyword(scanner);
    if (READS_INPUT.includes(name) && parameters.has("INPUT")) references.push(parameters.get("INPUT")!);
  }
  return references;
}

/** The lines of an input deck, without comments, and with each included file in place, even among data lines. */
export class DeckLines {
  /** At the current data line. */
  public scanner: TextScanner;
  private file: SourceFile;
  private readonly outer: [SourceFile, TextScanner][] = [];
  private waiting: Keyword | undefined;

  public constructor(file: SourceFile) {
    this.file = file;
    this.scanner = scannerOf(file);
  }

  /** Passes any data lines, and gives the next keyword. */
  public nextKeyword(): Keyword | undefined {
    while (this.hasData()) this.scanner.skipLine();
    const keyword = this.waiting;
    this.waiting = undefined;
    if (keyword && READS_INPUT.includes(keyword.name) && keyword.parameters.has("INPUT")) this.enter(keyword);
    return keyword;
  }

  /** Moves to the next line, and tells whether it is a data line of the current keyword. */
  public hasData(): boolean {
    while (!this.waiting) {
      const { scanner } = this;
      const first = scanner.peek();
      if (first < 0) {
        if (this.outer.length === 0) return false;
        [this.file, this.scanner] = this.outer.pop()!;
      } else if (first !== STAR) {
        if (first !== COMMA || !this.passCommas()) return true;
      } else if (isComment(scanner)) {
        scanner.skipLine();
      } else {
        const start = scanner.at;
        const keyword = readKeyword(scanner);
        this.keywordPlace = [scanner, start];
        if (keyword.name === "INCLUDE") this.enter(keyword);
        else this.waiting = keyword;
      }
    }
    return false;
  }

  /** Reads the rest of a data line into `out`, and gives how many there are. A blank field is 0; blank ones at the end do not count. */
  public numbers(what: string, out: number[], whole = false): number {
    const { scanner } = this;
    let count = 0;
    for (let field = 0; !scanner.atLineEnd() && !isComment(scanner); field++) {
      out[field] = 0;
      if (scanner.bytes[scanner.at] !== COMMA) {
        out[field] = whole ? scanner.integer(what) : scanner.number(what);
        count = field + 1;
        if (scanner.atLineEnd() || isComment(scanner)) break;
        if (scanner.bytes[scanner.at] !== COMMA) scanner.expected("a comma");
      }
      scanner.at++;
    }
    return count;
  }

  /** Fails at the line of the last keyword that was met. */
  public failAtKeyword(message: string, code?: CurvedErrorCode): never {
    const [scanner, at] = this.keywordPlace ?? [this.scanner, 0];
    scanner.at = at;
    return scanner.fail(message, code);
  }

  private keywordPlace?: [TextScanner, number];

  /** Passes a line that holds nothing else, as spreadsheets write for an empty row. */
  private passCommas(): boolean {
    const { scanner } = this;
    const start = scanner.at;
    while (!scanner.atLineEnd() && scanner.bytes[scanner.at] === COMMA) scanner.at++;
    if (scanner.atLineEnd()) return true;
    scanner.at = start;
    return false;
  }

  private enter({ parameters }: Keyword): void {
    const file = this.file.open(parameters.get("INPUT") ?? this.failAtKeyword("*INCLUDE needs INPUT=, a file's name."));
    this.outer.push([this.file, this.scanner]);
    [this.file, this.scanner] = [file, scannerOf(file)];
  }
}
