import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { gzipSync } from "node:zlib";
import test from "ava";
import { get, project } from "../support/command.js";
import { inTurn, reply } from "../support/server.js";

const LAMP = { id: 7, tags: ["x"] };

/** Each: a file's name, its text before and after, and the body if it is not the lamp. */
const TEXTS = {
  "a one-line step": [
    "a.json",
    '[{"url": "/a"}]',
    '[{"url": "/a", "expect": {"body": {"id": "$type number", "tags": {"$all": "$type string"}}}}]',
  ],
  "tabs, a comment and a trailing comma": [
    "a.json",
    '{\r\n\t"url": "/a", // where\r\n}',
    '{\r\n\t"url": "/a", // where\r\n\t"expect": { "body": { "id": "$type number" } },\r\n}',
    { id: 7 },
  ],
  "beside an ignored JSONPath": [
    "a.yaml",
    "url: /a\nexpect:\n  ignore: $..tags\n",
    "url: /a\nexpect:\n  ignore: $..tags\n  body:\n    id: $type number\n",
  ],
  "a key that the last item has as null": [
    "a.yaml",
    "url: /a\n",
    "url: /a\nexpect:\n  body:\n    $all:\n      id: $type number\n      mail: { $if: [$exists, $type string] }\n",
    [
      { id: 1, mail: "a" },
      { id: 2, mail: null },
    ],
  ],
  "a block with no last line break": [
    "a.yaml",
    "url: /a\ntitle: >-\n  A\n  lamp",
    "url: /a\ntitle: >-\n  A\n  lamp\nexpect:\n  body:\n    id: $type number\n    tags: { $all: $type string }",
  ],
  "a matcher that is there": [
    "a.yaml",
    "- url: /a\n  expect:\n    body:\n      tags: $length 1 # one\n\n# Done\n",
    "- url: /a\n  expect:\n    body:\n      tags: { $and: [$length 1, { $all: $type string }] } # one\n      id: $type number\n\n# Done\n",
  ],
  "an open list in a block": [
    "a.yaml",
    "url: /a\nexpect:\n  open_lists: true\n  body:\n  - id: 1 # first\n    n: 2\n",
    'url: /a\nexpect:\n  open_lists: true\n  body:\n    $and:\n      - - id: 1 # first\n          n: 2\n      - $all:\n          id: $type number\n          "n": $type number\n',
    [
      { id: 1, n: 2 },
      { id: 2, n: 2 },
    ],
  ],
  "a step that merges keys in": [
    "a.yaml",
    "x-base: &base { method: get }\nactions:\n  - url: /a\n    <<: *base\n  - { url: /a, <<: *base }\n",
    "x-base: &base { method: get }\nactions:\n  - url: /a\n    <<: *base\n    expect:\n      body:\n        id: $type number\n  - { url: /a, <<: *base, expect: { body: { id: $type number } } }\n",
    { id: 7 },
  ],
  "keys that look like matchers and placeholders": [
    "a.yaml",
    "url: /a\n",
    'url: /a\nexpect:\n  body:\n    "\\\\$type": $type number\n    $ref: $type number\n    "%%(a)s": $type number\n',
    { $type: 1, $ref: 1, "%(a)s": 1 },
  ],
  "places that vary": [
    "a.yaml",
    "url: /a\n",
    "url: /a\nexpect:\n  body:\n    $all:\n      id: { $or: [$type number, $type string] }\n      tags: { $type: array, $if: [$not $empty, { $all: $type string }] }\n      note: { $if: [$exists, $type string] }\n",
    [
      { id: 1, tags: [], gone: null },
      { id: "b", tags: ["x"], note: "n" },
    ],
  ],
};

for (const [name, [file, before, after, body = LAMP]] of Object.entries(TEXTS)) {
  test(`mends ${name}`, async (t) => {
    const { run, read } = await project(t, { [file]: before }, { "/a": body });
    t.regex((await run(["--audit-fix", file])).output, /Mended \d steps? in 1 file/);
    t.is(read(file), after);
    const again = await run(["--audit-fix", file]);
    t.deepEqual([again.exit, read(file)], [0, after]);
    t.regex(again.output, /Nothing to mend/);
  });
}

test("keeps every byte of a file in another encoding, its mode and its link", async (t) => {
  const [text, added] = ["url: /a # \n", "expect:\n  body:\n    é: $type number\n"];
  const cyrillic = Buffer.from("url: /a # \xcb\xe0\xec\xef\xe0\n", "latin1");
  const wide = (what) => Buffer.from(`\ufeff${what}`, "utf16le").swap16();
  const { run, path } = await project(t, { "wide.yaml": wide(text), "real/old.yaml": cyrillic }, { "/a": { é: 1 } });
  symlinkSync("real/old.yaml", path("old.yaml"));
  chmodSync(path("real/old.yaml"), 0o640);
  await run(["--audit-fix", "--encoding", "windows-1251", "wide.yaml", "old.yaml"]);
  t.deepEqual(readFileSync(path("wide.yaml")), wide(text + added));
  t.deepEqual(readFileSync(path("old.yaml")), Buffer.concat([cyrillic, Buffer.from(added.replace("é", '"\\u00e9"'))]));
  t.deepEqual([lstatSync(path("old.yaml")).isSymbolicLink(), statSync(path("old.yaml")).mode & 0o777], [true, 0o640]);
});

test("names the steps that it leaves, and mends the others", async (t) => {
  const shared =
    "- url: /a\n  expect: &e { body: { id: 7 } }\n- url: /a\n  expect: *e\n- &s { url: /a }\n- { <<: *s, title: Too }\n";
  const packed = gzipSync('{"url": "/a"}');
  const { run, read, path } = await project(t, { "a.yaml": shared, "b.json.gz": packed }, { "/a": LAMP });
  const { exit, output } = await run(["--audit-fix", "a.yaml", "b.json.gz"]);
  t.is(exit, 0);
  t.deepEqual(output.match(/a\.yaml:\d(?=: a YAML alias)/g), ["a.yaml:1", "a.yaml:3", "a.yaml:5"]);
  t.regex(output, /b\.json\.gz:1: its file is compressed/);
  t.is(
    read("a.yaml"),
    shared.replace("Too", "Too, expect: { body: { id: $type number, tags: { $all: $type string } } }"),
  );
  t.deepEqual(readFileSync(path("b.json.gz")), packed);
});

test("an included step is mended once, for all its passing runs", async (t) => {
  const include = { action: "include", filename: "part.yaml", exec: true };
  const files = {
    "a.json": [include],
    "b.json": [{ audit: false, actions: [include] }],
    "part.yaml": "url: /a\nretries: 1\n",
  };
  const routes = { "/a": inTurn(reply(503, { error: "x" }), { id: 1, note: "n" }, { id: 2 }) };
  const { run, read } = await project(t, files, routes);
  t.is((await run(["--audit-fix", "a.json", "b.json"])).exit, 0);
  t.is(
    read("part.yaml"),
    "url: /a\nretries: 1\nexpect:\n  body:\n    id: $type number\n    note: { $if: [$exists, $type string] }\n",
  );
});

test("writes no key that holds a secret or is left out, also under strict and --show-secrets", async (t) => {
  const body = { user: { token: "tok-27182818", "tok-27182818": 1, "key-31415926": 1, trace: "t", at: 1, id: 1 } };
  const step = get("/a", {
    audit: { ignore: "user.trace" },
    expect: { strict: true, ignore: "user.at", body: { user: "$exists" } },
  });
  const { run, read } = await project(t, { "a.json": step }, { "/a": body });
  await run(["--audit-fix", "--show-secrets", "--secret", "k:key-31415926", "a.json"]);
  t.notRegex(read("a.json"), /27182818|31415926|"trace"|"at"/);
  t.regex(read("a.json"), /"id": "\$type number"/);
  t.is((await run(["a.json"])).exit, 0);
});

test("a file that has changed during the run is not written, and that is exit 3", async (t) => {
  const edit = (request, response) => {
    write("a.yaml", "url: /a # edited\n");
    reply(200, LAMP)(request, response);
  };
  const { run, read, write, json } = await project(t, { "a.yaml": "url: /a\n" }, { "/a": edit });
  const { exit, output } = await run(["--audit-fix", "a.yaml", "--json", "r.json"]);
  t.deepEqual([exit, json("r.json").exitCode, read("a.yaml")], [3, 3, "url: /a # edited\n"]);
  t.regex(output, /Cannot write a\.yaml: it has changed since this run read it/);
});

test("a dry run, a shard and a config file mend nothing, but a run under its --min-score does", async (t) => {
  const { run, read } = await project(t, { "a.yaml": "url: /a\n", "c.json": { audit_fix: true } }, { "/a": LAMP });
  t.regex((await run(["--audit-fix", "--dry", "a.yaml"])).output, /Nothing was mended: a dry run/);
  t.regex((await run(["--audit-fix", "--shard", "1/1", "a.yaml"])).output, /Nothing was mended: a shard/);
  t.regex((await run(["--config", "c.json", "a.yaml"])).output, /A config file cannot ask for files to be mended/);
  t.is(read("a.yaml"), "url: /a\n");
  t.is((await run(["--audit-fix", "--min-score", "90", "a.yaml"])).exit, 1);
  t.regex(read("a.yaml"), /expect/);
});

test("a key that is the secret of another step is neither written nor shown", async (t) => {
  const login = get("/login?api_key=key-31415926", { audit: false });
  const routes = {
    "/login": { access_token: "tok-27182818", password: "required" },
    "/a": { "tok-27182818": 1, "key-31415926": 1, required: 1 },
  };
  const { run, read } = await project(t, { "a.json": get("/a"), "b.json": login }, routes);
  const { output } = await run(["--audit-fix", "a.json", "b.json"]);
  t.notRegex(output + read("a.json"), /27182818|31415926/);
  t.deepEqual(JSON.parse(read("a.json")).expect, { body: { required: "$type number" } });
});
