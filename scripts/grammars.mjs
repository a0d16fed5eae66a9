import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";

/** Compiles grammar/*.ne to grammar/compiled/*.js, which the source imports as #grammar/*. */
export function compileGrammars() {
  const nearleyc = createRequire(import.meta.url).resolve("nearley/bin/nearleyc.js");
  mkdirSync("grammar/compiled", { recursive: true });
  for (const name of readdirSync("grammar").filter((file) => file.endsWith(".ne"))) {
    const code = execFileSync(process.execPath, [nearleyc, `grammar/${name}`], {
      stdio: ["ignore", "pipe", "inherit"],
    });
    writeFileSync(`grammar/compiled/${name.replace(/ne$/, "js")}`, code);
  }
}
