import { checkLimit } from "../../limits.js";
import type { SourceFile } from "../reading/sourceFile.js";
import { decodeText, quoted } from "../text/encoding.js";
import { TextScanner } from "../text/textScanner.js";

// The clear-text encoding of ISO 10303-21.

/** `$` and `*` are undefined, an enumeration is its name in dots, and a typed value such as LENGTH_MEASURE(1.) is its content. */
export type Value = number | string | undefined | { id: number } | Value[];

const code = (character: string): number => character.charCodeAt(0);
const [OPEN, CLOSE, COMMA, QUOTE, HASH, DOT, SLASH, STAR] = /* @__PURE__ */ [..."(),'#./*"].map(code);

/** An instance, with the attributes of each of its types. A simple one has one type, which lists all that it inherits. */
export class Entity {
  public constructor(
    public readonly id: number,
    public readonly records: Map<string, Value[]>,
    private readonly file: ExchangeFile,
  ) {}

  public get type(): string {
    return [...this.records.keys()].join(" ");
  }

  /** The attributes of a simple instance. */
  public get values(): Value[] {
    return this.records.values().next().value ?? [];
  }

  public is(...types: string[]): boolean {
    return types.some((type) => this.records.has(type));
  }

  public fail(message: string, unsupported = false): never {
    return this.file.source.fail(
      `#${this.id} (${this.type.slice(0, 80)}) ${message}`,
      unsupported ? "unsupported" : "invalid-file",
    );
  }

  /** What an attribute refers to. */
  public follow(value: Value): Entity {
    if (typeof value !== "object" || Array.isArray(value)) this.fail("lacks a reference that it needs.");
    return this.file.visit(value.id) ?? this.fail(`refers to #${value.id}, which is not in the file.`);
  }

  public list(value: Value): Value[] {
    return Array.isArray(value) ? value : this.fail("lacks a list that it needs.");
  }

  public number(value: Value): number {
    return typeof value === "number" ? value : this.fail("lacks a number that it needs.");
  }

  public child(index: number): Entity {
    return this.follow(this.values[index]);
  }

  public children(index: number): Entity[] {
    return this.list(this.values[index]).map((value) => this.follow(value));
  }

  public numberAt(index: number): number {
    return this.number(this.values[index]);
  }

  /** A logical attribute, true unless it is false. */
  public flag(index: number): boolean {
    return this.values[index] !== ".F.";
  }
}

export class ExchangeFile {
  public readonly entities = new Map<number, Entity>();
  private readonly scanner: TextScanner;

  public constructor(public readonly source: SourceFile) {
    const scanner = (this.scanner = new TextScanner(source.bytes, source.name, { delimiters: "(),;='/" }));
    for (;;) {
      if (this.peek() < 0) scanner.fail("the file ends before END-ISO-10303-21. It may have been cut off.");
      if (this.peek() === HASH) this.readInstance();
      else if (scanner.word().toUpperCase() === "END-ISO-10303-21") break;
      else if (this.peek() === OPEN) this.readList(0);
      this.expect(";");
    }
  }

  /** Each visit is counted, since a small file could otherwise name one large thing without end. */
  public visit(id: number): Entity | undefined {
    this.source.reserve(16);
    return this.entities.get(id);
  }

  public ofType(...types: string[]): Entity[] {
    return [...this.entities.values()].filter((entity) => entity.is(...types));
  }

  /** The next byte that is not space or comment. */
  private peek(): number {
    const {
      scanner,
      source: { bytes },
    } = this;
    while (scanner.peek() === SLASH && bytes[scanner.at + 1] === STAR) {
      let end = scanner.at + 2;
      do end = bytes.indexOf(SLASH, end + 1);
      while (end >= 0 && bytes[end - 1] !== STAR);
      if (end < 0) scanner.fail("a comment has no end.");
      scanner.at = end + 1;
    }
    return scanner.peek();
  }

  private expect(character: string): void {
    if (this.peek() !== code(character)) this.scanner.expected(quoted(character));
    this.scanner.at++;
  }

  private readInstance(): void {
    const { scanner } = this;
    scanner.at++;
    const id = scanner.integer("an instance's number");
    if (this.entities.has(id)) scanner.fail(`#${id} is defined twice.`);
    this.expect("=");
    const records = new Map<string, Value[]>();
    const complex = this.peek() === OPEN;
    if (complex) scanner.at++;
    do {
      this.peek();
      records.set(scanner.word().toUpperCase(), this.readList(0));
    } while (complex && this.peek() !== CLOSE);
    if (complex) scanner.at++;
    this.entities.set(id, new Entity(id, records, this));
  }

  private readList(depth: number): Value[] {
    checkLimit("nesting", depth, `${this.source.name} has lists nested to a depth of`);
    this.expect("(");
    const values: Value[] = [];
    while (this.peek() !== CLOSE) {
      values.push(this.readValue(depth));
      if (this.peek() === COMMA) this.scanner.at++;
      else if (this.peek() !== CLOSE) this.scanner.expected('"," or ")"');
    }
    this.scanner.at++;
    return values;
  }

  private readValue(depth: number): Value {
    const { scanner } = this;
    const first = this.peek();
    if (first === OPEN) return this.readList(depth + 1);
    if (first === QUOTE) return this.readString();
    if (first === HASH) {
      scanner.at++;
      return { id: scanner.integer("an instance's number") };
    }
    const lead = String.fromCharCode(first === DOT ? this.source.bytes[scanner.at + 1] : first);
    if (!/[A-Za-z_$*"!]/.test(lead)) return scanner.finite("a value");
    const word = scanner.word().toUpperCase();
    if (word === "$" || word === "*") return undefined;
    return first === DOT || lead === '"' ? word : this.readList(depth + 1)[0];
  }

  private readString(): string {
    const {
      scanner,
      source: { bytes },
    } = this;
    let end = scanner.at - 1;
    do end = bytes.indexOf(QUOTE, end + 2);
    while (end >= 0 && bytes[end + 1] === QUOTE);
    if (end < 0) scanner.fail("a string has no end.");
    const text = decodeText(bytes, scanner.at + 1, Math.min(end, scanner.at + 1000));
    scanner.at = end + 1;
    const characters = (hex: string, width: number): string =>
      hex.replace(new RegExp(`.{${width}}`, "g"), (digits) => String.fromCharCode(parseInt(digits, 16)));
    return text
      .replace(/[\r\n]/g, "")
      .replaceAll("''", "'")
      .replace(/\\X2\\([0-9A-F]+)\\X0\\|\\X\\([0-9A-F]{2})/g, (_, wide, narrow) =>
        wide ? characters(wide, 4) : characters(narrow, 2),
      );
  }
}
