import type { CellType } from "../../cells/cellType.js";
import { BinaryNumbers } from "../reading/binaryNumbers.js";
import type { SourceFile } from "../reading/sourceFile.js";
import { TextScanner } from "../text/textScanner.js";
import { gmshCellType } from "./gmshCellTypes.js";

/** The numbers of a `.msh` file. Its ASCII and binary forms hold the same `int`s, `size_t`s and `double`s in turn. */
export class MshInput {
  public readonly text: TextScanner;
  /** Version 1 has no `$MeshFormat`. */
  public version = 1;
  public binary = false;
  private sizeBytes = 8;
  private readonly numbers: BinaryNumbers;

  public constructor(public readonly file: SourceFile) {
    this.text = new TextScanner(file.bytes, file.name);
    this.numbers = new BinaryNumbers(this.text);
  }

  public readFormat(): void {
    const { text, numbers } = this;
    const version = (this.version = text.finite("the format's version"));
    this.binary = text.integer("the file type") !== 0;
    this.sizeBytes = text.integer("the data size");
    const sized = this.sizeBytes === 8 || (this.sizeBytes === 4 && version >= 4);
    if (version < 1 || Math.floor(version) === 3 || version >= 4.2 || (this.binary && (version === 4 || !sized))) {
      const kind = this.binary
        ? `binary version ${version} with a data size of ${this.sizeBytes}`
        : `version ${version}`;
      text.fail(`${kind} of Gmsh's format is not read. Save the mesh as version 4.1 or 2.2.`, "unsupported");
    }
    if (!this.binary) return;
    this.startData();
    numbers.littleEndian = true;
    const one = numbers.int32("the byte order");
    if (one !== 1 && one !== 1 << 24) text.fail("a binary 1 should follow the version. The file is damaged.");
    numbers.littleEndian = one === 1;
  }

  /** Binary data starts on a line of its own. */
  public startData(): void {
    if (this.binary) this.text.skipLine();
  }

  public int(what: string): number {
    return this.binary ? this.numbers.int32(what) : this.text.integer(what);
  }

  public size(what: string): number {
    if (!this.binary) return this.text.integer(what);
    return this.sizeBytes === 8 ? this.numbers.uint64(what) : this.numbers.int32(what) >>> 0;
  }

  public real(what: string): number {
    return this.binary ? this.numbers.float64(what) : this.text.number(what);
  }

  /** A `size_t` that counts things of at least `numbersEach` numbers. */
  public count(what: string, numbersEach = 1): number {
    const count = this.size(what);
    this.text.checkCount(count, what, 2 * numbersEach);
    return count;
  }

  public elementType(): CellType {
    const number = this.int("an element type");
    return (
      gmshCellType(number) ??
      this.text.fail(
        `the element type ${number} is unknown. Save the mesh with Gmsh's standard elements.`,
        "unsupported",
      )
    );
  }
}
