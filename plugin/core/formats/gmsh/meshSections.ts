import type { CellType } from "../../cells/cellType.js";
import type { MshInput } from "./mshInput.js";
import type { MshModel } from "./mshModel.js";

const COORDINATE = "a node's coordinate";

export function readPhysicalNames({ text }: MshInput, model: MshModel): void {
  for (let left = text.count("the number of physical names", 4); left > 0; left--) {
    const first = text.integer("a physical group's dimension");
    const key = text.peek() === 34 ? `-1 ${first}` : `${first} ${text.integer("a physical group's tag")}`;
    model.names.set(key, text.quotedWord());
  }
}

/** `$Nodes` and `$ParametricNodes` up to version 2. */
export function readNodeList(input: MshInput, { mesh }: MshModel, parametric: boolean): void {
  const count = input.text.count("the number of nodes", 8);
  input.startData();
  for (let node = 0; node < count; node++) {
    mesh.addNode(input.int("a node's number"), input.real(COORDINATE), input.real(COORDINATE), input.real(COORDINATE));
    if (!parametric) continue;
    const dimension = input.int("a node's dimension");
    input.int("a node's entity");
    skipParameters(input, dimension === 3 ? 0 : dimension);
  }
}

/** `$Elements` up to version 2. The binary form gives a type and a number of tags once for a run of elements. */
export function readElementList(input: MshInput, model: MshModel): void {
  const { text, binary, version } = input;
  const { mesh } = model;
  let left = text.count("the number of elements", 8);
  input.startData();
  while (left > 0) {
    const firstId = binary ? 0 : input.int("an element's number");
    const type = input.elementType();
    const run = binary ? input.int("the number of elements of a type") : 1;
    // Version 1 has the physical group, the entity and the number of nodes in place of a list of tags.
    const tagCount = version < 2 ? 3 : input.int("an element's number of tags");
    if (run < 1 || run > left) text.fail(`a run of ${run} elements does not fit the ${left} that are left.`);
    text.checkCount(tagCount, "an element's number of tags", 2);
    for (const end = left - run; left > end; left--) {
      const id = binary ? input.int("an element's number") : firstId;
      const physical = tagCount > 0 ? Math.abs(input.int("an element's tag")) : 0;
      for (let tag = 1; tag < tagCount; tag++) input.int("an element's tag");
      const start = mesh.addCell(id, type);
      for (let n = 0; n < type.nodeCount; n++) mesh.cellNodeIds.data[start + n] = input.int("an element's node");
      model.assign(mesh.cellIds.length - 1, mesh.cellIds.length, type.dimension, physical);
    }
  }
}

/** `$Entities` and `$PartitionedEntities`, of which only the physical tags matter. */
export function readEntities(input: MshInput, model: MshModel, partitioned: boolean): void {
  const list = (what: string): number[] =>
    Array.from({ length: input.count(`the number of ${what}s`) }, () => input.int(what));
  input.startData();
  if (partitioned) {
    input.size("the number of partitions");
    for (let left = input.count("the number of ghost entities", 2); left > 0; left--) {
      model.ghostEntities.add(input.int("a ghost entity's tag"));
      input.int("a ghost entity's partition");
    }
  }
  const counts = [0, 1, 2, 3].map(() => input.count("the number of entities", 4));
  counts.forEach((count, dimension) => {
    for (let entity = 0; entity < count; entity++) {
      const tag = input.int("an entity's tag");
      const parentDimension = partitioned ? input.int("a parent's dimension") : dimension;
      if (partitioned) {
        input.int("a parent's tag");
        list("partition");
      }
      for (let left = dimension === 0 && input.version > 4 ? 3 : 6; left > 0; left--) input.real("an entity's bound");
      const physicals = [...new Set(list("physical tag").map(Math.abs))];
      // A border between partitions carries the groups of what it cuts through.
      if (parentDimension === dimension) model.physicalsOfEntities.set(`${dimension} ${tag}`, physicals);
      if (dimension > 0) list("bounding tag");
    }
  });
}

/** `$Nodes` of version 4. In 4.1 a block has its numbers first and then its coordinates; in 4.0, node by node. */
export function readNodeBlocks(input: MshInput, { mesh }: MshModel): void {
  readBlocks(input, "nodes", (dimension) => {
    const parameters = input.int("whether nodes are parametric") ? dimension : 0;
    const count = input.count("a block's number of nodes", 4);
    const ids = new Float64Array(input.version > 4 ? count : 0);
    for (let node = 0; node < ids.length; node++) ids[node] = input.size("a node's number");
    for (let node = 0; node < count; node++) {
      const id = input.version > 4 ? ids[node] : input.size("a node's number");
      mesh.addNode(id, input.real(COORDINATE), input.real(COORDINATE), input.real(COORDINATE));
      skipParameters(input, parameters === 3 ? 0 : parameters);
    }
    return count;
  });
}

export function readElementBlocks(input: MshInput, model: MshModel): void {
  const { mesh } = model;
  const readElement = (type: CellType): void => {
    const start = mesh.addCell(input.size("an element's number"), type);
    for (let n = 0; n < type.nodeCount; n++) mesh.cellNodeIds.data[start + n] = input.size("an element's node");
  };
  readBlocks(input, "elements", (dimension, entity) => {
    const type = input.elementType();
    const count = input.count("a block's number of elements", 1 + type.nodeCount);
    if (model.ghostEntities.has(entity) && !model.physicalsOfEntities.has(`${dimension} ${entity}`)) {
      for (let left = count * (1 + type.nodeCount); left > 0; left--) input.size("a ghost element");
      input.file.warn("ghost elements, which are copies from other partitions, are left out.");
    } else if (count > 0) {
      for (let left = count; left > 0; left--) readElement(type);
      model.assign(mesh.cellIds.length - count, mesh.cellIds.length, type.dimension, undefined, entity);
    }
    return count;
  });
}

function readBlocks(input: MshInput, things: string, readBlock: (dimension: number, entity: number) => number): void {
  input.startData();
  const blockCount = input.count(`the number of blocks of ${things}`, 4);
  const total = input.count(`the number of ${things}`, 2);
  if (input.version > 4) for (const end of ["lowest", "highest"]) input.size(`the ${end} number`);
  let found = 0;
  for (let block = 0; block < blockCount; block++) {
    const [first, second] = [input.int("a block's entity"), input.int("a block's entity")];
    found += input.version > 4 ? readBlock(first, second) : readBlock(second, first);
  }
  if (found !== total) input.file.warn(`it declares ${total} ${things}, but its blocks hold ${found}.`);
}

function skipParameters(input: MshInput, count: number): void {
  for (let left = count; left > 0; left--) input.real("a node's parameter");
}
