// Times the built command as a whole process. `--others` also installs and times Newman and Step CI.
// `--only TEXT` runs the rows whose name has that text.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { build } from "esbuild";
import { stringify } from "yaml";
import { BIN } from "../support/command.js";
import { entry, recording } from "../support/har.js";
import { auth, collection, item, rawJson } from "../support/postman.js";
import { compare } from "./measure.js";
import { installOthers } from "./others.js";
import { SMALL_API } from "./small-api.js";

const { values: flags } = parseArgs({
  options: {
    others: { type: "boolean" },
    only: { type: "string", default: "" },
    rounds: { type: "string", default: "11" },
  },
});
const rounds = Number(flags.rounds);
const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "restest-bench-"));
const server = spawn(process.execPath, [here("server.mjs")], { stdio: ["pipe", "pipe", "inherit"] });
const base = `http://127.0.0.1:${Number((await once(server.stdout, "data"))[0])}`;

const TESTS = [
  { field: "ok", value: true },
  { field: "items[1].name", value: "Item 1" },
];

function restest(name, actions, ...more) {
  writeFileSync(join(folder, name), JSON.stringify({ actions }, null, 2));
  return [BIN, "--base-url", base, name, ...more];
}

const shown = ({ ms, mb }) => `${Math.round(ms)} ms, ${Math.round(mb)} MB`.padStart(18);

let rowsRun = 0;

/** Times a command beside another. `most` limits the ratio of times, the ratio of memory, the first's MB and ms, and the ms that it adds. */
async function row(work, commands, times, most) {
  if (!work.includes(flags.only)) return false;
  rowsRun++;
  const [measured, beside] = await compare(commands, times, folder);
  const found = {
    time: measured.ms / beside.ms,
    memory: measured.mb / beside.mb,
    MB: measured.mb,
    ms: measured.ms,
    "added ms": measured.ms - beside.ms,
  };
  const limits = Object.entries(most);
  const isMet = limits.every(([name, limit]) => found[name] <= limit);
  if (!isMet) process.exitCode = 1;
  const verdict = `${isMet ? "meets" : "MISSES"} ${limits.map((limit) => limit.join(" ")).join(", ")}`;
  console.log(
    `${work.padEnd(52)}${shown(measured)}${shown(beside)}  ${found.time.toFixed(3)} × time, ${found.memory.toFixed(2)} × memory  ${verdict}`,
  );
  return true;
}

/** A login for each row of a table of passwords, with every report on. */
function loggingIn(count) {
  const rows = Array.from(
    { length: count },
    (_, id) => `user${id},Pw!${((id * 2654435761) % 2 ** 32).toString(36)}#${id}\n`,
  );
  writeFileSync(join(folder, `users-${count}.csv`), `user,password\n${rows.join("")}`);
  const login = { method: "post", url: "/small", body: "%(row)s", tests: TESTS };
  const each = { action: "each", in: { $file: `users-${count}.csv` }, as: "row", actions: [login] };
  const reports = ["json", "junit", "html", "log", "csv", "postman"].flatMap((kind) => [`--${kind}`, `out.${kind}`]);
  return restest(`logins-${count}.json`, [each], "--log-clean", ...reports);
}

/** An OpenAPI document of /small and of many other operations, each with a schema of its own. */
function describing(count) {
  const gives = (name) => {
    const content = { "application/json": { schema: { $ref: `#/components/schemas/${name}` } } };
    return { get: { responses: { 200: { description: "The thing that was asked for", content } } } };
  };
  const properties = () => ({
    ok: { type: "boolean", description: "Whether all went well" },
    items: { type: "array", items: { required: ["name"], properties: { name: { type: "string", pattern: "^\\w" } } } },
  });
  const names = ["small", ...Array.from({ length: count }, (_, id) => `thing${id}`)];
  const byName = (entry) => Object.fromEntries(names.map(entry));
  const schemas = byName((name) => [name, { type: "object", required: ["ok"], properties: properties() }]);
  return { openapi: "3.0.3", paths: byName((name) => [`/${name}`, gives(name)]), components: { schemas } };
}

/** A recording in which each call sends a token, and an id that the call before it was given. */
function converting(megabytes) {
  const idOf = (call, item) => `ord_${((call * 100 + item + 1e6) * 2654435761).toString(36)}`;
  const headers = { Authorization: "Bearer eyJhbGciOi8f3k2", Accept: "application/json", "User-Agent": "Mozilla/5.0" };
  const calls = Array.from({ length: megabytes * 50 }, (_, call) => {
    const items = Array.from({ length: 100 }, (_, item) => {
      const id = idOf(call, item);
      return { id, href: `/orders/${id}`, quantity: item, paid: true, note: "Leave it at the door. ".repeat(4) };
    });
    const line = `POST ${base}/orders/${idOf(call - 1, 7)}/related?page=1`;
    return entry(line, { headers, json: { after: idOf(call - 1, 99) }, gives: { items } });
  });
  const login = entry(`POST ${base}/login`, { gives: { token: "eyJhbGciOi8f3k2" } });
  writeFileSync(join(folder, `${megabytes}.har`), recording([login, ...calls]));
  return [BIN, "convert", `${megabytes}.har`];
}

function convertingCollection(count) {
  const test = [
    "const order = pm.response.json();",
    'pm.test("Made", () => pm.response.to.have.status(201));',
    'pm.test("Has lines", () => pm.expect(order.lines).to.have.lengthOf(2));',
    'pm.environment.set("order", order.id);',
  ].join("\n");
  const items = Array.from({ length: count }, (_, index) =>
    item(`POST /orders/{{order}}/${index}?at={{$timestamp}}`, {
      body: rawJson('{"of": {{order}}, "id": "{{$guid}}"}'),
      test,
    }),
  );
  const more = { auth: auth("bearer", { token: "eyJhbGciOi8f3k2" }) };
  writeFileSync(join(folder, `${count}.postman.json`), JSON.stringify(collection(base, items, more), null, 2));
  return [BIN, "convert", `${count}.postman.json`];
}

try {
  await build({
    entryPoints: [here("bare.mjs")],
    outfile: join(folder, "bare.cjs"),
    bundle: true,
    platform: "node",
    logLevel: "error",
  });
  const others = flags.others ? installOthers(folder) : [];
  console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}; medians of ${rounds} rounds`);

  for (const [work, url, count, most] of [
    ["1 request", "/small", 1, 1.4],
    ["1,000 requests", "/small", 1000, 1.35],
    ["one 12 MB body", "/large", 1, 1.3],
  ]) {
    const commands = [
      restest("a.json", Array(count).fill({ url, tests: TESTS })),
      ["bare.cjs", base + url, String(count)],
    ];
    if (!(await row(`${work}, beside the bare script`, commands, rounds, { time: most }))) continue;
    for (const { name, commandFor } of others)
      console.log(`  ${name}`.padEnd(52) + shown((await compare([commandFor(base + url, count)], 3, folder))[0]));
  }

  const checked = restest("checked.json", Array(1000).fill({ url: "/small?limit=3", tests: TESTS }));
  writeFileSync(join(folder, "small-api.json"), JSON.stringify(SMALL_API));
  const holding = [[...checked, "--openapi", "small-api.json"], checked];
  await row("1,000 requests with --openapi, beside without", holding, rounds, { time: 1.3 });

  const fewer = Math.ceil(rounds / 2);
  const repeating = [10_000, 1000].map((repeat) =>
    restest(`${repeat}.json`, [{ url: "/small", tests: TESTS, repeat }]),
  );
  await row("repeat 10,000, beside 1,000", repeating, fewer, { time: 10, memory: 1.5 });

  mkdirSync(join(folder, "suite"));
  for (let file = 0; file < 32; file++) restest(`suite/${file}.json`, Array(5).fill({ url: "/slow", tests: TESTS }));
  const suite = [BIN, "--base-url", base, "suite"];
  const few = Math.min(fewer, 3);
  await row("32 files with --jobs 32, beside one by one", [[...suite, "--jobs", "32"], suite], few, { time: 0.1 });

  const filtering = [1_000_000, 100_000].map((count) =>
    restest(`${count}.json`, [
      { url: `/items/${count}`, tests: [{ field: "items.[price>=500]", mode: "SIZE", value: count / 2 }] },
    ]),
  );
  await row("a filter over 1,000,000 items, beside 100,000", filtering, fewer, { time: 12 });

  const streaming = [100_000, 10_000].map((count) =>
    restest(`events-${count}.json`, [
      {
        url: "/events",
        stream: { until: { data: { id: count - 1 } } },
        tests: [{ field: "#rt:events", value: count }],
      },
    ]),
  );
  await row("a stream of 100,000 events, beside 10,000", streaming, fewer, { ms: 3000 });

  const searching = [
    restest("xpath.json", [{ url: "/xml", tests: [{ field: "rt:body.xpath('count(//Key)')", value: 40_000 }] }]),
    restest("xml.json", [{ url: "/xml" }]),
  ];
  await row("an XPath over 5 MB, beside only fetching it", searching, few, { ms: 3000 });

  const single = restest("one.json", [{ url: "/small", tests: TESTS }]);
  for (const [size, name, text, most] of [
    ["2 MB JSON", "api.json", () => JSON.stringify(describing(2150), null, 2), 500],
    ["3 MB YAML", "api.yaml", () => stringify(describing(5000)), 3000],
  ]) {
    writeFileSync(join(folder, name), text());
    await row(`--openapi of ${size}, beside without`, [[...single, "--openapi", name], single], fewer, {
      "added ms": most,
    });
  }

  const types = Object.fromEntries(Array.from({ length: 48 }, (_, n) => [`field${n}`, "$type number"]));
  const typed = restest("typed.json", [{ url: "/wide", expect: { body: { ok: true, items: { $all: types } } } }]);
  await row("--audit of 1 MB with 50 places, beside without", [[...typed, "--audit"], typed], fewer, { ms: 2000 });

  const paging = restest("pages.json", [{ url: "/page", tests: TESTS, repeat: 3000 }]);
  const logging = [[...paging, "--log-clean", "--log", "pages.log"], paging];
  await row("3,000 responses of 71 KB with --log, beside without", logging, few, { MB: 150 });
  await row("4,000 secrets with all reports, beside 400", [4000, 400].map(loggingIn), few, { time: 12 });
  await row("converting a HAR of 50 MB, beside 5 MB", [50, 5].map(converting), few, { ms: 5000, time: 12 });
  await row("converting 1,000 Postman requests, beside 100", [1000, 100].map(convertingCollection), few, {
    ms: 5000,
    time: 12,
  });
  if (rowsRun === 0) throw new Error(`No row has "${flags.only}" in its name.`);
} finally {
  server.stdin.end();
  rmSync(folder, { recursive: true, force: true });
}
