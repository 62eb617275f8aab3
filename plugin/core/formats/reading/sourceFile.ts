import { CurvedError, type CurvedErrorCode } from "../../curvedError.js";
import { checkLimit } from "../../limits.js";
import { checkExpansion } from "../text/compression.js";
import { plainBytes, quoted } from "../text/encoding.js";
import { resolveReference } from "./references.js";
import type { ReadCellMeshOptions, ReferencedFiles } from "./readOptions.js";

const MOST_WARNINGS = 100;

/** What all the files of one call share. */
interface Reading {
  options: ReadCellMeshOptions;
  warnings: Set<string>;
  opened: Map<string, Uint8Array>;
  packedBytes: number;
  unpackedBytes: number;
}

/** A file that is being read, as a format's reader sees it. */
export class SourceFile {
  private constructor(
    /** Unzipped, with no byte-order mark, and UTF-8 if it was UTF-16. Read-only. */
    public readonly bytes: Uint8Array,
    /** For messages. */
    public readonly name: string,
    /** Relative to the first file's folder. */
    public readonly path: string,
    private readonly parent: SourceFile | undefined,
    private readonly reading: Reading,
  ) {}

  /** The file that a call starts from. */
  public static first(input: Uint8Array, options: ReadCellMeshOptions): SourceFile {
    const name = options.fileName?.split(/[\\/]/).pop() ?? "";
    const bytes = plainBytes(input, name || "The file");
    const reading = {
      options,
      warnings: new Set<string>(),
      opened: new Map<string, Uint8Array>(),
      packedBytes: input.byteLength,
      unpackedBytes: 0,
    };
    return new SourceFile(bytes, name || "The file", name, undefined, reading);
  }

  public get options(): ReadCellMeshOptions {
    return this.reading.options;
  }

  /** Of this file and all others of the same call. */
  public get warnings(): string[] {
    return [...this.reading.warnings];
  }

  /** Tells the caller, through `mesh.warnings`, of something that was skipped or assumed. */
  public warn(message: string): void {
    const { warnings } = this.reading;
    warnings.add(warnings.size < MOST_WARNINGS ? `${this.name}: ${message}` : "Further warnings are left out.");
  }

  public fail(message: string, code: CurvedErrorCode = "invalid-file"): never {
    throw new CurvedError(code, `${this.name}: ${message}`);
  }

  /** Call it before making data that the file's own size does not bound: what is unpacked, repeated or padded. */
  public reserve(bytes: number): void {
    const { reading } = this;
    reading.unpackedBytes += bytes;
    checkExpansion(reading.packedBytes, reading.unpackedBytes, this.name);
  }

  /**
   * Where a file that this one names may be, as paths from the first file's folder: beside this file, or else beside
   * the first, where a solver that runs in that folder looks.
   */
  public placesOf(reference: string): string[] {
    const beside = resolveReference(this, reference, this.options.allowOutsideFolder ?? false);
    const fromFirst = resolveReference({ name: this.name, path: "" }, reference, true);
    return beside.endsWith(`/${fromFirst}`) && !fromFirst.includes("..") ? [beside, fromFirst] : [beside];
  }

  /** Opens a file that this one names. */
  public open(reference: string, files = this.options.files): SourceFile {
    const { reading } = this;
    const places = this.placesOf(reference);
    let input: Uint8Array | undefined;
    const path =
      places.find((place) => reading.opened.has(place) || (input = lookUp(files, place))) ?? this.missing(places[0]);
    const chain = this.chain();
    if (chain.includes(path)) this.fail(`the files refer to each other in a circle: ${[...chain, path].join(" → ")}.`);
    checkLimit("nesting", chain.length, `${this.name} refers to ${quoted(reference)} at a depth of`);
    let bytes = reading.opened.get(path);
    if (!bytes) {
      bytes = plainBytes(input!, path);
      reading.opened.set(path, bytes);
      reading.packedBytes += input!.byteLength;
    }
    // A few small files that each name the next many times would otherwise take for ever.
    this.reserve(Math.max(bytes.length, 4096));
    return new SourceFile(bytes, path, path, this, reading);
  }

  public missing(path: string, cause?: unknown): never {
    const wayOut =
      cause === undefined
        ? "Supply it beside this file: in the `files` option, or by choosing both files together."
        : cause instanceof Error
          ? cause.message
          : String(cause);
    throw new CurvedError("missing-file", `${this.name} refers to "${path}", which was not found. ${wayOut}`, {
      cause,
    });
  }

  private chain(): string[] {
    return [...(this.parent?.chain() ?? []), this.path];
  }
}

export function lookUp(files: ReferencedFiles | undefined, path: string): Uint8Array | undefined {
  if (!files) return undefined;
  if (typeof files === "function") return files(path);
  if (typeof files.get === "function") return (files as ReadonlyMap<string, Uint8Array>).get(path);
  return Object.hasOwn(files, path) ? (files as Record<string, Uint8Array>)[path] : undefined;
}
