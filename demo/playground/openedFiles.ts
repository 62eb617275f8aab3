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
];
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
  const extension = extensionOf(file);
  const opener = OPENERS.find(([, extensions]) => extensions.includes(extension))?.[0] ?? "cells";
  if (opener === "gltf") {
    await import("@babylonjs/loaders/glTF/index.js");
    FilesInputStore.FilesToLoad = Object.fromEntries(siblings.map((own) => [pathFrom(file, own).toLowerCase(), own]));
  }
  const pluginExtension = SceneLoader.IsPluginForExtensionAvailable(extension) ? extension : ANY_CELLS;
  return { opener, files: { file, siblings, pluginExtension, onProgress } };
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
