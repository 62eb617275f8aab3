import { BinaryNumbers } from "../reading/binaryNumbers.js";
import type { SourceFile } from "../reading/sourceFile.js";
import { quoted } from "../text/encoding.js";
import { TextScanner } from "../text/textScanner.js";

const VALUE_WIDTH = 12;
const TAB = 9;

/** A value whose columns cannot be trusted. It ends where a sign, or another's `0.`, starts. */
const LOOSE_VALUE = /[-+]?(?:\d*\.\d+(?:[ed][-+]?\d{2,3}?(?=\d\.|\D|$)|[-+]\d{3}(?![\d.]))?|nan|inf(?:inity)?)|\S+/gi;

/**
 * The lines of an `.frd` block. Each starts with a key from -1 to -5 and has fixed columns, in which numbers may touch:
 *
 *      -1         5 1.38876E-04-3.34505E-04 2.10634E-03
 *     |3 |  5 or 10 |    12     |    12     |    12     |
 */
export class FrdRecords {
  public readonly text: TextScanner;
  public readonly binary: BinaryNumbers;
  /** 5 in the short format, 10 in the long one. */
  public idWidth = 10;
  /** Reads the rest of the current line. */
  private readonly line: TextScanner;
  private lineEnd = 0;
  /** Whether the line has lost its columns, to tabs or trimming. */
  private loose = false;

  public constructor(file: SourceFile) {
    this.text = new TextScanner(file.bytes, file.name);
    this.line = new TextScanner(file.bytes, file.name);
    this.binary = new BinaryNumbers(this.text);
  }

  /** Moves to the next line if its key is minus `key`. */
  public next(key: number): boolean {
    const { text, line } = this;
    const { bytes } = text;
    const before = text.at;
    if (text.peek() !== 45 || bytes[text.at + 1] !== 48 + key) {
      text.at = before;
      return false;
    }
    line.at = text.at + 2;
    let end = text.lineEnd();
    this.loose = bytes[text.at - 1] !== 32;
    text.at = end;
    text.skipLine();
    while (bytes[end - 1] <= 32) end--;
    for (let at = line.at; at < end; at++) if (bytes[at] === TAB) this.loose = true;
    this.lineEnd = line.end = end;
    return true;
  }

  public expect(key: number, what: string): void {
    if (!this.next(key)) this.text.expected(`${what}, on a line that starts with -${key},`);
  }

  public get atLineEnd(): boolean {
    return this.line.at >= this.lineEnd;
  }

  public rest(): string {
    return this.line.text(this.line.at, this.lineEnd);
  }

  public fail(message: string, code?: "unsupported"): never {
    return this.line.fail(message, code);
  }

  public integer(what: string, width = this.idWidth): number {
    const { line } = this;
    line.end = Math.min(this.lineEnd, line.at + width);
    if (this.loose) {
      line.end = this.lineEnd;
      line.peek();
      for (line.end = line.at; line.bytes[line.end] >= 48 && line.bytes[line.end] <= 57;) line.end++;
    }
    const value = line.integer(what);
    if (!line.atEnd()) this.fail(`${what} is not in its columns. Their widths are fixed.`);
    return value;
  }

  /** Passes the blank columns where a continuation line has no number. */
  public skipId(): void {
    if (!this.loose) this.line.at += this.idWidth;
  }

  /** Reads the rest of the line into `out` from `at` on, and gives the place after them. */
  public values(out: Float64Array, at: number): number {
    const { line, lineEnd } = this;
    if (this.loose || (lineEnd - line.at) % VALUE_WIDTH !== 0) return this.looseValues(out, at);
    while (line.at < lineEnd) {
      line.end = line.at + VALUE_WIDTH;
      out[at++] = line.number("a value");
      if (!line.atEnd()) this.fail("a value is not in its columns. Their widths are fixed.");
    }
    return at;
  }

  /** CalculiX for Windows prints three digits of exponent, which makes negative numbers a column wider. */
  private looseValues(out: Float64Array, at: number): number {
    for (const [word] of this.rest().matchAll(LOOSE_VALUE)) {
      const value = Number(
        word
          .replace(/d/i, "e")
          .replace(/(\d)([-+])/, "$1e$2")
          .replace(/inf\w*/i, "Infinity"),
      );
      if (/\d,\d/.test(word)) this.fail(`${quoted(word)} has a decimal comma. Save the file with decimal points.`);
      if (Number.isNaN(value) && !/nan/i.test(word))
        this.fail(`expected a value but found ${quoted(word)}. The file may be cut off.`);
      out[at++] = value;
    }
    return at;
  }
}
