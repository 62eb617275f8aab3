import type { ISceneLoaderProgressEvent } from "@babylonjs/core/Loading/sceneLoader.js";
import { LoadFile } from "@babylonjs/core/Misc/fileTools.pure.js";
import type { WebRequest } from "@babylonjs/core/Misc/webRequest.js";
import { CurvedError } from "../../core/curvedError.js";

/** Reading more of a blob at once would hold up the page. */
const BYTES_IN_SLICE = 2 ** 21;

/** What Babylon's loading calls take. */
export type FileSource = string | File | ArrayBufferView;

/** A model's main file, and the way to those beside it. */
export interface LoadedFile {
  bytes: Uint8Array;
  /** Without its folder. Empty for bytes that were given no name. */
  name: string;
  /** By its path from this file's folder. Undefined if there is nowhere to look. */
  fetchFile(path: string): Promise<Uint8Array | undefined>;
}

export interface FileRequest {
  source: FileSource;
  rootUrl?: string;
  name?: string;
  /** Files that the user chose together with the main one. */
  siblings?: Iterable<File>;
  signal: AbortSignal;
  onProgress?: (event: ISceneLoaderProgressEvent) => void;
}

/** Downloads go through Babylon, so its URL preprocessing, request headers and retries apply. */
export async function loadFile(request: FileRequest): Promise<LoadedFile> {
  const { source, rootUrl = "", signal } = request;
  const address = typeof source === "string" && !/^(data|blob):/.test(source) ? source.split(/[?#]/)[0] : "";
  const cut = Math.max(address.lastIndexOf("/"), address.indexOf(":")) + 1;
  const folder = address ? address.slice(0, cut) : rootUrl && !rootUrl.startsWith("blob:") ? rootUrl : undefined;
  const chosen = typeof source === "string" || ArrayBuffer.isView(source) ? undefined : source;
  const name = request.name || (chosen?.name ?? unescaped(address.slice(cut)));
  const siblings = [...(request.siblings ?? [])];
  return {
    bytes: await bytesOf(source, name, signal, request.onProgress),
    name,
    async fetchFile(path) {
      const sibling = findSibling(siblings, chosen, path);
      if (sibling) return bytesOf(sibling, path, signal);
      // Such a path gets here only if the caller allows files outside the folder.
      if (/^(\/|[a-z][a-z\d+.-]*:)/i.test(path)) return bytesOf(path, path, signal);
      if (folder === undefined) return undefined;
      return bytesOf(folder + path.split("/").map(encodeURIComponent).join("/"), path, signal);
    },
  };
}

function unescaped(name: string): string {
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

/** Files from a chosen folder know their paths. Others know only their names, which must then be unique. */
function findSibling(siblings: File[], main: File | undefined, path: string): File | undefined {
  const pathOf = (file?: File): string => file?.webkitRelativePath || (file?.name ?? "");
  const wanted = pathOf(main).replace(/[^/]*$/, "") + path;
  const name = path.slice(path.lastIndexOf("/") + 1).toLowerCase();
  const named = siblings.filter(
    (file) => file !== main && !file.webkitRelativePath && file.name.toLowerCase() === name,
  );
  return siblings.find((file) => pathOf(file) === wanted) ?? (named.length === 1 ? named[0] : undefined);
}

async function bytesOf(
  source: FileSource,
  name: string,
  signal: AbortSignal,
  onProgress?: FileRequest["onProgress"],
): Promise<Uint8Array> {
  const failed = (reason: string, cause: unknown): CurvedError =>
    new CurvedError("missing-file", `${name || "The file"} could not be fetched (${reason}). Check that it is there.`, {
      cause,
    });
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  const unpack = (blob: Blob): Promise<Uint8Array> =>
    readInSlices(blob).catch((cause) => Promise.reject(failed(String(cause), cause)));
  if (typeof source !== "string") return unpack(source);

  const listening = new AbortController();
  try {
    return await new Promise((resolve, reject) => {
      const cancel = (): void => reject(new CurvedError("cancelled", `Loading ${name || "the file"} was cancelled.`));
      if (signal.aborted) return cancel();
      const download = LoadFile(
        source,
        (data: unknown) => resolve(data instanceof Blob ? unpack(data) : new Uint8Array(data as ArrayBuffer)),
        onProgress,
        undefined,
        true,
        (response, cause) => reject(failed(response?.status ? `status ${response.status}` : "no answer", cause)),
        typeof Worker === "undefined" ? undefined : askForBlobOnce(),
      );
      const stop = (): void => {
        cancel();
        download.abort();
      };
      signal.addEventListener("abort", stop, { signal: listening.signal });
    });
  } finally {
    listening.abort();
  }
}

async function readInSlices(blob: Blob): Promise<Uint8Array> {
  if (blob.size <= BYTES_IN_SLICE) return new Uint8Array(await blob.arrayBuffer());
  const bytes = new Uint8Array(blob.size);
  for (let at = 0; at < bytes.length; at += BYTES_IN_SLICE)
    bytes.set(new Uint8Array(await blob.slice(at, at + BYTES_IN_SLICE).arrayBuffer()), at);
  return bytes;
}

/**
 * A browser gathers a response for an array in one long task, and for a blob off the page's thread. It may have no room
 * for a large blob, so Babylon's retries ask for an array.
 */
function askForBlobOnce(): (request: WebRequest) => void {
  let attempts = 0;
  return (request) => {
    // Babylon sets the type after it has opened the request.
    if (attempts++ === 0) request.addEventListener("loadstart", () => (request.responseType = "blob"));
  };
}
