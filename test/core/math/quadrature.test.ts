import { gaussLegendre } from "../../../plugin/core/math/quadrature.js";

test.each([1, 2, 5, 16, 40])("%i Gauss points integrate the powers that they should", (count) => {
  const { points, weights } = gaussLegendre(count);
  for (let power = 0; power < 2 * count; power++) {
    expect(points.reduce((sum, x, i) => sum + weights[i] * x ** power, 0)).toBeCloseTo(1 / (power + 1), 14);
  }
});
