import { createFairingFunctional } from "../../../plugin/core/fairing/index.js";
import { multiplyBlockMatrix } from "../../../plugin/core/math/blockMatrix.js";
import { dotProduct } from "../../../plugin/core/math/denseVector.js";
import { kernelSettings } from "../../../plugin/core/math/kernels/loadKernel.js";
import { gaussLegendre } from "../../../plugin/core/math/quadrature.js";
import { describeWith, readSharedJson } from "../../support/needs.js";
import { seededRandom } from "../../support/random.js";
import { gridCage, largestDifference, readJunction, shaken, starCage } from "./cages.js";

const largest = (values) => largestDifference(values, new Float64Array(values.length));

function roughFunctional(valence: number) {
  const random = seededRandom(valence);
  const given = shaken(starCage(valence, 5), 0.02, valence);
  const faceWeights = Array.from({ length: 25 * valence }, () => 0.5 + random());
  return { random, ...createFairingFunctional(given, { faceWeights }) };
}

afterEach(() => void (kernelSettings.webAssembly = true));

test.each([3, 4, 5, 8])("at valence %i the gradient and the Hessian agree with finite differences", (valence) => {
  const { cage, functional, random } = roughFunctional(valence);
  const { gradient } = functional.evaluate(cage.positions);
  const hessian = functional.hessian(cage.positions);
  for (let trial = 0; trial < 3; trial++) {
    const direction = gradient.map(() => random() - 0.5);
    const h = 1e-6;
    const [ahead, behind] = [h, -h].map((length) =>
      functional.evaluate(functional.move(cage.positions, direction, length)),
    );
    expect((ahead.energy - behind.energy) / (2 * h) / dotProduct(gradient, direction)).toBeCloseTo(1, 6);
    const product = new Float64Array(gradient.length);
    multiplyBlockMatrix(hessian, direction, product);
    const differences = ahead.gradient.map((slope, i) => (slope - behind.gradient[i]) / (2 * h));
    expect(largestDifference(product, differences) / largest(product)).toBeLessThan(1e-7);
  }
});

test.each([4, 5])("at valence %i the WebAssembly kernels agree with their TypeScript twins", (valence) => {
  const { cage, functional } = roughFunctional(valence);
  const [fast, plain] = [true, false].map((webAssembly) => {
    kernelSettings.webAssembly = webAssembly;
    const { energy, shape, parametric, gradient } = functional.evaluate(cage.positions);
    return [
      [energy],
      [shape],
      [parametric],
      gradient,
      ...([8, 6, 4] as const).map((order) => functional.hessian(cage.positions, order).values),
    ];
  });
  fast.forEach((values, i) => expect(largestDifference(values, plain[i]) / largest(plain[i])).toBeLessThan(1e-12));
});

test("S of a parabolic cylinder is its closed form", () => {
  const { cage, functional } = createFairingFunctional(gridCage(8, (u, v) => [u, v, u * u]));
  // H = (1 + 4x²)^(-3/2) over 1/8 ≤ x, y ≤ 7/8, and ds = (1 + 4x²)^(1/2) dx.
  const { points, weights } = gaussLegendre(30);
  const integrand = (x) => (12 * x) ** 2 * (1 + 4 * x * x) ** -5.5;
  const exact = points.reduce((sum, t, i) => sum + weights[i] * 0.75 ** 2 * integrand(1 / 8 + 0.75 * t), 0);
  const { shape, parametric } = functional.evaluate(cage.positions);
  expect(shape).toBeCloseTo(exact, 10);
  expect(parametric).toBeCloseTo(0, 20);
});

test("F is S + C N² Q / D⁴, and a face's weight multiplies its Q", () => {
  const flat = gridCage(8, (u, v) => [u, v, 0]);
  flat.positions.set([0.52, 0.49, 0.03], 3 * 40);
  for (const factor of [1, 3]) {
    const { functional } = createFairingFunctional(flat, { faceWeights: Array(64).fill(factor) });
    const { energy, shape, parametric } = functional.evaluate(flat.positions);
    expect(energy).toBeCloseTo(shape + (factor * 0.01 * 36 ** 2 * parametric) / Math.SQRT2 ** 4, 9);
  }
});

describeWith(["shared"], "beside Kiciak's program", () => {
  test.each([3, 4, 5])("F of junction %i differs from his only by the special patches", (level) => {
    const { w, patches, before } = readSharedJson("data/surfaces/reference/g2/gpl-functional.json")[`trojnik${level}`];
    const { cage, fixed } = readJunction(level);
    const { functional } = createFairingFunctional(cage, { fixed });
    expect(functional.patches).toHaveLength(patches);
    expect(functional.weights[0] / w).toBeCloseTo(1, 12);
    expect(functional.evaluate(cage.positions).energy / before.gauss8.F).toBeCloseTo(1, 2);
  });
});
