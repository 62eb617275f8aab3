import { FairingSetUp } from "../../../plugin/core/fairing/fairingSetUp.js";
import { relaxSpecialRegions } from "../../../plugin/core/fairing/relax.js";
import { starCage, vertexOf } from "./cages.js";

test("relaxing lowers F by moving only the vertices near a special one", () => {
  const rings = 44;
  const cage = starCage(3, rings);
  const { problem, positions } = new FairingSetUp(cage, {});
  const start = problem.functional.evaluate(positions);
  const steps = relaxSpecialRegions(problem, start);
  let step = steps.next();
  while (!step.done) step = steps.next();
  expect(step.value.energy).toBeLessThan(start.energy / 2);
  const moved = [...positions.keys()].filter((i) => step.value.positions[i] !== positions[i]);
  const radii = moved.map((i) => Math.hypot(...vertexOf(cage, Math.floor(i / 3)).slice(0, 2)));
  expect(Math.max(...radii)).toBeLessThan(25 / rings);
});
