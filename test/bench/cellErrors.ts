// How far triangles are from a mesh's own polynomials. Ours and VTK's are judged by the same code, at the same samples.
import { createProbe } from "../../plugin/core/index.js";
import { invert, solveJacobian } from "../../plugin/core/math/inversion.js";
import { Net, NetPool } from "../../plugin/core/math/net.js";
import { CellFunction } from "../../plugin/core/mesh/cellFunction.js";
import { topologyOf } from "../../plugin/core/mesh/topology.js";

const MOST_TRIANGLES = 20_000;
const WEIGHTS = [[1, 0, 0], [0.5, 0.5, 0], [0, 0.5, 0.5], [0.5, 0, 0.5], [1 / 3, 1 / 3, 1 / 3]]; // prettier-ignore

/** Points on some of the triangles, as blends of the rows that `rowOf(corner)` gives. */
function samplesOf(count, rowOf) {
  const samples = [];
  for (let triangle = 0; triangle < count; triangle += Math.ceil(count / MOST_TRIANGLES)) {
    const [a, b, c] = [0, 1, 2].map((corner) => rowOf(3 * triangle + corner));
    for (const [u, v, w] of WEIGHTS) samples.push(a.map((x, i) => u * x + v * b[i] + w * c[i]));
  }
  return samples;
}

/** Samples are rows of x, y, z, the field's value as shown, and the cell. */
export const peerSamples = (rows: Float64Array) =>
  samplesOf(rows.length / 15, (corner) => [...rows.subarray(5 * corner, 5 * corner + 5)]);

/** The value is the shader's: that of the triangle's own cell, at the parametric point that Newton's method finds. */
export function ourSamples(mesh, { indices, positions, parametric, cells }) {
  const [field, values, geometry, step] = [
    mesh.fields.get("f"),
    new CellFunction(),
    new CellFunction(),
    new Float64Array(3),
  ];
  const rowOf = (corner) => {
    const at = 3 * indices[corner];
    return [...positions.subarray(at, at + 3), ...parametric.subarray(at, at + 3), cells[at / 3]];
  };
  return samplesOf(indices.length / 3, rowOf).map((row) => {
    const [point, cell] = [row.slice(0, 3), Math.round(row[6])];
    const { origin } = geometry.loadGeometry(mesh, cell);
    let place = row.slice(3, 6);
    for (let count = 0; count < 2; count++) {
      const j = geometry.evaluate(...place);
      solveJacobian(j, ...point.map((x, axis) => x - origin[axis] - j[4 * axis]), step);
      place = place.map((x, axis) => x + step[axis]);
    }
    return [...point, values.loadField(mesh, field, field.steps[0], cell).evaluate(...place)[0], cell];
  });
}

const largest = (errors) => errors.reduce((most, error) => (error > most ? error : most), 0);

export function skinDeviation(mesh, samples) {
  const facesOf = new Map();
  for (const face of topologyOf(mesh).skin) facesOf.set(face >> 3, [...(facesOf.get(face >> 3) ?? []), face & 7]);
  const [geometry, pool] = [new CellFunction(), new NetPool()];
  const distanceOf = ([x, y, z, , cell]) => {
    const { origin, space } = geometry.loadGeometry(mesh, Math.round(cell));
    const nets = facesOf.get(Math.round(cell)).map((face) => pool.keep(geometry, new Net(), space.domain.faces[face]));
    return Math.min(
      ...nets.map((net) => invert(net, x - origin[0], y - origin[1], z - origin[2], Float64Array.of(0.3, 0.3, 0))),
    );
  };
  return largest(samples.map(distanceOf));
}

const probeAt = (mesh, samples) =>
  createProbe(mesh).sample(
    "f",
    samples.flatMap((row) => row.slice(0, 3)),
    { gradients: true },
  );

export function fieldError(mesh, samples) {
  return largest(probeAt(mesh, samples).values.map((value, i) => Math.abs(value - samples[i][3])));
}

export function isosurfaceDistance(mesh, samples, level) {
  const { values, gradients } = probeAt(mesh, samples);
  return largest(
    values.map((value, i) => Math.abs(value - level) / Math.hypot(...gradients.subarray(3 * i, 3 * i + 3))),
  );
}
