import { byId } from "./dom.js";

/** Hands over the files that are chosen with the Open button, or dropped anywhere on the page, folders included. */
export function listenForFiles(open: (files: Promise<File[]>) => void): void {
  const input = byId<HTMLInputElement>("files");
  byId("open").onclick = () => input.click();
  input.onchange = () => {
    open(Promise.resolve([...input.files!]));
    input.value = "";
  };

  const cover = byId("drop");
  const onDrag = (type: "dragover" | "drop", react: (transfer: DataTransfer) => void): void => {
    const listener = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      // The editor would paste the file's text.
      event.stopPropagation();
      react(event.dataTransfer);
    };
    addEventListener(type, listener, { capture: true });
  };
  onDrag("dragover", () => (cover.hidden = false));
  cover.ondragleave = cover.onclick = () => (cover.hidden = true);
  onDrag("drop", (transfer) => {
    cover.hidden = true;
    const entries = [...transfer.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
    open(entries.some(({ isDirectory }) => isDirectory) ? filesUnder(entries) : Promise.resolve([...transfer.files]));
  });
}

/** Each file is given its path, as the files of a chosen folder have it. */
async function filesUnder(entries: FileSystemEntry[]): Promise<File[]> {
  const lists = entries.map(async (entry) => {
    if (entry.isDirectory) return filesUnder(await entriesOf(entry as FileSystemDirectoryEntry));
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return Object.defineProperty(file, "webkitRelativePath", { value: entry.fullPath.slice(1) });
  });
  return (await Promise.all(lists)).flat();
}

async function entriesOf(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const entries: FileSystemEntry[] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return entries;
    entries.push(...batch);
  }
}
