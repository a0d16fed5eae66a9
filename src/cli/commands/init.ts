import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { codeOf } from "../../lang/error.js";
import { oneLine } from "../../report/terminal/text.js";
import { problem } from "../../source/problem.js";
import { reasonFor, statOf } from "../../source/read.js";
import type { Call } from "../command.js";
import { CONFIG_FILE } from "../config.js";

const PORT = 4000;
const INSTALLED_SCHEMA = "node_modules/restest/dist/schema.json";

const CONFIG = `{
  "base_url": "http://127.0.0.1:${PORT}",
  "vars": { "email": "ada@example.com" },
  "profiles": {
    "staging": { "base_url": "https://staging.example.com" }
  }
}
`;

const workflow = (schemaLine: string): string => `{${schemaLine}
  "name": "A first workflow",
  "actions": [
    {
      "title": "Log in",
      "method": "post",
      "url": "/auth/login",
      "body": { "email": "%(email)s", "password": "open-sesame" },
      "fields": ["token", ["user.id", "user_id"]]
    },
    {
      "title": "Read the profile, with the token",
      "url": "/users/%(user_id)s",
      "tests": [{ "field": "email", "value": "%(email)s" }]
    }
  ]
}
`;

export async function initCommand({ operands: [folder = ".", extra], terminal }: Call): Promise<number> {
  if (extra !== undefined) throw problem(undefined, "init takes one folder at most.");
  const schemaLine = statOf(join(folder, INSTALLED_SCHEMA)) ? `\n  "$schema": "../${INSTALLED_SCHEMA}",` : "";
  for (const [name, text] of [
    [CONFIG_FILE, CONFIG],
    ["workflows/first.json", workflow(schemaLine)],
  ] as const) {
    const path = join(folder, name);
    terminal.print(create(path, text) ? `Wrote ${oneLine(path)}` : `Kept ${oneLine(path)}, which is already there.`);
  }
  terminal.print(`\nTo try it, leave this running:  restest demo --serve --port ${PORT}`);
  terminal.print("and in another terminal:        restest workflows");
  terminal.print(`Then put your own API's address in ${CONFIG_FILE}.`);
  return 0;
}

/** False if the file is there already. */
function create(path: string, text: string): boolean {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text, { flag: "wx" });
    return true;
  } catch (error) {
    if (codeOf(error) === "EEXIST" && statOf(dirname(path))?.isDirectory()) return false;
    throw problem(
      undefined,
      `Cannot write ${path}: ${codeOf(error) === "EEXIST" ? "a part of its path is not a folder" : reasonFor(error)}.`,
    );
  }
}
