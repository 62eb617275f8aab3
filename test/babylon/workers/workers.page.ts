// Runs in the page: jobs in real workers, which can be made to die.
import { checkValidity, CheckValidityAsync, createProbe, lagrangeCellType, SampleFieldAsync } from "babylon-curved";
import { gridMesh, shear } from "../../support/cellMeshes.js";
import { seededRandom } from "../../support/random.js";

const counts = { started: 0, alive: 0 };
let toDie = 0;

globalThis.Worker = class extends Worker {
  constructor(url, options) {
    const dying = URL.createObjectURL(
      new Blob([
        `onmessage = () => { postMessage({ type: "started" }); setTimeout(() => { throw new Error("out of memory"); }); };`,
      ]),
    );
    super(...(toDie-- > 0 ? [dying] : [url, options]));
    counts.started++;
    counts.alive++;
  }

  terminate() {
    counts.alive--;
    super.terminate();
  }
};

const f = ([x, y, z]) => x * y - z;
const random = seededRandom(4);
const folded = gridMesh(lagrangeCellType("prism", 2), 3, { map: (point) => point.map((x) => x + 0.09 * random()) });
const block = gridMesh(lagrangeCellType("tetrahedron", 2), 3, { map: shear, fields: { g: () => 1, f } });
const points = Array.from({ length: 3003 }, () => 1.2 * random());
const plain = (result) =>
  Object.fromEntries(Object.entries(result).map(([key, own]) => [key, own.length === undefined ? own : [...own]]));
const codeOf = (promise) =>
  promise.then(
    () => "done",
    ({ code }) => code,
  );

async function counted(work) {
  counts.started = 0;
  return { ...(await work()), ...counts };
}

export const validity = (workers) =>
  counted(async () => ({
    shared: plain(await CheckValidityAsync(folded, { workers })),
    alone: plain(checkValidity(folded)),
  }));

export const samples = (workers) =>
  counted(async () => ({
    shared: plain(await SampleFieldAsync(block, "f", points, { workers, gradients: true })),
    alone: plain(createProbe(block).sample("f", points, { gradients: true })),
  }));

export const faults = () =>
  counted(async () => {
    const abort = new AbortController();
    const codes = [
      await codeOf(CheckValidityAsync(block, { workers: 2, signal: abort.signal, onProgress: () => abort.abort() })),
      await codeOf(SampleFieldAsync(block, "h", points, { workers: 2 })),
      await codeOf(SampleFieldAsync(block, "f", points, { workers: 0 })),
    ];
    toDie = 1;
    codes.push(await codeOf(CheckValidityAsync(block, { workers: 2 })), await codeOf(CheckValidityAsync(block)));
    return { codes };
  });
