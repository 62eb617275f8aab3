import { Matrix, solve } from "ml-matrix";
import { addMultiple } from "./denseVector.js";

/** An equation whose coefficients have all fallen below this follows from the others. They start near 1. */
const DEPENDENT = 1e-10;

/**
 * Minimises xᵀ E x among the solutions of A x = 0 that have given values outside `unknowns`.
 * @param applyEnergy multiplies by E, which must be positive definite on the solutions
 * @param equations the rows of A; they may depend on each other, and are overwritten
 * @param given a column for each problem; the rows of the unknowns are ignored
 */
export function constrainedMinimum(
  applyEnergy: (x: Matrix) => Matrix,
  equations: Float64Array[],
  unknowns: number[],
  given: Matrix,
): Matrix {
  const { solved, free } = eliminate(equations, unknowns);
  const particular = given.clone();
  const directions = Matrix.zeros(given.rows, free.length);
  for (const unknown of unknowns) particular.mulRow(unknown, 0);
  free.forEach((unknown, column) => directions.set(unknown, column, 1));
  const rest = new Matrix([...solved.values()]).mmul(particular).neg();
  [...solved].forEach(([unknown, equation], row) => {
    particular.setRow(unknown, rest.getRow(row));
    free.forEach((other, column) => directions.set(unknown, column, -equation[other]));
  });
  const forces = applyEnergy(directions).transpose();
  return particular.sub(directions.mmul(solve(forces.mmul(directions), forces.mmul(particular))));
}

/** Gauss-Jordan elimination with complete pivoting: an equation for each unknown that the free ones determine. */
function eliminate(
  equations: Float64Array[],
  unknowns: number[],
): { solved: Map<number, Float64Array>; free: number[] } {
  const solved = new Map<number, Float64Array>();
  const unused = new Set(equations);
  let free = unknowns;
  for (;;) {
    let largest = DEPENDENT;
    let pivot: Float64Array | undefined;
    let column = -1;
    for (const equation of unused) {
      for (const unknown of free) {
        if (Math.abs(equation[unknown]) <= largest) continue;
        [largest, pivot, column] = [Math.abs(equation[unknown]), equation, unknown];
      }
    }
    if (!pivot) return { solved, free };
    const scale = 1 / pivot[column];
    for (let i = 0; i < pivot.length; i++) pivot[i] *= scale;
    for (const equation of equations) if (equation !== pivot) addMultiple(equation, -equation[column], pivot);
    solved.set(column, pivot);
    unused.delete(pivot);
    free = free.filter((unknown) => unknown !== column);
  }
}
