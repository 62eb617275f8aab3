import { readdirSync } from "node:fs";
import { createPolygonMesh, evaluateLimit, readPolygonMesh, subdivide } from "../../../plugin/core/index.js";
import { describeWith, readShared, readSharedJson, sharedPath } from "../../support/needs.js";
import {
  distance,
  facesOf,
  gapBetween,
  largest,
  matchPoints,
  openEdges,
  pointsOf,
} from "../../support/polygonMeshes.js";

const FOLDER = "data/surfaces/reference/subdivision";
const references = (scheme) =>
  readdirSync(sharedPath(FOLDER))
    .filter((name) => name.startsWith(scheme))
    .map((name) => ({ name, ...readSharedJson(FOLDER, name) }));

const cageOf = ({ base, boundary }) => ({
  ...createPolygonMesh(base.positions.flat(), base.faces),
  creases: base.creases,
  corners: base.corners,
  boundary,
});

/** Faces as text that does not depend on their order or on where each starts. */
const spell = (faces) =>
  faces.map((face) => String([...face, ...face].slice(face.indexOf(Math.min(...face))).slice(0, face.length))).sort();

describeWith(["shared"], "subdivision beside OpenSubdiv, OpenMesh and CGAL", () => {
  test.each(["butterfly", "loop", "catmull-clark", "doo-sabin"])("%s gives their points and faces", (scheme) => {
    const cases = references(scheme).filter((reference) => reference.closed || scheme !== "butterfly");
    expect(cases.length).toBeGreaterThanOrEqual(3);
    for (const reference of cases) {
      for (const { level, positions, faces } of reference.levels) {
        const mesh = subdivide(cageOf(reference), { scheme, levels: level });
        const matches = matchPoints(pointsOf(mesh.positions), positions);
        const gap = largest(matches.map((match) => match.gap));
        expect([reference.name, level, matches.length, gap < 1e-12]).toEqual([
          reference.name,
          level,
          positions.length,
          true,
        ]);
        expect(spell(facesOf(mesh).map((face) => face.map((v) => matches[v].index)))).toEqual(spell(faces));
      }
    }
  });

  test("Butterfly's open borders follow the four-point rule, as OpenMesh's do", () => {
    const reference = references("butterfly").find(({ closed }) => !closed);
    const { positions, faces } = reference.levels[1];
    const border = openEdges(faces).map(([v]) => positions[v]);
    const mesh = subdivide(cageOf(reference), { scheme: "butterfly", levels: 2 });
    expect(gapBetween(border, pointsOf(mesh.positions))).toBeLessThan(1e-12);
  });

  test.each(["loop", "catmull-clark"])("%s gives their limit positions and normals", (scheme) => {
    for (const reference of references(scheme)) {
      const { creases, corners } = reference.base;
      const bound = [...creases, ...corners].every((tag) => Math.fround(tag.at(-1)) === tag.at(-1)) ? 1e-12 : 1e-6;
      for (const { level, positions, limitPositions, limitNormals } of reference.levels) {
        const mesh = subdivide(cageOf(reference), { scheme, levels: level });
        const limit = evaluateLimit(mesh, { scheme });
        const matches = matchPoints(pointsOf(mesh.positions), positions);
        const error = (ours, theirs) =>
          largest(pointsOf(ours).map((p, v) => distance(p, theirs[matches[v].index] ?? p)));
        const errors = [error(limit.positions, limitPositions), error(limit.normals, limitNormals)];
        expect([reference.name, level, errors.filter((e) => !(e < bound))]).toEqual([reference.name, level, []]);
      }
    }
  });

  test("the cages' files read as the same points, faces and tags", () => {
    for (const { input, base, boundary } of [...references("catmull-clark"), ...references("loop")]) {
      const mesh = readPolygonMesh(readShared("data/surfaces", input));
      expect(gapBetween(pointsOf(mesh.positions), base.positions)).toBe(0);
      expect(facesOf(mesh)).toEqual(base.faces);
      expect([mesh.creases ?? [], mesh.corners ?? []]).toEqual([base.creases, base.corners]);
      expect(mesh.boundary ?? "edge-only").toBe(boundary);
    }
  });
});
