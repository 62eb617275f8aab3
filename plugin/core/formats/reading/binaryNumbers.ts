import { CurvedError } from "../../curvedError.js";
import type { TextScanner } from "../text/textScanner.js";

/** Reads binary numbers at a scanner's place, for formats that put them between lines of text. */
export class BinaryNumbers {
  public littleEndian = true;
  private readonly view: DataView;

  public constructor(private readonly scanner: TextScanner) {
    this.view = new DataView(scanner.bytes.buffer, scanner.bytes.byteOffset, scanner.bytes.length);
  }

  public int32(what: string): number {
    return this.view.getInt32(this.pass(4, what), this.littleEndian);
  }

  public uint64(what: string): number {
    const { view, littleEndian } = this;
    const at = this.pass(8, what);
    const high = view.getUint32(littleEndian ? at + 4 : at, littleEndian);
    if (high >= 2 ** 21) this.fail(`${what} is too large to be one. The file is damaged.`);
    return view.getUint32(littleEndian ? at : at + 4, littleEndian) + high * 2 ** 32;
  }

  public float32(what: string): number {
    return this.view.getFloat32(this.pass(4, what), this.littleEndian);
  }

  public float64(what: string): number {
    return this.view.getFloat64(this.pass(8, what), this.littleEndian);
  }

  private pass(length: number, what: string): number {
    const { scanner } = this;
    if (scanner.at + length > scanner.end) this.fail(`the file ends where ${what} should be. It is cut off.`);
    return (scanner.at += length) - length;
  }

  private fail(message: string): never {
    throw new CurvedError("invalid-file", `${this.scanner.fileName}, byte ${this.scanner.at}: ${message}`);
  }
}
