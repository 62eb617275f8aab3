/** A small weighted least-squares problem, solved by its normal equations. One object serves any number in turn. */
export class LeastSquares {
  private readonly row: Float64Array;
  private readonly matrix: Float64Array;

  public constructor(private readonly size: number) {
    this.row = new Float64Array(size + 1);
    this.matrix = new Float64Array(size * (size + 1));
  }

  public add(weight: number, ...equation: number[]): void {
    const { matrix, row, size } = this;
    for (let i = 0; i <= size; i++) row[i] = equation[i];
    for (let i = 0; i < size; i++) {
      const factor = weight * weight * row[i];
      if (factor !== 0) for (let j = i; j <= size; j++) matrix[(size + 1) * i + j] += factor * row[j];
    }
  }

  /** Symmetric elimination, which leaves the problem empty. An unknown whose pivot is lost to rounding is left at zero. */
  public solve(target: Float64Array, at = 0): void {
    const { matrix, row, size } = this;
    const width = size + 1;
    for (let i = 0; i < size; i++) row[i] = 1e-13 * matrix[width * i + i];
    for (let i = 0; i < size; i++) {
      if (!(matrix[width * i + i] > row[i])) matrix[width * i + i] = Infinity;
      for (let k = i + 1; k < size; k++) {
        const factor = matrix[width * i + k] / matrix[width * i + i];
        for (let j = k; j <= size; j++) matrix[width * k + j] -= factor * matrix[width * i + j];
      }
    }
    for (let i = size - 1; i >= 0; i--) {
      let sum = matrix[width * i + size];
      for (let j = i + 1; j < size; j++) sum -= matrix[width * i + j] * target[at + j];
      target[at + i] = sum / matrix[width * i + i];
    }
    matrix.fill(0);
  }
}
