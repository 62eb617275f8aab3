import type { CellMeshInput } from "../../mesh/createCellMesh.js";
import type { CellMeshFormat } from "../reading/cellMeshFormat.js";
import type { SourceFile } from "../reading/sourceFile.js";
import { quoted } from "../text/encoding.js";
import { assemble, type Instance } from "./assembly.js";
import { DeckLines, includedFiles } from "./deckLines.js";
import { DeckScope } from "./deckScope.js";
import { generateElements, generateNodes, refuseGenerator } from "./generation.js";
import { readInstancePlacement, readSystem } from "./placement.js";

export const abaqusFormat: CellMeshFormat = {
  name: "Abaqus input",
  extensions: [".inp"],
  detect: (head) => /^[ \t]*\*[ \t]*(heading|node|element|part|include)[ \t]*(,|$)/im.test(head),
  references: includedFiles,
  read: readDeck,
};

const GENERATORS = ["NFILL", "NCOPY", "NMAP", "ELCOPY"];
const SILENT = ["HEADING", "PREPRINT"];
const MOST_NAMED = 20;

function readDeck(file: SourceFile): CellMeshInput {
  const lines: DeckLines = new DeckLines(file);
  const model = new DeckScope(file, lines, "");
  const parts = new Map<string, DeckScope>();
  const instances: Instance[] = [];
  const skipped = new Set<string>();
  const open: string[] = [];
  let scope = model;
  let hasNodes = false;

  for (let keyword = lines.nextKeyword(); keyword; keyword = lines.nextKeyword()) {
    const { name, parameters } = keyword;
    const required = (key: string): string => parameters.get(key) || lines.failAtKeyword(`*${name} needs ${key}=.`);
    hasNodes ||= name === "NODE";
    if (name === "NODE") scope.readNodes(keyword);
    else if (name === "ELEMENT") scope.readElements(keyword);
    else if (name === "ELSET") scope.readSet(keyword);
    else if (name === "SYSTEM") scope.system = readSystem(lines);
    else if (name === "NGEN") generateNodes(file, lines, scope, keyword);
    else if (name === "ELGEN") generateElements(file, lines, scope, keyword);
    else if (name === "ASSEMBLY") open.push(name);
    else if (name === "PART" || name === "INSTANCE") {
      open.push(name);
      scope = new DeckScope(file, lines, required("NAME"));
      if (name === "PART") parts.set(scope.name.toUpperCase(), scope);
      else {
        const part =
          parts.get(required("PART").toUpperCase()) ??
          lines.failAtKeyword(`there is no part ${quoted(required("PART"))}.`);
        instances.push({ name: scope.name, scopes: [part, scope], placement: readInstancePlacement(lines) });
      }
    } else if (/^END(PART|INSTANCE|ASSEMBLY)$/.test(name)) {
      if (open.pop() !== name.slice(3)) lines.failAtKeyword(`there is no *${name.slice(3)} for this line to end.`);
      scope = model;
    } else if (GENERATORS.includes(name)) refuseGenerator(lines, `*${name}`);
    else if (!SILENT.includes(name)) skipped.add(name);
  }

  if (open.length > 0) lines.scanner.expected(`*END ${open.at(-1)}`);
  if (!hasNodes) file.fail("it has no *NODE keyword. It is cut off, or is not an Abaqus or CalculiX deck.");
  if (skipped.size > 0) {
    const names = [...skipped].slice(0, MOST_NAMED).map((name) => `*${name.slice(0, 40)}`);
    file.warn(
      `keywords that are not part of the mesh are skipped: ${names.join(", ")}${skipped.size > MOST_NAMED ? " and more" : ""}.`,
    );
  }
  const used = new Set(instances.map(({ scopes }) => scopes[0]));
  for (const part of parts.values()) {
    if (used.size === 0) instances.push({ name: part.name, scopes: [part] });
    else if (!used.has(part)) file.warn(`the part ${quoted(part.name)} is skipped: it has no instance.`);
  }
  const mesh = assemble(file, [...instances, { name: "", scopes: [model] }]);
  if (mesh.positions.length > 0 && mesh.cellIds!.length === 0)
    file.fail("it has nodes but no elements with a shape. It may be cut off.");
  return mesh;
}
