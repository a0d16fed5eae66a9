// Code that few runs need, but that is called where nothing can be awaited. The source imports it as usual. In the
// bundle each of these files is a chunk of its own, which is read when one of its functions is first called.
import { readFileSync } from "node:fs";
import { relative, resolve } from "node:path";

const FILES = [
  "checks/compare",
  "checks/graphql",
  "http/multipart",
  "lang/check/pattern",
  "lang/check/schema",
  "lang/functions/css",
  "lang/functions/lists",
  "lang/functions/readers",
  "lang/functions/xpath",
  "lang/generate/generate",
  "lang/generate/jwt",
  "lang/generate/time",
  "lang/generate/time-format",
  "lang/path/refusal",
  "lang/template/expression",
  "plan/body-template",
  "plan/command",
  "report/curl/command",
  "secrets/derived",
  "source/append",
  "source/commented-json",
  "source/csv",
  "source/env-file",
  "source/western",
  "source/yaml",
].map((name) => resolve(`src/${name}.ts`));

const functionsOf = (file) =>
  new Set(
    Array.from(readFileSync(file, "utf8").matchAll(/^export (?:async )?function\*? (\w+)/gm), ([, name]) => name),
  );

function namesImported(importer, path) {
  const imports = readFileSync(importer, "utf8").matchAll(/^import \{([^}]*)\} from "([^"]+)"/gm);
  return [...imports].flatMap(([, names, from]) => (from === path ? names.match(/(?<!type )\b(?!type\b)\w+/g) : []));
}

export const onFirstCall = {
  name: "on-first-call",
  setup(bundler) {
    bundler.onResolve({ filter: /^\..*\.js$/ }, ({ kind, path, importer, resolveDir }) => {
      const file = resolve(resolveDir, path.replace(/js$/, "ts"));
      if (kind !== "import-statement" || !FILES.includes(file)) return undefined;
      const functions = functionsOf(file);
      const takesOnlyFunctions = namesImported(importer, path).every((name) => functions.has(name));
      return takesOnlyFunctions ? { path: file, namespace: "on-first-call" } : undefined;
    });
    bundler.onLoad({ filter: /./, namespace: "on-first-call" }, ({ path }) => {
      const load = `let loaded; const load = () => (loaded ??= AT_ONCE(import("./${relative(".", path)}")));`;
      const calls = [...functionsOf(path)].map((name) => `export const ${name} = (...all) => load().${name}(...all);`);
      return { contents: [load, ...calls].join("\n"), resolveDir: "." };
    });
  },
};

/** esbuild only starts a chunk at an `import()`. The chunks are CommonJS, so `require` can read one at once. */
export function requiringAtOnce(code) {
  return code.replace(/AT_ONCE\(import\(("[^"]+")\)\)/g, "require($1)");
}

/** A constant or a class that the core imports from such a file would quietly keep it there. */
export function refuseInCore(coreInputs) {
  const kept = FILES.filter((file) => coreInputs.includes(relative(".", file).replaceAll("\\", "/")));
  if (kept.length > 0) throw new Error(`The core imports more than functions from:\n${kept.join("\n")}`);
}
