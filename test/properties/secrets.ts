// A unique value is planted by each way in, each kind of step and failure is driven, and no output may hold it.
import assert from "node:assert/strict";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { restest } from "../support/command.js";
import { serve } from "../support/server.js";
import { BROKEN_BY_ALL, SPELLINGS, USES, WAYS_IN } from "./secret-ways.js";

const REPORTS = ["json", "junit", "html", "log", "csv", "postman"];

const letters = (length) =>
  fc.string({ unit: fc.constantFrom(..."bcdfghjkmnpqrstvwxz"), minLength: length, maxLength: length });
const signs = fc.string({ unit: fc.constantFrom(...` !"#&'*+,/:<=>?@[\\]^|~éЖ€😀`), maxLength: 3 });

/** Its two cores are the same in every spelling that leaves letters alone, and show a leak of either half. */
const secrets = fc.tuple(letters(7), signs, letters(7)).map(([head, middle, tail]) => ({
  cores: [`Q${head}7`, `8${tail}Q`],
  text: `Q${head}7${middle}8${tail}Q`,
}));

const plans = fc.record({
  secret: secrets,
  way: fc.constantFrom(...Object.keys(WAYS_IN)),
  uses: fc.subarray(Object.keys(USES), { minLength: 1 }),
  spelling: fc.constantFrom(...Object.keys(SPELLINGS)),
  layout: fc.constantFrom(0, 2),
  flags: fc.subarray([["--audit"], ["--curl"], ["--verbose"], ["--jobs", "2"], ["--quiet"], ["--openapi", "api.json"]]),
});

export async function leaksOf({ secret, way, uses, spelling, layout, flags }) {
  const teardowns = [];
  const folder = mkdtempSync(join(tmpdir(), "restest-secret-"));
  try {
    const planted = WAYS_IN[way](secret.text);
    const text = planted.text ?? secret.text;
    const echo = (request, response) => {
      const body = {
        said: SPELLINGS[spelling](text),
        url: request.url,
        body: request.body,
        list: [{ v: text }],
        byKey: { [text]: 1 },
        errors: [{ message: `No ${text}`, path: [text] }],
      };
      response.writeHead(200, { "content-type": "application/json" }).end(JSON.stringify(body));
    };
    const api = await serve({ teardown: (undo) => teardowns.push(undo) }, { "/echo": echo, ...planted.routes });
    const later = planted.variable ? uses.flatMap((use) => USES[use](planted.variable)) : [];
    const actions = planted.actions?.(later) ?? later;
    const files = {
      "api.json": JSON.stringify(BROKEN_BY_ALL),
      "held.xml": "<a>%(held)s</a>",
      "a.json": JSON.stringify({ ...planted.top, actions }, null, layout),
      ...planted.files,
    };
    for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
    const words = [
      ...["a.json", "--base-url", api.url, "--dont-stop-on-error", "--allow-exec", "--env-save", "saved.json"],
      ...REPORTS.flatMap((name) => [`--${name}`, `out.${name}`]),
      ...flags.flat(),
      ...(planted.flags ?? []),
    ];
    const { output, exit } = await restest(words, { cwd: folder, env: planted.env });
    assert.equal(exit === 2, planted.isRefused === true, output);
    const written = [...REPORTS.map((name) => `out.${name}`), ...(planted.isNeverSaved ? ["saved.json"] : [])]
      .filter((name) => !planted.isRefused || existsSync(join(folder, name)))
      .map((name) => [name, readFileSync(join(folder, name), "utf8")]);
    const sought = [...secret.cores, SPELLINGS[spelling](text), btoa(secret.cores[0])].map((form) =>
      form.toLowerCase(),
    );
    return [["the terminal", output], ...written].flatMap(([name, content]) => {
      const at = Math.max(...sought.map((form) => content.toLowerCase().indexOf(form)));
      return at < 0 ? [] : `${name}: …${content.slice(Math.max(0, at - 100), at + 40)}`;
    });
  } finally {
    for (const undo of teardowns) undo();
    rmSync(folder, { recursive: true, force: true });
  }
}

export const SECRETS_PROPERTY = fc.asyncProperty(plans, async (plan) => assert.deepEqual(await leaksOf(plan), []));
