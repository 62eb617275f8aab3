import type { FieldAssociation } from "../../mesh/cellMesh.js";
import type { CellMeshInput } from "../../mesh/createCellMesh.js";
import type { CellMeshFormat } from "../reading/cellMeshFormat.js";
import type { SourceFile } from "../reading/sourceFile.js";
import { quoted } from "../text/encoding.js";
import type { TextScanner } from "../text/textScanner.js";
import { readScheme, type InterpolationScheme } from "./interpolationScheme.js";
import {
  readElementBlocks,
  readElementList,
  readEntities,
  readNodeBlocks,
  readNodeList,
  readPhysicalNames,
} from "./meshSections.js";
import { MshInput } from "./mshInput.js";
import { MshModel } from "./mshModel.js";
import { joinViews, readDataSection, type DataSection } from "./views.js";

const DOLLAR = 36;

const DATA_SECTIONS: Record<string, FieldAssociation | undefined> = {
  $nodedata: "node",
  $elementdata: "cell",
  $elementnodedata: "cellNode",
};

export const gmshFormat: CellMeshFormat = {
  name: "Gmsh",
  extensions: [".msh"],
  detect: (head) => /^[ \t]*\$(MeshFormat|NOD)\b/im.test(head),
  read: readMsh,
};

function readMsh(file: SourceFile): CellMeshInput {
  const input = new MshInput(file);
  const text: TextScanner = input.text;
  const first = new MshModel(file);
  const schemes = new Map<string, InterpolationScheme>();
  const data: DataSection[] = [];
  const seen = new Set<string>();
  let model = first;

  while (nextSection(file, text)) {
    const heading = text.word();
    const section = { $nod: "$nodes", $elm: "$elements" }[heading.toLowerCase()] ?? heading.toLowerCase();
    if (section === "$meshformat") {
      input.readFormat();
      // Gmsh writes the whole mesh again with each view that it appends to a file.
      if (seen.has("$elements")) model = new MshModel(file);
    } else if (section === "$physicalnames") readPhysicalNames(input, model);
    else if (section === "$entities" && input.version >= 4) readEntities(input, model, false);
    else if (section === "$partitionedentities") readEntities(input, model, true);
    else if (section === "$nodes" && input.version >= 4) readNodeBlocks(input, model);
    else if (section === "$nodes" || section === "$parametricnodes") readNodeList(input, model, section !== "$nodes");
    else if (section === "$elements") (input.version >= 4 ? readElementBlocks : readElementList)(input, model);
    else if (section === "$interpolationscheme") schemes.set(text.quotedWord(), readScheme(text));
    else if (DATA_SECTIONS[section]) data.push(readDataSection(input, DATA_SECTIONS[section]));
    else {
      if (section.startsWith("$end")) text.fail(`${quoted(heading)} closes no section.`);
      if (!section.startsWith("$comment")) file.warn(`the section ${quoted(heading)} is skipped.`);
      while (!text.atEnd() && !isAtEndOf(text, heading)) text.skipLine();
    }
    if (!isAtEndOf(text, heading)) text.expected(`$End${heading.slice(1, 40)}`);
    text.word();
    seen.add(section);
    if (model !== first && section === "$elements" && !sameMesh(first, model)) {
      file.warn("it holds several different meshes. Only the first is read, and results are matched to it by number.");
    }
  }

  if (!seen.has("$elements")) {
    if (data.length > 0) file.fail("it holds results but no mesh. Save them with the mesh (PostProcessing.SaveMesh).");
    // Gmsh leaves both sections out of an empty model, but then has written its entities.
    if (seen.has("$nodes") || !seen.has("$entities") || first.physicalsOfEntities.size > 0) text.expected("$Elements");
  }
  if (input.version < 4) first.mergeCopies();
  const groups = first.groups();
  const mesh = first.mesh.resolve();
  return { ...mesh, groups, fields: joinViews({ file, mesh, copies: first.copies, schemes }, data) };
}

/** Gmsh passes over any text between sections. */
function nextSection(file: SourceFile, text: TextScanner): boolean {
  while (!text.atEnd() && text.peek() !== DOLLAR) {
    if (!/^(#|\/\/)/.test(text.line())) file.warn("text between its sections is skipped.");
  }
  return !text.atEnd();
}

function isAtEndOf(text: TextScanner, heading: string): boolean {
  return text.peek() === DOLLAR && text.peekWord().toLowerCase() === `$end${heading.slice(1).toLowerCase()}`;
}

function sameMesh({ mesh: a }: MshModel, { mesh: b }: MshModel): boolean {
  return (["positions", "cellNodeIds"] as const).every(
    (key) =>
      a[key].length === b[key].length && a[key].data.subarray(0, a[key].length).every((x, i) => x === b[key].data[i]),
  );
}
