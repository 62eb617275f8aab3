import { deflateSync, inflateSync, strFromU8, strToU8 } from "fflate";
import type { Tuning } from "./tuning.js";

/** What a link opens. It stands after the "#", so no server sees it. */
export interface Link {
  example?: string;
  webgpu?: boolean;
  /** In place of the example's own. It must not run before the reader agrees. */
  code?: string;
  tuning?: Tuning;
}

/** A change that would make an old link mean something else takes a new number. */
const VERSION = 1;
/** Of the code, or of the tuning, once unpacked. */
const MOST_BYTES = 200_000;

/** "#v=1&example=KIND/NAME&engine=webgpu&code=…&tuning=…", the last two deflated and in URL-safe base 64. */
export function writeLink({ example, webgpu, code, tuning }: Link): string {
  const parts = [
    `v=${VERSION}`,
    example && `example=${example}`,
    webgpu && "engine=webgpu",
    code !== undefined && `code=${pack(code)}`,
    tuning && `tuning=${pack(JSON.stringify(tuning))}`,
  ];
  return `#${parts.filter(Boolean).join("&")}`;
}

/** @throws Error if the link is of another version, or damaged */
export function readLink(hash: string): Link {
  const parts = new URLSearchParams(hash.replace(/^#/, ""));
  const version = parts.get("v") ?? String(VERSION);
  if (version !== String(VERSION)) {
    throw new Error(
      `This link has format ${version}, and this playground reads format ${VERSION}. Open it in a newer one.`,
    );
  }
  const [code, tuning] = [parts.get("code"), parts.get("tuning")];
  try {
    return {
      example: parts.get("example") ?? undefined,
      webgpu: parts.get("engine") === "webgpu",
      code: code === null ? undefined : unpack(code),
      tuning: tuning === null ? undefined : JSON.parse(unpack(tuning)),
    };
  } catch (cause) {
    throw new Error("This link is cut off or damaged. Ask for it again.", { cause });
  }
}

function pack(text: string): string {
  const bytes = strToU8(text);
  if (bytes.length > MOST_BYTES) throw new Error(`A link holds at most ${MOST_BYTES / 1000} kB of code. Shorten it.`);
  const base64 = btoa(strFromU8(deflateSync(bytes, { level: 9 }), true));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function unpack(packed: string): string {
  if (packed.length > 2 * MOST_BYTES) throw new RangeError("too long");
  const deflated = strToU8(atob(packed.replaceAll("-", "+").replaceAll("_", "/")), true);
  const bytes = inflateSync(deflated, { out: new Uint8Array(MOST_BYTES + 1) });
  if (bytes.length > MOST_BYTES) throw new RangeError("too long");
  return strFromU8(bytes);
}
