import { computeFaceNormals } from "./faceNormals.js";
import { buildHalfEdges, findPinchedVertices, type HalfEdges } from "./halfEdges.js";
import type { PolygonMesh } from "./polygonMesh.js";
import { gather, gatherValues, mapAttributes, type Rearrangement, rearrangeFaces } from "./rearrange.js";

/** A mesh that half-edges can describe. Its `warnings` say what was found. */
export interface RepairedMesh {
  mesh: PolygonMesh;
  topology: HalfEdges;
  /** Vertices where sheets only touch. */
  pinched: number[];
  /** Vertices keep their numbers. If the back of a two-sided sheet needed more: for each vertex, the one it copies. */
  vertexSources?: Uint32Array;
}

/** A face of the input, by the corners that are kept. */
interface Loop {
  face: number;
  corners: number[];
  /** The same face wound the other way. */
  back?: Loop;
}

type Report = (places: number[], what: string, noun?: string) => void;

/**
 * Drops collapsed and repeated faces and turns those that are wound against their neighbours. Non-manifold parts and
 * faces without area stay, since taking them away would open cracks. The mesh must have passed `validatePolygonMesh`.
 */
export function repairPolygonMesh(input: PolygonMesh): RepairedMesh {
  const warnings = [...(input.warnings ?? [])];
  const report: Report = (places, what, noun = "face") => {
    const message = `${what}: ${places.length}, the first at ${noun} ${places[0]}.`;
    if (places.length > 0 && !warnings.includes(message)) warnings.push(message);
  };
  report(findFlatFaces(input), "Degenerate faces, without area");
  const sound = hasCollapsedEdge(input) ? dropCollapsed(input, report) : undefined;
  let mesh = sound ? rearrangeFaces(input, sound) : input;
  let vertexSources;
  let topology = buildHalfEdges(mesh, mesh.positions.length / 3);
  if (findTangledEdges(topology).length > 0 || hasPillow(topology)) {
    const loops = dropRepeats(input, listLoops(sound ?? dropCollapsed(input, report)), report);
    windAlike(input, loops, report);
    ({ mesh, vertexSources } = assembleSheets(input, loops, report));
    topology = buildHalfEdges(mesh, mesh.positions.length / 3);
    report(findTangledEdges(topology), "Non-manifold edges, kept sharp", "vertex");
  }
  const pinched = findPinchedVertices(topology);
  report(pinched, "Non-manifold vertices, kept in place", "vertex");
  return { mesh: warnings.length > 0 ? { ...mesh, warnings } : mesh, topology, pinched, vertexSources };
}

function findFlatFaces(mesh: PolygonMesh): number[] {
  const normals = computeFaceNormals(mesh, mesh.positions);
  const flat = [];
  for (let i = 0; i < normals.length; i += 3) if (!normals[i] && !normals[i + 1] && !normals[i + 2]) flat.push(i / 3);
  return flat;
}

function hasCollapsedEdge({ faceOffsets, faceVertices }: PolygonMesh): boolean {
  for (let f = 0; f + 1 < faceOffsets.length; f++) {
    const start = faceOffsets[f];
    const last = faceOffsets[f + 1] - 1;
    if (last - start < 2 || faceVertices[start] === faceVertices[last]) return true;
    for (let h = start; h < last; h++) if (faceVertices[h] === faceVertices[h + 1]) return true;
  }
  return false;
}

/** A vertex of each edge that has several faces and yet no twins. */
function findTangledEdges({ twin, edge, edgeHalfEdge, faceVertices }: HalfEdges): number[] {
  const tangled = new Map<number, number>();
  for (let h = 0; h < twin.length; h++) {
    if (twin[h] < 0 && edgeHalfEdge[edge[h]] !== h) tangled.set(edge[h], faceVertices[h]);
  }
  return [...tangled.values()];
}

/** Whether two faces lie back to back, which looks like a closed surface. */
function hasPillow(topology: HalfEdges): boolean {
  const { faceOffsets, twin } = topology;
  for (let f = 0; f < topology.faceCount; f++) {
    let h = faceOffsets[f] + 1;
    while (h < faceOffsets[f + 1] && twin[h] >= 0 && topology.next(twin[h]) === twin[h - 1]) h++;
    if (h === faceOffsets[f + 1]) return true;
  }
  return false;
}

function dropCollapsed({ faceOffsets, faceVertices }: PolygonMesh, report: Report): Rearrangement {
  const corners = new Uint32Array(faceVertices.length);
  const offsets = [0];
  const faces = [];
  const mended = [];
  for (let face = 0; face + 1 < faceOffsets.length; face++) {
    const start = faceOffsets[face];
    const end = faceOffsets[face + 1];
    const first = offsets[faces.length];
    let length = first;
    let hasThree = false;
    for (let h = start; h < end; h++) {
      const v = faceVertices[h];
      if (v === faceVertices[h + 1 < end ? h + 1 : start]) continue;
      hasThree ||= length >= first + 2 && v !== faceVertices[corners[length - 2]];
      corners[length++] = h;
    }
    if (hasThree) offsets[faces.push(face)] = length;
    if (!hasThree || length - first < end - start) mended.push(face);
  }
  report(mended, "Degenerate faces with a vertex twice or under three, shortened or dropped");
  return { faceOffsets: offsets, corners: corners.subarray(0, offsets[faces.length]), faces };
}

function listLoops({ faceOffsets, corners, faces }: Rearrangement): Loop[] {
  return Array.from(faces, (face, f) => {
    const loop: Loop = { face, corners: [] };
    for (let i = faceOffsets[f]; i < faceOffsets[f + 1]; i++) loop.corners.push(corners[i]);
    return loop;
  });
}

function dropRepeats({ faceVertices }: PolygonMesh, loops: Loop[], report: Report): Loop[] {
  const seen = new Map<string, Loop>();
  const repeats: number[] = [];
  const keyOf = (vertices: number[]): string => {
    const lowest = vertices.indexOf(vertices.reduce((a, b) => Math.min(a, b)));
    return `${vertices.slice(lowest)},${vertices.slice(0, lowest)}`.replace(/,$/, "");
  };
  for (const loop of loops) {
    const vertices = loop.corners.map((h) => faceVertices[h]);
    const key = keyOf(vertices);
    const front = seen.get(keyOf(vertices.reverse()));
    if (seen.has(key) || front?.back) repeats.push(loop.face);
    else if (front) front.back = loop;
    else seen.set(key, loop);
  }
  report(repeats, "Repeated faces, dropped");
  return [...seen.values()];
}

function assemble(mesh: PolygonMesh, loops: Loop[]): PolygonMesh {
  const faceOffsets = [0];
  loops.forEach(({ corners }, f) => faceOffsets.push(faceOffsets[f] + corners.length));
  const corners = loops.flatMap((loop) => loop.corners);
  return rearrangeFaces(mesh, { faceOffsets, corners, faces: loops.map(({ face }) => face) });
}

/** Floods across edges that have two faces; in each piece the winding of the majority wins. */
function windAlike(mesh: PolygonMesh, loops: Loop[], report: Report): void {
  const topology = buildHalfEdges(assemble(mesh, loops), mesh.positions.length / 3);
  const { edge, faceOffsets, faceVertices } = topology;
  const uses = new Uint32Array(topology.edgeCount);
  const sums = new Float64Array(topology.edgeCount);
  edge.forEach((e, h) => (uses[e]++, (sums[e] += h)));
  const signs = new Int8Array(loops.length);
  const turned: number[] = [];
  for (let seed = 0; seed < loops.length; seed++) {
    if (signs[seed]) continue;
    signs[seed] = 1;
    const piece = [seed];
    let vote = 0;
    for (const f of piece) {
      vote += signs[f];
      for (let h = faceOffsets[f]; h < faceOffsets[f + 1]; h++) {
        if (uses[edge[h]] !== 2) continue;
        const other = sums[edge[h]] - h;
        const neighbour = topology.face(other);
        if (signs[neighbour]) continue;
        signs[neighbour] = faceVertices[other] === faceVertices[h] ? -signs[f] : signs[f];
        piece.push(neighbour);
      }
    }
    for (const f of piece) {
      if (signs[f] > 0 === vote >= 0) continue;
      const { back, ...front } = loops[f];
      if (back) loops[f] = { ...back, back: front };
      else turned.push(front.face);
      if (!back) front.corners.reverse();
    }
  }
  report(turned, "Faces wound against their neighbours, turned");
}

/** A piece in which every face has a back is two-sided, and its backs become a sheet of their own. Other backs go. */
function assembleSheets(input: PolygonMesh, loops: Loop[], report: Report): Omit<RepairedMesh, "topology" | "pinched"> {
  const vertexCount = input.positions.length / 3;
  const parents = Uint32Array.from({ length: vertexCount }, (_, v) => v);
  const pieceAt = (h: number): number => {
    let v = input.faceVertices[h];
    while (parents[v] !== v) v = parents[v] = parents[parents[v]];
    return v;
  };
  for (const { corners } of loops) for (const h of corners) parents[pieceAt(h)] = pieceAt(corners[0]);
  const oneSided = new Set(loops.filter(({ back }) => !back).map(({ corners }) => pieceAt(corners[0])));
  const allBacks = loops.flatMap(({ back }) => back ?? []);
  const isStray = ({ corners }: Loop): boolean => oneSided.has(pieceAt(corners[0]));
  const strays = allBacks.filter(isStray).map(({ face }) => face);
  report(strays, "Repeated faces wound the other way, dropped");
  const mesh = assemble(input, [...loops, ...allBacks.filter((back) => !isStray(back))]);
  if (strays.length === allBacks.length) return { mesh };

  const copies = new Map<number, number>();
  const { faceVertices, creases = [], corners = [] } = mesh;
  for (let h = mesh.faceOffsets[loops.length]; h < faceVertices.length; h++) {
    if (!copies.has(faceVertices[h])) copies.set(faceVertices[h], vertexCount + copies.size);
    faceVertices[h] = copies.get(faceVertices[h])!;
  }
  const vertexSources = Uint32Array.from([...parents.keys(), ...copies.keys()]);
  const copy = (v: number): number => copies.get(v) ?? v;
  return {
    vertexSources,
    mesh: {
      ...mesh,
      positions: gather(mesh.positions, vertexSources, 3),
      creases: [...creases, ...creases.map(([a, b, sharpness]) => [copy(a), copy(b), sharpness] as const)],
      corners: [...corners, ...corners.map(([v, sharpness]) => [copy(v), sharpness] as const)],
      ...mapAttributes(mesh, (old) => (old.indices ? old : gatherValues(old, vertexSources))),
    },
  };
}
