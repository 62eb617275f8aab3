import { createPolygonMesh, type PolygonMesh } from "babylon-curved";

/** One cube for each mark, seen from the front. */
const PICTURE = ["..#..", "..#.#", "#.#.#", "#.###", "###..", "..#..", "..#.."];

/** A closed cage of quads, 5 wide and 7 high, that stands on the origin. */
export function cactus(): PolygonMesh {
  const isFull = ([x, y, z]: number[]): boolean => z === 0 && PICTURE[PICTURE.length - 1 - y]?.[x] === "#";
  const positions: number[] = [];
  const numbers = new Map<string, number>();
  const vertexAt = ([x, y, z]: number[]): number => {
    const key = `${x} ${y} ${z}`;
    if (!numbers.has(key)) numbers.set(key, positions.push(x - 2.5, y, z - 0.5) / 3 - 1);
    return numbers.get(key)!;
  };
  const step = (point: number[], axis: number, by: number): number[] =>
    point.map((x, k) => (k === axis % 3 ? x + by : x));

  const faces: number[][] = [];
  const cells = PICTURE.flatMap((row, y) => [...row].map((_, x) => [x, y, 0])).filter(isFull);
  for (const cell of cells) {
    for (const axis of [0, 1, 2]) {
      for (const side of [0, 1]) {
        if (isFull(step(cell, axis, 2 * side - 1))) continue;
        const first = step(cell, axis, side);
        const second = step(first, axis + 1, 1);
        const face = [first, second, step(second, axis + 2, 1), step(first, axis + 2, 1)].map(vertexAt);
        faces.push(side === 1 ? face : face.reverse());
      }
    }
  }
  return createPolygonMesh(positions, faces);
}
