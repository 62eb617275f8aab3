import { NumberedMesh } from "../reading/numberedMesh.js";
import type { SourceFile } from "../reading/sourceFile.js";
import { quoted } from "../text/encoding.js";
import { unquoted, type DeckLines, type Keyword } from "./deckLines.js";
import { elementKind } from "./abaqusElements.js";
import { place, type Placement } from "./placement.js";

/** Elements `first`, `first + step` and so on up to `last`; or a set of an instance, which is looked up at the end. */
export type SetMember = { instance: string } & ({ first: number; last: number; step: number } | { set: string });

export interface ElementSet {
  name: string;
  /** Made by Abaqus/CAE for its own use. */
  internal: boolean;
  members: SetMember[];
}

/** Roughly what a set's member takes. */
const MEMBER_BYTES = 48;

/** A part, an instance or the model itself: each numbers its nodes and elements, and names its sets, for itself. */
export class DeckScope {
  public readonly mesh: NumberedMesh;
  /** By their names in capitals. */
  public readonly sets = new Map<string, ElementSet>();
  /** From `*SYSTEM`: where the nodes that follow go. */
  public system: Placement | undefined;

  public constructor(
    private readonly file: SourceFile,
    private readonly lines: DeckLines,
    public readonly name: string,
  ) {
    this.mesh = new NumberedMesh(file);
  }

  public readNodes({ parameters }: Keyword): void {
    const { lines } = this;
    const system = parameters.get("SYSTEM")?.toUpperCase() ?? "R";
    if (!["R", "C", "S"].includes(system)) lines.failAtKeyword(`SYSTEM is ${quoted(system)}, not R, C or S.`);
    const row: number[] = [];
    while (lines.hasData()) {
      const start = lines.scanner.at;
      const count = lines.numbers("a node's number or coordinate", row);
      if (!Number.isSafeInteger(row[0])) lines.scanner.fail(`a node's number is ${row[0]}, which is not whole.`);
      if (count > 4) this.checkNormal(row, count, start);
      if (count < 3 && lines.scanner.at === lines.scanner.end) lines.scanner.expected("a node's coordinate");
      let point = [count > 1 ? row[1] : 0, count > 2 ? row[2] : 0, count > 3 ? row[3] : 0];
      if (system !== "R") point = fromPolar(point, system === "S");
      if (this.system) point = place(this.system, point);
      this.mesh.addNode(row[0], point[0], point[1], point[2]);
    }
  }

  public readElements({ parameters }: Keyword): void {
    const { lines, mesh } = this;
    const name = parameters.get("TYPE")?.toUpperCase() ?? lines.failAtKeyword("*ELEMENT needs TYPE=.");
    const kind =
      elementKind(name) ??
      lines.failAtKeyword(`the element type ${quoted(name)} is unknown. Remove those elements.`, "unsupported");
    if (kind === "shapeless")
      return this.file.warn(`elements of the type ${quoted(name)} are skipped: they have no shape to draw.`);
    const { type, order, beam } = kind;
    const set = parameters.get("ELSET") ? this.setNamed(parameters.get("ELSET")!) : undefined;
    const [row, more]: number[][] = [[], []];
    while (lines.hasData()) {
      let count = lines.numbers("an element's number or node", row, true);
      while (count <= type.nodeCount && (this.endsInComma() || count >= 9) && lines.hasData()) {
        const added = lines.numbers("an element's node", more, true);
        for (let i = 0; i < added; i++) row[count++] = more[i];
      }
      if (count !== type.nodeCount + 1 && !(beam && count === type.nodeCount + 2)) {
        lines.scanner.fail(
          `element ${row[0]} has ${count - 1} nodes, but a ${name} has ${type.nodeCount}. The file may be cut off.`,
        );
      }
      const start = mesh.addCell(row[0], type);
      for (let n = 0; n < type.nodeCount; n++) mesh.cellNodeIds.data[start + n] = row[1 + (order?.[n] ?? n)];
      if (set) addElement(set, row[0]);
    }
  }

  public readSet({ parameters }: Keyword): void {
    const { lines, file } = this;
    const set = this.setNamed(parameters.get("ELSET") ?? lines.failAtKeyword("*ELSET needs ELSET=, a name."));
    const instance = parameters.get("INSTANCE")?.toUpperCase() ?? "";
    set.internal ||= parameters.has("INTERNAL");
    while (lines.hasData()) {
      if (parameters.has("GENERATE")) {
        const row: number[] = [];
        const count = lines.numbers("an element's number", row, true);
        if (count < 2 || row[2] < 0)
          lines.scanner.fail("GENERATE needs a first element, a last one and a positive step.");
        set.members.push({ instance, first: row[0], last: row[1], step: row[2] || 1 });
        continue;
      }
      for (const word of lines.scanner.line().toUpperCase().split(",").map(unquoted).filter(Boolean)) {
        const own = instance ? undefined : this.sets.get(word);
        const dot = instance ? -1 : word.indexOf(".");
        const [owner, item] = [dot < 0 ? instance : word.slice(0, dot), word.slice(dot + 1)];
        if (own && own !== set) {
          file.reserve(MEMBER_BYTES * own.members.length);
          for (const member of own.members) set.members.push({ ...member });
        } else if (/^\d+$/.test(item)) addElement(set, Number(item), owner);
        else if (!own) set.members.push({ instance: owner, set: item });
      }
    }
  }

  public setNamed(name: string): ElementSet {
    const key = name.toUpperCase();
    if (!this.sets.has(key)) this.sets.set(key, { name, internal: false, members: [] });
    return this.sets.get(key)!;
  }

  private endsInComma(): boolean {
    const { bytes, at } = this.lines.scanner;
    let last = at - 1;
    while (bytes[last] <= 32) last--;
    return bytes[last] === 44;
  }

  /** Three direction cosines may follow the coordinates. More numbers with no decimal point are decimal commas. */
  private checkNormal(row: number[], count: number, start: number): void {
    const { scanner } = this.lines;
    const line = scanner.text(start, scanner.at);
    const isDirection = row.slice(4, count).every((cosine) => Math.abs(cosine) <= 1);
    if (count <= 7 && (line.includes(".") || (isDirection && !(/\d,\d/.test(line) && /,\s/.test(line))))) return;
    scanner.fail(
      `node ${row[0]} has ${count - 1} numbers. If those are decimal commas, save the file with decimal points.`,
    );
  }
}

export function addElement({ members }: ElementSet, id: number, instance = ""): void {
  const last = members.at(-1);
  if (
    last &&
    "step" in last &&
    last.step === 1 &&
    last.last + 1 === id &&
    last.first <= id &&
    last.instance === instance
  )
    last.last = id;
  else members.push({ instance, first: id, last: id, step: 1 });
}

/** From a radius, an angle about z, and either z or an angle above the xy plane. Angles are in degrees. */
function fromPolar([radius, theta, third]: number[], spherical: boolean): number[] {
  const [around, up] = [theta, third].map((degrees) => (degrees * Math.PI) / 180);
  const across = spherical ? radius * Math.cos(up) : radius;
  return [across * Math.cos(around), across * Math.sin(around), spherical ? radius * Math.sin(up) : third];
}
