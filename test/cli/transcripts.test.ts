import { readdirSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { ROOT } from "../support/command.js";
import { checkPage } from "../support/transcript.js";

const FOLDER = join(ROOT, "test/cli/transcripts");

for (const name of readdirSync(FOLDER)) {
  test(`what users read: ${name}`, async (t) => {
    t.true((await checkPage(t, join(FOLDER, name))) > 0);
  });
}
