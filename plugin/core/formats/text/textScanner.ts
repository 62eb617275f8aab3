import { CurvedError, type CurvedErrorCode } from "../../curvedError.js";
import { nearestDouble } from "./decimal.js";
import { decodeText, quoted } from "./encoding.js";

const LF = 10;
const CR = 13;
const SPACE = 32;
const QUOTE = 34;
const PLUS = 43;
const COMMA = 44;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;

/** No keyword, name or header line is this long. */
const LONGEST_TEXT = 2 ** 20;

export interface ScannerOptions {
  /** A character that starts a comment, which runs to the end of its line and counts as space. */
  comment?: string;
  /** Characters, besides space, that may follow a number or end a word, such as "," or "/". They are not skipped. */
  delimiters?: string;
}

/**
 * Reads words and numbers straight from a file's bytes, as `plainBytes` gives them. Lines end in LF, CRLF or CR.
 * Each `what` names the thing expected, for the error: "a node's coordinate". Lines are counted only on failure.
 */
export class TextScanner {
  /** The next byte to read. */
  public at = 0;
  /** Where reading stops. Lower it to scan a part of the file. */
  public end: number;
  private readonly comment: number;
  /** 1 for each byte that ends a word. */
  private readonly stops = new Uint8Array(256).fill(1, 0, SPACE + 1);

  public constructor(
    public readonly bytes: Uint8Array,
    public readonly fileName: string,
    { comment = "", delimiters = "" }: ScannerOptions = {},
  ) {
    this.end = bytes.length;
    this.comment = comment ? comment.charCodeAt(0) : -1;
    for (const character of comment + delimiters) this.stops[character.charCodeAt(0)] = 1;
  }

  /** Skips space, line ends and comments, and gives the byte after them, or -1 at the end. */
  public peek(): number {
    const { bytes, end } = this;
    for (let at = this.at; at < end; at++) {
      const byte = bytes[at];
      if (byte <= SPACE) continue;
      if (byte === this.comment) {
        at = this.lineEnd(at);
        continue;
      }
      this.at = at;
      return byte;
    }
    this.at = end;
    return -1;
  }

  /** Whether only space and comments are left in the file. */
  public atEnd(): boolean {
    return this.peek() < 0;
  }

  /** Skips space within the line, and tells whether nothing but a comment is left on it. */
  public atLineEnd(): boolean {
    const { bytes, end } = this;
    for (; this.at < end; this.at++) {
      const byte = bytes[this.at];
      if (byte === LF || byte === CR || byte === this.comment) return true;
      if (byte > SPACE) return false;
    }
    return true;
  }

  /** The place of the first line end at or after `from`. */
  public lineEnd(from = this.at): number {
    const { bytes, end } = this;
    while (from < end && bytes[from] !== LF && bytes[from] !== CR) from++;
    return from;
  }

  /** Moves to the start of the next line. */
  public skipLine(): void {
    const at = this.lineEnd();
    this.at = Math.min(this.end, at + (this.bytes[at] === CR && this.bytes[at + 1] === LF ? 2 : 1));
  }

  /** The rest of this line, untrimmed and with any comment. Moves to the start of the next. */
  public line(): string {
    const text = this.text(this.at, this.lineEnd());
    this.skipLine();
    return text;
  }

  /** The next run of characters up to a space or delimiter; a delimiter by itself; or "" at the end. */
  public word(): string {
    if (this.atEnd()) return "";
    const start = this.at;
    this.at = Math.max(this.wordEnd(start), start + 1);
    return this.text(start, this.at);
  }

  public peekWord(): string {
    const start = this.at;
    const word = this.word();
    this.at = start;
    return word;
  }

  /** A text in double quotes on one line, without them, or else a word. */
  public quotedWord(): string {
    if (this.peek() !== QUOTE) return this.word();
    const start = this.at + 1;
    const length = this.bytes.subarray(start, this.lineEnd()).indexOf(QUOTE);
    if (length < 0) this.fail("a quoted name is not closed.");
    this.at = start + length + 1;
    return this.text(start, start + length);
  }

  /**
   * The next number, correctly rounded. It may be `nan` or `inf`, or have a Fortran exponent: `1.0D+00`, `1.0-100`.
   * @throws CurvedError for anything else, and at the end of the file
   */
  public number(what: string): number {
    if (this.peek() < 0) this.expected(what);
    const { bytes, end } = this;
    const start = this.at;
    let at = start;
    const negative = bytes[at] === MINUS;
    if (negative || bytes[at] === PLUS) at++;

    // The digits are gathered as two exact whole numbers: the first fifteen that count, and the rest.
    const first = at;
    let head = 0;
    let tail = 0;
    let tailScale = 1;
    let point = -1;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >>> 0 > 9) {
        if (digit !== POINT - ZERO || point >= 0) break;
        point = at;
      } else if (head < 1e14) {
        head = 10 * head + digit;
      } else {
        tail = 10 * tail + digit;
        tailScale *= 10;
      }
    }
    const last = at;
    if (last - first === (point < 0 ? 0 : 1)) return this.nonFinite(what);

    let exponent = 0;
    if (at < end && this.stops[bytes[at]] === 0) {
      const letter = bytes[at] | 32;
      const marked = letter === 101 || letter === 100 || letter === 113; // e, d, q
      if (marked) at++;
      const down = bytes[at] === MINUS;
      if (at < end && (down || bytes[at] === PLUS)) at++;
      const digits = at;
      for (; at < end && (bytes[at] - ZERO) >>> 0 <= 9; at++) exponent = 10 * exponent + bytes[at] - ZERO;
      // Fortran drops the letter only to make room for a third digit.
      if (marked ? at === digits : at > last && (point < 0 || at - digits !== 3)) return this.nonFinite(what);
      if (down) exponent = -exponent;
      if (at < end && this.stops[bytes[at]] === 0) {
        if (!this.isTrailingComma(at)) return this.nonFinite(what);
        at++;
      }
    }
    this.at = at;

    let value =
      tailScale > 1e15 ? NaN : nearestDouble(head, tail, tailScale, exponent + (point < 0 ? 0 : point + 1 - last));
    if (value !== value) value = Number(`${this.text(first, last)}e${Math.max(-1e9, Math.min(exponent, 1e9))}`);
    return negative ? -value : value;
  }

  /** A number that is neither NaN nor infinite. */
  public finite(what: string): number {
    const start = this.at;
    const value = this.number(what);
    if (value - value === 0) return value;
    this.at = start;
    return this.expected(`${what}, which must be finite,`);
  }

  /** A whole number, of either sign. `3.0` and `3e0` are taken too. */
  public integer(what: string): number {
    const start = this.at;
    const value = this.wholeOrReal(what);
    if (Number.isSafeInteger(value)) return value;
    this.at = start;
    return this.expected(`${what}, which must be a whole number,`);
  }

  /** The same as `number`, and faster where most numbers are plain digits. */
  public wholeOrReal(what: string): number {
    this.peek();
    const { bytes, end } = this;
    const start = this.at;
    let at = start;
    let value = 0;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >>> 0 > 9) break;
      value = 10 * value + digit;
    }
    if (at === start || at - start > 15 || (at < end && this.stops[bytes[at]] === 0)) return this.number(what);
    this.at = at;
    return value;
  }

  /** A declared count of things that take at least `bytesEach`, checked against what is left before anything is allocated. */
  public count(what: string, bytesEach: number): number {
    const count = this.integer(what);
    this.checkCount(count, what, bytesEach);
    return count;
  }

  public checkCount(count: number, what: string, bytesEach: number): void {
    if (!(count >= 0)) this.fail(`${what} is ${count}, which is negative.`);
    const left = this.end - this.at;
    if (count * bytesEach <= left + 1) return;
    this.fail(`${what} is ${count}, but only ${left} bytes follow. The file is cut off, or the count is wrong.`);
  }

  /** The line, counted from 1, that holds a byte. */
  public lineNumber(at = this.at): number {
    const { bytes } = this;
    let line = 1;
    for (let i = 0; i < at; i++) if (bytes[i] === LF || (bytes[i] === CR && bytes[i + 1] !== LF)) line++;
    return line;
  }

  /** Throws a CurvedError that starts with the file's name and the current line. */
  public fail(message: string, code: CurvedErrorCode = "invalid-file"): never {
    throw new CurvedError(code, `${this.fileName}, line ${this.lineNumber()}: ${message}`);
  }

  /** Fails, saying what should have come next and what did. */
  public expected(what: string): never {
    if (this.atEnd()) {
      const cutOff = this.end === this.bytes.length;
      this.fail(cutOff ? `the file ends where ${what} should be. It is cut off.` : `${what} is missing.`);
    }
    const found = this.shortWord();
    const comma = /^[-+]?[\d.]*\d,\d/.test(found)
      ? " That looks like a decimal comma: save the file with decimal points, and with spaces between numbers."
      : "";
    const cutOff = this.lineEnd() === this.bytes.length ? " The file may be cut off." : "";
    return this.fail(`expected ${what} but found ${quoted(found)}.${comma || cutOff}`);
  }

  public text(start: number, end: number): string {
    if (end - start > LONGEST_TEXT) this.fail(`a word or line is ${end - start} bytes long. The file is damaged.`);
    return decodeText(this.bytes, start, end);
  }

  private wordEnd(at: number): number {
    while (at < this.end && this.stops[this.bytes[at]] === 0) at++;
    return at;
  }

  private shortWord(): string {
    return this.text(this.at, Math.min(Math.max(this.wordEnd(this.at), this.at + 1), this.at + 80));
  }

  private isTrailingComma(at: number): boolean {
    return this.bytes[at] === COMMA && (at + 1 === this.end || this.bytes[at + 1] <= SPACE);
  }

  /** NaN and infinity as C, Fortran and old Windows runtimes print them. */
  private nonFinite(what: string): number {
    const word = this.shortWord();
    const match = /^[-+]?(?:(inf|infinity|1\.#inf\d*)|[qs]?nan[qs]?(?:\(\w*\))?|1\.#(?:ind|[qs]nan)\d*)$/i.exec(word);
    if (!match) this.expected(what);
    this.at += word.length;
    return match[1] === undefined ? NaN : word[0] === "-" ? -Infinity : Infinity;
  }
}
