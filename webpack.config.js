// The playground. `npm start` serves it, and `npm run build:playground` writes it as static files.
import { fileURLToPath } from "node:url";
import MinimizerPlugin from "minimizer-webpack-plugin";

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

/** These are published minified, and the Inspector loads each when it is first asked for. */
const EDITORS = /@babylonjs[\\/]([\w-]+-editor)[\\/]/;

const copied = (include, filename) => ({ include, type: "asset/resource", generator: { filename } });

export default (_environment, { mode }) => ({
  context: path("."),
  entry: { playground: ["./demo/index.html", "./demo/playground/style.css", "./demo/playground/main.ts"] },
  output: { path: path("build/playground"), chunkFilename: "chunks/[name].[contenthash:8].js", clean: true },
  devtool: false,
  resolve: {
    extensionAlias: { ".js": [".ts", ".js"] },
    alias: {
      "babylon-curved$": path("plugin/index.ts"),
      "babylon-curved/pure$": path("plugin/pure.ts"),
      "babylon-curved/core$": path("plugin/core/index.ts"),
      "babylon-curved/gui$": path("plugin/babylon/gui/index.ts"),
      "babylon-curved/inspector$": path("plugin/inspector/index.ts"),
    },
  },
  module: {
    rules: [
      {
        oneOf: [
          // The playground shows these as text, and compiles them in the page.
          {
            include: [path("demo/examples"), path("demo/openers")],
            type: "asset/source",
            loader: path("demo/narrowSource.js"),
          },
          copied(path("demo/models"), ({ filename }) => filename.replace(/^demo\//, "")),
          copied(/@babylonjs[\\/]core[\\/]assets/, ({ filename }) =>
            filename.replace(/.*\/assets\/(Draco\/|meshopt\/)?/, "decoders/"),
          ),
          copied(path("demo/thumbnails"), "thumbnails/[name].[contenthash:8][ext]"),
          copied([path("demo/index.html"), path("demo/playground/style.css")], "[name][ext]"),
          {
            test: /\.ts$/,
            loader: "swc-loader",
            options: {
              jsc: {
                parser: { syntax: "typescript", decorators: true },
                transform: { decoratorVersion: "2022-03" },
                target: "es2022",
              },
            },
          },
        ],
      },
    ],
  },
  optimization: {
    // React's development build is slow, and logs errors about the Inspector's own components.
    nodeEnv: "production",
    // These would take a part of the build's time, to save few bytes.
    concatenateModules: false,
    realContentHash: false,
    // The default minifier breaks the Inspector, and reports success.
    minimizer: [new MinimizerPlugin({ minify: MinimizerPlugin.swcMinify, exclude: /-editor\./ })],
    splitChunks: {
      cacheGroups: {
        editors: { test: EDITORS, name: (module) => EDITORS.exec(module.identifier())[1], enforce: true },
      },
    },
  },
  cache: mode === "development" && {
    type: "filesystem",
    cacheDirectory: path("build/cache"),
    // Writing it stalls the server, so it waits until the first page has loaded.
    idleTimeoutForInitialStore: 60_000,
    buildDependencies: { config: [path("webpack.config.js")] },
  },
  performance: false,
  stats: "errors-warnings",
  infrastructureLogging: { level: "warn" },
  devServer: {
    host: "localhost",
    // Without PORT, the first free one from 8080 up.
    port: process.env.PORT || "auto",
    static: false,
    hot: false,
    compress: false,
    client: { logging: "warn", overlay: { runtimeErrors: false, warnings: false } },
    onListening({ server, compiler }) {
      const address = `http://localhost:${server.address().port}/`;
      console.log(`Building the playground for ${address}`);
      compiler.hooks.done.tap("address", () => console.log(`The playground is ready at ${address}`));
    },
  },
});
