import type { Vec3 } from "../../math/bounds.js";
import { distance } from "../../solids/model/bezier.js";
import type { Interval } from "../../solids/model/splineModel.js";
import { type Axis, periodOf, wrap, wrapNear } from "./axes.js";
import type { Surface } from "./surfaces.js";

/** A boundary that runs along a parameter line. */
interface Run {
  /** The parameter that is constant. */
  axis: number;
  value: number;
  /** Along the other one. The face lies to the left. */
  from: number;
  to: number;
  /** The parameter's change that moves a point of the run by the tolerance. */
  slack: number;
}

/** Where a cell is tested against the runs: not in the middle, where two halves of a circle meet. */
const OFF_CENTRE = 0.41371;

export type Rectangle = [u: Interval, v: Interval];

/**
 * The rectangles of parameters that make up a face whose edges run along parameter lines. The lines cut the domain into
 * a grid, whose cells are inside and outside in turn across each edge.
 * @param edges points along each edge, in the order of its loop; without seams, which have the face on both sides
 * @returns the rectangles, or the index of an edge that runs along no parameter line, or nothing if they enclose nothing
 */
export function rectanglesOf(surface: Surface, edges: Vec3[][], tolerance: number): Rectangle[] | number | undefined {
  const runs: Run[] = [];
  for (const [index, points] of edges.entries()) {
    const run = runAlong(surface, points, tolerance);
    if (!run) return index;
    runs.push(run);
  }
  const lines = surface.axes.map((axis, i) =>
    linesOf(
      axis,
      runs.filter((run) => run.axis === i),
    ),
  );
  const [columns, rows] = lines.map(({ length }) => length - 1);
  if (columns < 1 || rows < 1) return undefined;
  // For each axis, line and cell along that line: how many more runs pass it forwards than backwards.
  const walls = [0, 1].map((axis) => lines[axis].map(() => new Int32Array(lines[1 - axis].length - 1)));
  for (const run of runs) {
    const other = 1 - run.axis;
    const [low, high] = [Math.min(run.from, run.to), Math.max(run.from, run.to)];
    walls[run.axis][nearestLine(surface.axes[run.axis], lines[run.axis], run.value)].forEach((_, cell, wall) => {
      const middle = wrap(
        surface.axes[other],
        OFF_CENTRE * lines[other][cell] + (1 - OFF_CENTRE) * lines[other][cell + 1],
        low,
      );
      if (middle > low && middle < high) wall[cell] += Math.sign(run.to - run.from);
    });
  }
  const colours: number[][] = [];
  for (let j = 0; j < rows; j++) {
    colours.push([j && colours[j - 1][0] ^ (walls[1][j][0] & 1)]);
    for (let i = 1; i < columns; i++) colours[j].push(colours[j][i - 1] ^ (walls[0][i][j] & 1));
  }
  const inside = runs.length === 0 ? 0 : insideColour(surface, lines, walls, colours, tolerance);
  const rectangles = colours.flatMap((row, j) =>
    row.flatMap((colour, i): Rectangle[] =>
      colour === inside
        ? [
            [
              [lines[0][i], lines[0][i + 1]],
              [lines[1][j], lines[1][j + 1]],
            ],
          ]
        : [],
    ),
  );
  return rectangles.length > 0 ? rectangles : undefined;
}

function runAlong(surface: Surface, points: Vec3[], tolerance: number): Run | undefined {
  const places = points.map((point) => surface.invert(point));
  const at = (axis: number, value: number, other: number): Vec3 =>
    axis ? surface.point(other, value) : surface.point(value, other);
  const feet = places.map(([u, v]) => surface.point(u, v));
  const middle = places[places.length >> 1];
  const misses = [0, 1].map((axis) =>
    Math.max(...places.map((place, n) => distance(at(axis, middle[axis], place[1 - axis]), feet[n]))),
  );
  const axis = +(misses[1] < misses[0]);
  if (!(misses[axis] <= tolerance)) return undefined;
  const [own, other] = [surface.axes[axis], surface.axes[1 - axis]];
  const along = places.map((place) => place[1 - axis]);
  for (let n = 1; n < along.length; n++) along[n] = wrapNear(other, along[n], along[n - 1]);
  const step = 1e-5 * (periodOf(own) < Infinity ? periodOf(own) : tolerance * 1e5);
  const speed =
    distance(at(axis, middle[axis] - step, middle[1 - axis]), at(axis, middle[axis] + step, middle[1 - axis])) /
    (2 * step);
  const slack = Math.min(tolerance / speed, 1e-3 * periodOf(own));
  // The ends of an edge are where the file's vertices are, which is often truer than the middle of its curve.
  const end = wrapNear(own, places[0][axis], middle[axis]);
  return {
    axis,
    value: Math.abs(end - middle[axis]) <= slack ? end : middle[axis],
    from: along[0],
    to: along.at(-1)!,
    slack,
  };
}

/** The values at which the grid is cut, in rising order. On a closed axis the last is the first again. */
function linesOf(axis: Axis, runs: Run[]): number[] {
  const ends = axis.domain.filter(Number.isFinite);
  const lines = axis.closed ? [] : ends;
  for (const { value, slack } of runs) {
    const near = (line: number): boolean => Math.abs(wrapNear(axis, value, line) - line) <= slack;
    if (!lines.some(near)) lines.push(axis.knots.find(near) ?? wrap(axis, value));
  }
  if (!axis.closed) return lines.sort((a, b) => a - b);
  const sorted = lines.length > 0 ? lines.sort((a, b) => a - b) : [axis.domain[0]];
  return [...sorted, sorted[0] + periodOf(axis)];
}

function nearestLine(axis: Axis, lines: number[], value: number): number {
  const gaps = lines.slice(0, axis.closed ? -1 : undefined).map((line) => Math.abs(wrapNear(axis, value, line) - line));
  return gaps.indexOf(Math.min(...gaps));
}

/**
 * A cell at an open side of the grid is inside just if an edge runs there. Only on a sphere, a torus and their like does
 * the way of the loops have to decide, which files get wrong more often.
 */
function insideColour(
  surface: Surface,
  lines: number[][],
  walls: Int32Array[][],
  colours: number[][],
  tolerance: number,
): number {
  const votes = [0, 0];
  walls.forEach((own, axis) => {
    const { closed } = surface.axes[axis];
    const last = own.length - 1;
    const colourAt = (line: number, cell: number): number => (axis ? colours[line][cell] : colours[cell][line]);
    own.forEach((wall, line) =>
      wall.forEach((passes, cell) => {
        const colour = colourAt(Math.min(line, last - 1), cell);
        // The cell after a line is on the left of a run forwards along u, and of one backwards along v.
        if (line < last) votes[colour] += axis ? passes : -passes;
        if (closed || (line > 0 && line < last)) return;
        const [a, b] = [0.3, 0.6].map((s) => lines[1 - axis][cell] * s + lines[1 - axis][cell + 1] * (1 - s));
        const [p, q] = [a, b].map((t) => (axis ? surface.point(t, lines[1][line]) : surface.point(lines[0][line], t)));
        if (passes % 2 !== 0 || distance(p, q) > tolerance) votes[colour] += passes % 2 ? 1000 : -1000;
      }),
    );
  });
  return +(votes[1] > votes[0]);
}
