const swc = (parser) => [
  "@swc/jest",
  { jsc: { parser, target: "es2022", transform: { decoratorVersion: "2022-03" } } },
];

export default {
  roots: ["<rootDir>/test"],
  testMatch: ["**/*.test.ts"],
  testTimeout: 120_000,
  maxWorkers: 2,
  transform: { "\\.ts$": swc({ syntax: "typescript", decorators: true }), "\\.m?js$": swc({ syntax: "ecmascript" }) },
  // These packages ship ES modules only.
  transformIgnorePatterns: ["/node_modules/(?!@babylonjs|d3-|delaunator|robust-predicates|earcut|@kninnug)"],
  moduleNameMapper: {
    "^babylon-curved$": "<rootDir>/plugin/index.ts",
    "^babylon-curved/pure$": "<rootDir>/plugin/pure.ts",
    "^babylon-curved/core$": "<rootDir>/plugin/core/index.ts",
    "^babylon-curved/gui$": "<rootDir>/plugin/babylon/gui/index.ts",
    "^babylon-curved/inspector$": "<rootDir>/plugin/inspector/index.ts",
  },
  testSequencer: "<rootDir>/test/support/sequencer.mjs",
  resolver: "<rootDir>/test/support/resolver.cjs",
  // A look-up of a global through jest's sandbox is about fifty times as slow as that of a local.
  sandboxInjectedGlobals: ["Math", "Number", "Infinity", "Float64Array", "Uint32Array", "Int32Array"],
};
