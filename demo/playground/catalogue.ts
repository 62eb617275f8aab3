/// <reference types="webpack/module" />

/** A script that fills a scene, and what its opening comment says of it. */
export interface Example {
  /** "KIND/NAME", as its path under demo/examples. */
  id: string;
  kind: string;
  title: string;
  summary: string;
  /** Without that comment. */
  code: string;
  thumbnail?: string;
}

export const FIRST_EXAMPLE = "cells/connectingRod";

/** Each of these stands first among its kind. */
const LEADING = [FIRST_EXAMPLE, "subdivision/schemes", "aPatches/gallery", "fairing/junction", "solids/stepFile"];

/** In the gallery's order. A folder that is not named here comes last, under its own name. */
const KINDS = new Map([
  ["cells", "Finite elements"],
  ["subdivision", "Subdivision surfaces"],
  ["aPatches", "A-patches"],
  ["fairing", "Fair surfaces"],
  ["solids", "Exact solids"],
]);

const sources = import.meta.webpackContext("../examples", { regExp: /^\.\/\w+\/\w+\.ts$/ });
const openers = import.meta.webpackContext("../openers", { regExp: /^\.\/\w+\.ts$/ });
const thumbnails = import.meta.webpackContext("../thumbnails", { regExp: /^\.\/.*\.jpg$/ });
// Naming the models here has webpack put them beside the page.
import.meta.webpackContext("../models", { regExp: /^\.\/.*(?<!\.(py|pyc|ts|js|mjs|md))$/ }).keys();

function describe(id: string, kind: string, source: string): Example {
  const [, comment = id, code] = /^(?:\/\*\*([^]*?)\*\/\s*)?([^]*)/.exec(source)!;
  const [title, ...rest] = comment
    .replace(/^\s*\* ?/gm, "")
    .trim()
    .split("\n");
  const picture = `./${id}.jpg`;
  const thumbnail = thumbnails.keys().includes(picture) ? (thumbnails(picture) as string) : undefined;
  return { id, kind, title, summary: rest.join(" "), code, thumbnail };
}

function rankOf(id: string): number {
  const rank = [...KINDS.keys()].indexOf(id.split("/")[0]);
  return (rank < 0 ? KINDS.size : rank) - (LEADING.includes(id) ? 0.5 : 0);
}

export const examples: readonly Example[] = sources
  .keys()
  .map((path) => {
    const id = path.slice("./".length, -".ts".length);
    const [folder] = id.split("/");
    return describe(id, KINDS.get(folder) ?? folder, sources(path) as string);
  })
  .sort((a, b) => rankOf(a.id) - rankOf(b.id));

/** One of the scripts in demo/openers, which show a user's files. */
export function opener(name: string): Example {
  return describe(`openers/${name}`, "Your file", openers(`./${name}.ts`) as string);
}
