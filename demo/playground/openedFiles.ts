import { FilesInputStore, SceneLoader } from "@babylonjs/core";
import type { Progress } from "babylon-curved";

/** What a script in demo/openers is given beside the scene. */
export interface OpenedFiles {
  file: File;
  /** All that were opened together. The main one may refer to the others. */
  siblings: File[];
  /** Chooses the loader, also for a file that is gzipped or has no extension. */
  pluginExtension: string;
  onProgress(progress: Progress): void;
}

/** The script for each extension. Of files opened together, one whose extension comes first here is the main one. */
const OPENERS: [opener: string, extensions: string[]][] = [
  ["cells", [".pvd", ".pvtu", ".pvts", ".pvtr", ".pvti", ".pvtp", ".frd", ".vtu", ".vtk", ".msh", ".inp"]],
  ["gltf", [".glb", ".gltf"]],
  ["polygons", [".obj", ".off"]],
  ["solid", [".step", ".stp", ".iga", ".bpt", ".dat", ".iges", ".igs", ".3dm"]],
];
/** Scripts that take the same files, each with the words of the button that changes to it. */
const ALTERNATIVES: Record<string, string>[] = [
  { gltf: "Show the original", subdividedGltf: "Subdivide" },
  { polygons: "Subdivide", aPatches: "A-patches", fairSurface: "Fair" },
];
/** For a file whose name does not tell: how it starts, once comments are gone, and the extension that it lacks. */
const STARTS: [RegExp, string][] = [
  [/^glTF/, ".glb"],
  [/^(ST)?C?N?OFF\s/, ".off"],
  [/^(v|o|g|mtllib)\s/, ".obj"],
  [/^(ISO-10303-21|type\s+\w|nodeN\s|\d+\s+\d+\s+\d+\s)/i, ".step"],
];
const HEAD_BYTES = 1 << 16;
const RANKED = OPENERS.flatMap(([, extensions]) => extensions);
/** This loader tells the formats of finite elements by their content. */
const ANY_CELLS = ".vtu";
/** How much of an Abaqus deck is searched for the names of the others. */
const DECK_BYTES = 1 << 26;

const extensionOf = ({ name }: File): string => /\.\w+$/.exec(name.toLowerCase().replace(/\.gz$/, ""))?.[0] ?? "";

/** Finds the main one among some files, and the script that shows it. */
export async function prepareFiles(
  siblings: File[],
  onProgress: OpenedFiles["onProgress"],
): Promise<{ opener: string; files: OpenedFiles }> {
  const file = await mainFileOf(siblings);
  const extension = RANKED.includes(extensionOf(file)) ? extensionOf(file) : await extensionByContent(file);
  const opener = OPENERS.find(([, extensions]) => extensions.includes(extension))?.[0] ?? "cells";
  if (opener === "gltf") {
    await import("@babylonjs/loaders/glTF/index.js");
    FilesInputStore.FilesToLoad = Object.fromEntries(siblings.map((own) => [pathFrom(file, own).toLowerCase(), own]));
  }
  const pluginExtension = SceneLoader.IsPluginForExtensionAvailable(extension) ? extension : ANY_CELLS;
  return { opener, files: { file, siblings, pluginExtension, onProgress } };
}

/** The other scripts for the files that this one shows, with their labels. */
export function alternativesTo(opener: string): [opener: string, label: string][] {
  return Object.entries(ALTERNATIVES.find((labels) => opener in labels) ?? {}).filter(([name]) => name !== opener);
}

async function extensionByContent(file: File): Promise<string> {
  const content = (await file.slice(0, HEAD_BYTES).text()).replace(/#.*/g, "").trimStart();
  return STARTS.find(([start]) => start.test(content))?.[1] ?? extensionOf(file);
}

async function mainFileOf(files: File[]): Promise<File> {
  const rankOf = (file: File): number => {
    const rank = RANKED.indexOf(extensionOf(file));
    return rank >= 0 ? rank : RANKED.length + (SceneLoader.IsPluginForExtensionAvailable(extensionOf(file)) ? 0 : 1);
  };
  const best = files.reduce((least, file) => Math.min(least, rankOf(file)), Infinity);
  const candidates = files.filter((file) => rankOf(file) === best);
  if (candidates.length === 1 || RANKED[best] !== ".inp") return candidates[0];
  // The main deck is the one that no other includes.
  const decks = await Promise.all(candidates.map((file) => file.slice(0, DECK_BYTES).text()));
  const inputs = decks.flatMap((deck) => [...deck.matchAll(/\bINPUT\s*=\s*"?(?:[^,"\r\n]*[/\\])?([^,"\r\n]+)/gi)]);
  const included = new Set(inputs.map(([, name]) => name.trim().toLowerCase()));
  return candidates.find(({ name }) => !included.has(name.toLowerCase())) ?? candidates[0];
}

function pathFrom(main: File, other: File): string {
  return other.webkitRelativePath.slice(main.webkitRelativePath.lastIndexOf("/") + 1) || other.name;
}
