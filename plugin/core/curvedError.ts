/** What went wrong, for a program to branch on. The message says it to a person. */
export type CurvedErrorCode =
  /** An argument or option has the wrong type or is out of range. */
  | "invalid-argument"
  /** Nodes, cells, faces or patches that do not make a model. */
  | "invalid-mesh"
  | "invalid-cell-type"
  | "unknown-field"
  /** A file is cut off or breaks its format's rules. */
  | "invalid-file"
  /** A format, or a part of one, that is not read. */
  | "unsupported"
  /** A file that another refers to is not there, or lies outside the allowed folder. */
  | "missing-file"
  | "limit-exceeded"
  /** The input is well formed, but no result exists or none was found. */
  | "no-solution"
  | "cancelled"
  | "worker-failed"
  | "disposed";

/** The one error that this library throws. Its message names the cause, the place and the way out. */
export class CurvedError extends Error {
  public override readonly name = "CurvedError";

  public constructor(
    public readonly code: CurvedErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}
