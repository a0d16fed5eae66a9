// An esbuild plugin that spares node-fetch the work that restest has no use for, by giving it lighter imports.
// These fit the version that package.json pins. The tests drive the bundle, so they show a misfit.

const onFirstUse = (name) =>
  `export default new Proxy({}, { get: (_, key) => process.getBuiltinModule("${name}")[key] });`;

/** By the importing file, or * for any, and the module that it asks for. */
const STAND_INS = {
  // Loading them is a tenth of a short run, and a plain request needs neither.
  "index.js node:https": onFirstUse("node:https"),
  "index.js node:zlib": onFirstUse("node:zlib"),
  // pipeline() copies each response into a second stream, for decompression, which restest does by itself.
  "index.js node:stream": `export { default } from "node:stream";
    export class PassThrough {}
    export const pipeline = (response) => response;`,
  "request.js node:url": "export const format = (url) => url.href;",
  // Its headers are checked, sorted and copied twice each way. restest has checked those that it sends, Node checks
  // them again, and those of a response are read as they came.
  "* ./headers.js": `export default class Headers extends Map {
      constructor(pairs) { super(); if (pairs?.[Symbol.iterator]) for (const pair of pairs) this.set(pair[0], pair[1]); }
      has(name) { return super.has(name.toLowerCase()); }
      get(name) { return super.get(name.toLowerCase()) ?? null; }
      set(name, value) { return super.set(name.toLowerCase(), value); }
      [Symbol.for("nodejs.util.inspect.custom")]() { return Object.fromEntries(this); }
    }
    export const fromRawHeaders = () => new Headers();`,
};

export const leanFetch = {
  name: "lean-fetch",
  setup(bundler) {
    bundler.onResolve({ filter: /^node:|^\.\/headers\.js$/ }, ({ path, importer }) => {
      const file = /node-fetch[\\/]src[\\/](\w+\.js)$/.exec(importer)?.[1];
      const key = file && [`${file} ${path}`, `* ${path}`].find((candidate) => candidate in STAND_INS);
      return key ? { path: key, namespace: "lean" } : undefined;
    });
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
