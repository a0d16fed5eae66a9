// Bundles the source as CommonJS, which Node starts faster than ES modules: one chunk that every
// run needs, and one for each part that is imported on first use.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { build, transform } from "esbuild";
import { onFirstCall, refuseInCore, requiringAtOnce } from "./on-first-call.mjs";

const SOURCE = resolve("src");
const CORE = resolve("src/cli/program.ts");

/** esbuild groups files by which entry points reach them. If every entry reaches the core, it stays one chunk. */
const oneCoreChunk = {
  name: "one-core-chunk",
  setup(bundler) {
    bundler.onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) => {
      if (kind !== "dynamic-import" && kind !== "entry-point") return undefined;
      const file = resolve(resolveDir, path);
      return { path: file.startsWith(SOURCE) ? file.replace(/\.js$/, ".ts") : file, suffix: "?entry" };
    });
    bundler.onLoad({ filter: /\.[jt]s$/ }, ({ path, suffix }) =>
      suffix
        ? {
            contents: `import ${JSON.stringify(CORE)}; export * from ${JSON.stringify(path)}; import ${JSON.stringify(path)};`,
          }
        : undefined,
    );
  },
};

export async function bundle() {
  const { outputFiles, metafile } = await build({
    entryPoints: { command: "./src/cli/main.ts", library: "./src/index.ts" },
    outdir: "dist",
    outExtension: { ".js": ".cjs" },
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    mainFields: ["module", "main"],
    // node-fetch only asks for the polyfill where Node has no web streams, which was before Node 16.
    external: ["https-proxy-agent", "web-streams-polyfill"],
    plugins: [oneCoreChunk, onFirstCall],
    legalComments: "none",
    metafile: true,
    write: false,
  });
  const chunks = Object.values(metafile.outputs).map(({ inputs }) => Object.keys(inputs));
  refuseInCore(chunks.find((inputs) => inputs.includes("src/cli/program.ts")));
  for (const { path, text } of outputFiles) {
    const { code } = await transform(requiringAtOnce(text), {
      format: "cjs",
      platform: "node",
      minify: true,
      lineLimit: 200,
      supported: { "dynamic-import": false },
      define: { "import.meta.url": "importMetaUrl" },
      banner: `"use strict";${text.includes("import.meta") ? 'const importMetaUrl = require("node:url").pathToFileURL(__filename).href;' : ""}`,
    });
    writeFileSync(path, inAscii(code));
  }
  writeFileSync("dist/LICENSES.txt", licensesOf(Object.keys(metafile.inputs)));
}

/** esbuild leaves regular expressions as they are, and one such character makes Node hold a whole file as UTF-16. */
function inAscii(code) {
  return code.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

function licensesOf(inputs) {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, "utf8").trim() : ""}`;
  });
  return `The bundle holds these packages.\n\n${notices.join(`\n\n${"-".repeat(80)}\n\n`)}\n`;
}
