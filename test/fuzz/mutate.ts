/** Numbers that sit at the edges of counts, indices, types and tags. */
const NUMBERS =
  "0 -1 1 2 3 7 20 21 42 72 255 65536 2147483647 4294967296 99999999 1e308 -1e400 1e-320 nan 0.5 1,5".split(" ");
const MARKS = [
  '"',
  "<",
  ">",
  "/",
  "*",
  "$",
  ",",
  "=",
  "&",
  "#",
  "-",
  "\n",
  "\r",
  "\t",
  " ",
  "\0",
  "\xff",
  "__proto__",
  "constructor",
];

type Random = () => number;
type Mutation = (text: string, random: Random, other: string) => string;

const below = (random: Random, count: number) => Math.floor(random() * count);
export const pick = <T>(random: Random, list: readonly T[]) => list[below(random, list.length)];

function splice(text: string, random: Random, removed: number, inserted: string) {
  const at = below(random, text.length);
  return text.slice(0, at) + inserted + text.slice(at + removed);
}

function replaceOne(text: string, random: Random, pattern: RegExp, change: (found: string) => string) {
  const match = pick(random, [...text.matchAll(pattern)]);
  return match ? text.slice(0, match.index) + change(match[0]) + text.slice(match.index + match[0].length) : text;
}

const MUTATIONS: Mutation[] = [
  (text, random) => text.slice(0, below(random, text.length)),
  (text, random) => splice(text, random, 1, String.fromCharCode(below(random, 256))),
  (text, random) =>
    splice(text, random, 4, pick(random, ["\0\0\0\0", "\xff\xff\xff\xff", "\xff\xff\xff\x7f", "\0\0\0\x01"])),
  (text, random) => splice(text, random, below(random, 200), ""),
  (text, random) => splice(text, random, below(random, 2), pick(random, MARKS)),
  (text, random, other) =>
    splice(text, random, 0, other.slice(below(random, other.length)).slice(0, below(random, 400))),
  (text, random) => replaceOne(text, random, /-?\d[\d.]*/g, () => pick(random, NUMBERS)),
  (text, random) =>
    replaceOne(text, random, /(?<![\d.])\d+(?![\d.])/g, (found) => pick(random, NUMBERS).padStart(found.length)),
  (text, random) =>
    replaceOne(text, random, /(?<![\d.])\d+(?![\d.])/g, (found) => `${Number(found) + pick(random, [-1, 1])}`),
  (text, random) => replaceOne(text, random, /[^\n]*\n/g, (line) => line.repeat(pick(random, [0, 0, 2, 30]))),
  (text, random, other) =>
    replaceOne(text, random, /[a-z_]{3,}/gi, () => pick(random, [...(other.match(/[a-z_]{3,}/gi) ?? []), ...MARKS])),
];

/** One of the samples, cut or changed in one to three places. The bytes are handled as Latin-1 text. */
export function mutate(samples: readonly Uint8Array[], random: Random) {
  const sample = () => Buffer.from(pick(random, samples)).toString("latin1");
  let text = sample();
  for (let left = pick(random, [1, 1, 2, 3]); left > 0; left--) text = pick(random, MUTATIONS)(text, random, sample());
  return new Uint8Array(Buffer.from(text, "latin1"));
}
