import { fuzz } from "./fuzz";
import { PARSERS } from "./parsers";

test.each(Object.keys(PARSERS))("damaged %s files give a result or a CurvedError", (name) => {
  const outcomes = [...fuzz(PARSERS[name], 0, 120)];
  expect(outcomes.filter(({ crash }) => crash).map(({ seed, crash }) => `seed ${seed}: ${crash}`)).toEqual([]);
  expect(outcomes.some(({ read }) => !read)).toBe(true);
});

test.each(Object.keys(PARSERS))("the %s samples are whole before they are damaged", (name) => {
  for (const bytes of PARSERS[name].samples()) expect(PARSERS[name].parse(bytes)).toBeDefined();
});
