/** Points on [0, 1] and their weights, which sum to 1. */
export interface Quadrature {
  points: Float64Array;
  weights: Float64Array;
}

const rules = new Map<number, Quadrature>();

/** The Gauss-Legendre rule of `count` points on [0, 1], exact to degree 2 count - 1. Shared: do not change it. */
export function gaussLegendre(count: number): Quadrature {
  let rule = rules.get(count);
  if (rule) return rule;
  rule = { points: new Float64Array(count), weights: new Float64Array(count) };
  for (let i = 0; i < count; i++) {
    let x = Math.cos((Math.PI * (i + 0.75)) / (count + 0.5));
    let slope = 1;
    for (let newton = 0; newton < 8; newton++) {
      let previous = 1;
      let value = x;
      for (let k = 2; k <= count; k++) [previous, value] = [value, ((2 * k - 1) * x * value - (k - 1) * previous) / k];
      slope = (count * (x * value - previous)) / (x * x - 1);
      x -= value / slope;
    }
    rule.points[i] = (1 - x) / 2;
    rule.weights[i] = 1 / ((1 - x * x) * slope * slope);
  }
  rules.set(count, rule);
  return rule;
}
