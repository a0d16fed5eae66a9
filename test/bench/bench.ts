// Times the built command as a whole process. `--others` also installs and times Newman and Step CI.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { build } from "esbuild";
import { BIN } from "../support/command.js";
import { compare } from "./measure.js";
import { installOthers } from "./others.js";

const { values: flags } = parseArgs({
  options: { others: { type: "boolean" }, rounds: { type: "string", default: "11" } },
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

function report(work, [measured, beside], most, mostMemory = Number.POSITIVE_INFINITY) {
  const [time, memory] = [measured.ms / beside.ms, measured.mb / beside.mb];
  const isMet = time <= most && memory <= mostMemory;
  if (!isMet) process.exitCode = 1;
  console.log(
    `${work.padEnd(46)}${shown(measured)}${shown(beside)}  ${time.toFixed(3)} × time, ${memory.toFixed(2)} × memory  ${isMet ? "meets" : "MISSES"} ${most}`,
  );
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
    ["1 request", "/small", 1, 1.3],
    ["1,000 requests", "/small", 1000, 1.25],
    ["one 12 MB body", "/large", 1, 1.3],
  ]) {
    const commands = [
      restest("a.json", Array(count).fill({ url, tests: TESTS })),
      ["bare.cjs", base + url, String(count)],
    ];
    report(`${work}, beside the bare script`, await compare(commands, rounds, folder), most);
    for (const { name, commandFor } of others)
      console.log(`  ${name}`.padEnd(46) + shown((await compare([commandFor(base + url, count)], 3, folder))[0]));
  }

  const fewer = Math.ceil(rounds / 2);
  const repeating = [10_000, 1000].map((repeat) =>
    restest(`${repeat}.json`, [{ url: "/small", tests: TESTS, repeat }]),
  );
  report("repeat 10,000, beside 1,000", await compare(repeating, fewer, folder), 10, 1.5);

  mkdirSync(join(folder, "suite"));
  for (let file = 0; file < 32; file++) restest(`suite/${file}.json`, Array(5).fill({ url: "/slow", tests: TESTS }));
  const suite = [BIN, "--base-url", base, "suite"];
  report(
    "32 files with --jobs 32, beside one by one",
    await compare([[...suite, "--jobs", "32"], suite], Math.min(fewer, 3), folder),
    0.1,
  );

  const filtering = [1_000_000, 100_000].map((count) =>
    restest(`${count}.json`, [
      { url: `/items/${count}`, tests: [{ field: "items.[price>=500]", mode: "SIZE", value: count / 2 }] },
    ]),
  );
  report("a filter over 1,000,000 items, beside 100,000", await compare(filtering, fewer, folder), 12);
} finally {
  server.stdin.end();
  rmSync(folder, { recursive: true, force: true });
}
