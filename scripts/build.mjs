// Builds dist/: the command, the library with its types, the report's page, and the editor schema.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { bundle } from "./bundle.mjs";
import { compileGrammars } from "./grammars.mjs";

const PUBLIC_TYPES = ["index", "library", "options/run-options", "report/results"];

const node = (...words) =>
  execFileSync(process.execPath, words, { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });

function writeTypes() {
  const all = "dist/all-types";
  node(
    "node_modules/typescript/bin/tsc",
    "--noEmit",
    "false",
    "--declaration",
    "--emitDeclarationOnly",
    "--noCheck",
    "--rootDir",
    ".",
    "--outDir",
    all,
  );
  for (const name of PUBLIC_TYPES) cpSync(`${all}/src/${name}.d.ts`, `dist/types/${name}.d.ts`);
  rmSync(all, { recursive: true });
}

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
compileGrammars();
await bundle();
writeFileSync("dist/restest.cjs", readFileSync("scripts/launcher.cjs"), { mode: 0o755 });
writeFileSync("dist/index.js", 'import library from "./library.cjs";\n\nexport const { query, run } = library;\n');
await build({
  entryPoints: ["src/report/page/page.ts", "src/report/page/page.css"],
  outdir: "dist/page",
  bundle: true,
  minify: true,
  target: "es2022",
});
writeTypes();
writeFileSync("dist/schema.json", node("dist/restest.cjs", "schema"));
