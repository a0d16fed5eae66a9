// Runs the examples of a Markdown page against the demo API.
//   ```json NAME     a file of that name, for the commands after it (also yaml, and any other language)
//   ```json          a workflow, which must pass (also yaml)
//   ```console       commands after "$ ", each followed by exactly what it prints, and "[exit N]" unless N is 0
// UPDATE=1 rewrites what the commands print where it differs, and UPDATE=all the times too. It caps the times that
// it writes, so correct by hand those of an example that waits on purpose.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { CONFIG_FILE } from "../../src/cli/config.js";
import { startDemoApi } from "../../src/demo/server.js";
import { BIN, environmentFor, folderWith, ROOT } from "./command.js";
import { capTimes } from "./sample-times.js";

const SHOWN_URL = "http://127.0.0.1:4000";
const BLOCK = /^```(\w+)(?: (\S+))?\n(.*?)^```$/gms;

/** Times and the spaces that align to them differ from run to run. */
const steady = (output) => output.replace(/\b\d+(?: ms|\.\d s)\b/g, "TIME").replace(/ +$/gm, "");

export async function checkPage(t, page) {
  const api = await startDemoApi();
  t.teardown(api.close);
  const source = readFileSync(page, "utf8");
  const startsWithInit = /^\$ (.*)$/m.exec(source)?.[1] === "restest init";
  const { folder, path, write, read, has } = folderWith(t, {
    ".bin/restest": `#!/bin/sh\nexec "${process.execPath}" "${BIN}" "$@"\n`,
    ...(!startsWithInit && { [CONFIG_FILE]: { base_url: api.url } }),
  });
  chmodSync(path(".bin/restest"), 0o755);
  symlinkSync(join(ROOT, "actions"), path("actions"));
  mkdirSync(path("node_modules"));
  symlinkSync(ROOT, path("node_modules/restest"));
  const shell = async (command) => {
    // The config that `restest init` writes names the port that the pages show.
    if (has(CONFIG_FILE)) write(CONFIG_FILE, read(CONFIG_FILE).replaceAll(`"${SHOWN_URL}"`, `"${api.url}"`));
    const env = environmentFor(folder, { PATH: `${path(".bin")}:${process.env.PATH}` });
    const child = spawn("sh", ["-c", `exec 2>&1; ${command.replaceAll(SHOWN_URL, api.url)}`], {
      cwd: folder,
      env,
      stdio: ["ignore", "pipe", "inherit"],
    });
    const [output, [exit]] = await Promise.all([text(child.stdout), once(child, "close")]);
    return { exit, output: output.replaceAll(api.url, SHOWN_URL).trimEnd() };
  };

  let updated = source;
  let examples = 0;
  for (const [block, language, name, content] of source.matchAll(BLOCK)) {
    const filled = content.replaceAll(SHOWN_URL, api.url);
    if (name) write(name, filled);
    else if (language === "json" || language === "yaml") {
      write(`.example.${language}`, filled);
      const { exit, output } = await shell(`restest --allow-exec .example.${language}`);
      t.is(exit, 0, `${content}\n${output}`);
      examples++;
    } else if (language === "console") {
      let actual = "";
      for (const [, command] of content.matchAll(/^\$ (.*)$/gm)) {
        const { exit, output } = await shell(command);
        actual += `$ ${command}\n${output && `${capTimes(output)}\n`}${exit ? `[exit ${exit}]\n` : ""}`;
      }
      if (!process.env.UPDATE) t.is(steady(actual), steady(content));
      else if (process.env.UPDATE === "all" || steady(actual) !== steady(content))
        updated = updated.replace(block, () => `\`\`\`console\n${actual}\`\`\``);
      examples++;
    }
  }
  if (updated !== source) writeFileSync(page, updated);
  return examples;
}
