// An esbuild plugin that spares node-fetch the work that restest has no use for. Its own code is not changed.

const onFirstUse = (name) =>
  `export default new Proxy({}, { get: (_, key) => process.getBuiltinModule("${name}")[key] });`;

/** What node-fetch's main file gets in place of these modules. */
const STAND_INS = {
  // Loading them is a tenth of a short run, and a plain request needs neither.
  "node:https": onFirstUse("node:https"),
  "node:zlib": onFirstUse("node:zlib"),
  // It copies each response into a second stream through pipeline(), a quarter of a request's cost on loopback.
  // restest decompresses by itself, so the response's own stream can be the body.
  "node:stream": `export { default } from "node:stream";
    export class PassThrough {}
    export const pipeline = (response) => response;`,
};

export const leanFetch = {
  name: "lean-fetch",
  setup(bundler) {
    bundler.onResolve({ filter: /^node:/ }, ({ path, importer }) =>
      path in STAND_INS && /node-fetch[\\/]src[\\/]index\.js$/.test(importer) ? { path, namespace: "lean" } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "lean" }, ({ path }) => ({ contents: STAND_INS[path] }));

    // Blob bodies bring in web streams, a polyfill for Node 14, and fs/promises. restest sends none.
    bundler.onLoad({ filter: /fetch-blob[\\/]streams\.cjs$/ }, () => ({ contents: "" }));
    bundler.onLoad({ filter: /fetch-blob[\\/]from\.js$/ }, () => ({
      contents: `export { default as Blob } from "./index.js";
        export { default as File } from "./file.js";
        export let blobFrom, blobFromSync, fileFrom, fileFromSync;`,
    }));
  },
};
