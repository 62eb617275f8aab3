/** Set `webAssembly` to false to run the plain TypeScript twins of the kernels from then on. */
export const kernelSettings = { webAssembly: true };

/** A running WebAssembly module and its memory, which starts as zeros. Both go when the last reference does. */
export interface Kernel<Exports> {
  exports: Exports;
  memory: WebAssembly.Memory;
}

const PAGE_BYTES = 65536;
const compiled = new Map<string, WebAssembly.Module | undefined>();

/**
 * Starts a module of ./generated with a memory of its own. The caller lays that memory out, from address 0: a module
 * allocates nothing and has no static data.
 * @param room how many bytes it needs, or another module's memory to share
 * @returns nothing where WebAssembly or its SIMD is missing or forbidden, or the memory is refused: use the twin then
 */
export function loadKernel<Exports>(base64: string, room: number | WebAssembly.Memory): Kernel<Exports> | undefined {
  const module = kernelSettings.webAssembly ? compile(base64) : undefined;
  if (!module) return undefined;
  try {
    const memory =
      typeof room === "number" ? new WebAssembly.Memory({ initial: Math.max(1, Math.ceil(room / PAGE_BYTES)) }) : room;
    return { exports: new WebAssembly.Instance(module, { env: { memory } }).exports as Exports, memory };
  } catch {
    return undefined;
  }
}

function compile(base64: string): WebAssembly.Module | undefined {
  if (!compiled.has(base64)) {
    try {
      compiled.set(base64, new WebAssembly.Module(Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))));
    } catch {
      // Remembered, so that a content security policy is broken and reported only once.
      compiled.set(base64, undefined);
    }
  }
  return compiled.get(base64);
}
