import type { CellShape, CellType } from "../../cells/cellType.js";
import { modalCellType } from "../../cells/nodalCellType.js";
import { GrowingArray } from "../../math/growingArray.js";
import { typeOfCell, type CellLayout, type FieldAssociation } from "../../mesh/cellMesh.js";
import type { FieldInput } from "../../mesh/field.js";
import { missingValues, type ResolvedMesh } from "../reading/numberedMesh.js";
import type { SourceFile } from "../reading/sourceFile.js";
import { quoted } from "../text/encoding.js";
import { gmshCellTypeWith } from "./gmshCellTypes.js";
import { typeInScheme, type InterpolationScheme } from "./interpolationScheme.js";
import type { MshInput } from "./mshInput.js";

/** One data section: some of the values of one step of a view. */
export interface DataSection {
  name: string;
  scheme: string;
  association: FieldAssociation;
  components: number;
  step: number;
  time: number;
  partition: number;
  ids: Float64Array;
  /** Where each id's values start, and then where the last one's end. */
  starts: Uint32Array;
  values: Float64Array;
}

/** What a view's ids and scheme are looked up in. */
export interface ViewContext {
  file: SourceFile;
  mesh: ResolvedMesh;
  copies: Map<number, number>;
  schemes: Map<string, InterpolationScheme>;
}

/** `$NodeData`, `$ElementData` or `$ElementNodeData`. The tags are text even in a binary file. */
export function readDataSection(input: MshInput, association: FieldAssociation): DataSection {
  const { text } = input;
  const tags = <T>(kind: string, read: () => T): T[] =>
    Array.from({ length: text.count(`the number of ${kind} tags`, 2) }, read);
  const [name = "", scheme = ""] = tags("string", () => (text.peek() === 34 ? text.quotedWord() : text.line().trim()));
  const [time = 0] = tags("real", () => text.finite("a real tag"));
  const [step, components, count, partition = 0] = tags("integer", () => text.integer("an integer tag"));
  if (count === undefined || components < 1)
    text.fail("a data section needs a step, a number of components and a count.");
  text.checkCount(count, `the number of values of ${quoted(name)}`, 2 + 2 * components);
  input.startData();
  const ids = new Float64Array(count);
  const starts = new Uint32Array(count + 1);
  const values = new GrowingArray(Float64Array, count * components);
  for (let i = 0; i < count; i++) {
    ids[i] = input.int("the number of a node or element");
    const length = components * (association === "cellNode" ? input.int("an element's number of values") : 1);
    text.checkCount(length, "an element's number of values", 2);
    for (let at = values.extend(length); at < values.length; at++) values.data[at] = input.real("a value");
    starts[i + 1] = values.length;
  }
  return {
    name: name || "View",
    scheme,
    association,
    components,
    step,
    time,
    partition,
    ids,
    starts,
    values: values.finish(),
  };
}

/** Sections of one name make a field. One that repeats a step and a partition starts another field, as in Gmsh. */
export function joinViews(context: ViewContext, sections: DataSection[]): FieldInput[] {
  const views: DataSection[][] = [];
  const latest = new Map<string, { view: DataSection[]; seen: Set<string> }>();
  for (const section of sections.filter(({ ids }) => ids.length > 0)) {
    const key = [section.association, section.components, section.name].join();
    const place = [section.step, section.time, section.partition].join();
    let entry = latest.get(key);
    if (!entry || entry.seen.has(place)) {
      latest.set(key, (entry = { view: [], seen: new Set() }));
      views.push(entry.view);
    }
    entry.view.push(section);
    entry.seen.add(place);
  }
  return views.map((view) =>
    toField(
      context,
      view.sort((a, b) => a.step - b.step || a.time - b.time),
    ),
  );
}

function toField(context: ViewContext, sections: DataSection[]): FieldInput {
  const { file, mesh, copies } = context;
  const { name, association, components } = sections[0];
  const placeOf = (id: number): number =>
    association === "node" ? mesh.nodeIndex.placeOf(id) : (copies.get(id) ?? mesh.cellIndex.placeOf(id));
  const layout = association === "cellNode" ? layoutOf(context, sections, placeOf) : undefined;
  const offsets = association === "cellNode" ? (layout ?? mesh.cells).cellOffsets : undefined;
  const count = offsets?.at(-1) ?? (association === "node" ? mesh.nodeIds : mesh.cellIds).length;
  const steps: Float64Array[] = [];
  const times: number[] = [];
  let [unknown, unfit] = [0, 0];
  sections.forEach(({ ids, starts, values, step, time }, s) => {
    if (step !== sections[s - 1]?.step || time !== sections[s - 1].time) {
      steps.push(missingValues(file, count * components));
      times.push(time);
    }
    const target = steps[steps.length - 1];
    for (let i = 0; i < ids.length; i++) {
      const place = placeOf(ids[i]);
      const length = starts[i + 1] - starts[i];
      if (place < 0) unknown++;
      else if (offsets && length !== components * (offsets[place + 1] - offsets[place])) unfit++;
      else
        for (let k = 0, to = components * (offsets ? offsets[place] : place); k < length; k++)
          target[to + k] = values[starts[i] + k];
    }
  });
  if (unknown > 0)
    file.warn(`${unknown} values of ${quoted(name)} are skipped: the mesh lacks their nodes or elements.`);
  if (unfit > 0)
    file.warn(`${quoted(name)} is skipped on ${unfit} elements: no interpolation scheme has their number of values.`);
  return { name, association, components, steps, times, layout };
}

/** The field's own cell types, unless they are all the geometry's. */
function layoutOf(
  context: ViewContext,
  sections: DataSection[],
  placeOf: (id: number) => number,
): CellLayout | undefined {
  const { file, schemes } = context;
  const { cells } = context.mesh;
  const cellCount = cells.cellTypes.length;
  file.reserve(10 * cellCount);
  const counts = new Uint32Array(cellCount);
  for (const { ids, starts, components } of sections) {
    ids.forEach((id, i) => (counts[placeOf(id)] ||= (starts[i + 1] - starts[i]) / components));
  }
  const scheme = schemes.get(sections[0].scheme);
  const types = [...cells.types];
  const indices = new Map<string, number>();
  const cellTypes = cells.cellTypes.map((index, cell) => {
    const key = `${index} ${counts[cell]}`;
    if (!indices.has(key)) {
      const geometry = cells.types[index];
      const type = typeInScheme(scheme, geometry, counts[cell]) ?? typeByCount(geometry, counts[cell]);
      if (type !== geometry) file.reserve(100 * type.space.size * type.nodeCount);
      indices.set(key, type === geometry ? index : types.push(type) - 1);
    }
    return indices.get(key)!;
  });
  if (types.length === cells.types.length) return undefined;
  const layout = { types, cellTypes, cellOffsets: new Uint32Array(cellCount + 1) };
  for (let cell = 0; cell < cellCount; cell++)
    layout.cellOffsets[cell + 1] = layout.cellOffsets[cell] + typeOfCell(layout, cell).nodeCount;
  return layout;
}

/** With no scheme, the values are at the nodes of the element of this shape that has so many. */
function typeByCount(geometry: CellType, count: number): CellType {
  const shape = geometry.shape as CellShape;
  if (count === 0 || count === geometry.nodeCount) return geometry;
  if (count === 1) return modalCellType({ name: `constant ${shape}`, shape, degrees: 0, functions: () => [1] });
  return gmshCellTypeWith(shape, count) ?? geometry;
}
