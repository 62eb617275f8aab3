import js from "@eslint/js";
import typescript from "typescript-eslint";

/** A folder of the core may import only those before it. */
const layers = [
  "math",
  "cells",
  "mesh",
  "tessellation",
  "extraction",
  "display",
  "polygons",
  "subdivision",
  "aPatches",
  "fairing",
  "solids",
  "formats",
];

const forbid = (files, patterns, rules = {}) => ({
  files,
  rules: { "no-restricted-imports": ["error", { patterns }], ...rules },
});
const engine = {
  regex: "^@babylonjs/|^babylon-curved|/(babylon|inspector)/|^node:",
  message: "The core runs anywhere: no Babylon, no Node.",
};
const inspector = {
  regex: "^@babylonjs/inspector|/inspector/",
  message: "Only plugin/inspector may need the Inspector.",
};
const gui = { regex: "^@babylonjs/gui|/gui/", message: "Only plugin/babylon/gui may need Babylon's GUI." };
const wholeBabylon = {
  regex: "^@babylonjs/core$",
  message: "Import Babylon's files one by one, so that bundles stay small.",
};
const later = (folders) => ({
  regex: `^(\\./|(\\.\\./)+)(${folders.join("|")})/`,
  message: "A layer imports only the layers before it.",
});

export default typescript.config(
  { ignores: ["dist", "build"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    rules: {
      eqeqeq: "error",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  {
    files: ["**/*.{js,mjs,cjs}"],
    languageOptions: { globals: { console: "readonly", process: "readonly", URL: "readonly", module: "writable" } },
  },
  { files: ["plugin/**/*.ts"], rules: { "@typescript-eslint/explicit-module-boundary-types": "error" } },
  forbid(["plugin/core/**"], [engine], { "no-restricted-globals": ["error", "window", "document", "fetch"] }),
  layers.slice(0, -1).map((layer, i) => forbid([`plugin/core/${layer}/**`], [engine, later(layers.slice(i + 1))])),
  forbid(["plugin/babylon/**"], [inspector, gui, wholeBabylon]),
  forbid(["plugin/babylon/gui/**"], [inspector, wholeBabylon]),
);
