import type { Domain } from "../math/domain.js";
import { isInsideOut } from "../mesh/measure.js";
import type { CellPart, PartMaker } from "../tessellation/cellPart.js";
import { SharedEdges } from "../tessellation/sharedEdges.js";

const turned = new Map<Domain, number[][]>();

function turnedFacesOf(domain: Domain): number[][] {
  let faces = turned.get(domain);
  if (!faces) turned.set(domain, (faces = domain.faces.map(([first, ...rest]) => [first, ...rest.reverse()])));
  return faces;
}

/** The faces that can be seen, each turned to face out of its cell, with their shared sides numbered. */
export function skinPartsOf(maker: PartMaker): { parts: CellPart[]; edges: SharedEdges } {
  const { skin, pieces } = maker.topology;
  const edges = new SharedEdges(maker.mesh, 2 * skin.length);
  const parts: CellPart[] = [];
  let insideOut = false;
  for (let i = 0; i < skin.length; i++) {
    const piece = skin[i] >> 3;
    const geometry = maker.load(piece);
    const { domain } = geometry.space;
    if (i === 0 || piece !== skin[i - 1] >> 3)
      insideOut = domain.dimension === 3 && !pieces.orientations?.[piece] && isInsideOut(geometry);
    const part = maker.make(piece, (insideOut ? turnedFacesOf(domain) : domain.faces)[skin[i] & 7]);
    part.face = skin[i] & 7;
    part.sides = [];
    let open = 0;
    for (const side of part.space.domain.edges) {
      const number = edges.numberOf(part, side);
      if (edges.reversed) part.reversedSides |= 1 << part.sides.length;
      if (number >= 0 && !part.sides.includes(number)) open++;
      part.sides.push(number);
    }
    // A face that has collapsed to a line has one edge, there and back. A disc has one too, but it is a loop.
    if (
      open > 1 ||
      (open === 1 && part.corners.every((corner) => corner === part.corners[0])) ||
      part.sides.every((side) => side >= 0)
    )
      parts.push(part);
  }
  return { parts, edges };
}
