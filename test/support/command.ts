import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { serve } from "./server.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const BIN = join(ROOT, "dist/restest.cjs");

/** A temporary folder with these files: text and bytes as they are, anything else as JSON. */
export function folderWith(t, files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "restest-test-"));
  t.teardown(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name) => join(folder, name);
  const write = (name, content) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(
      path(name),
      typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content, null, 2),
    );
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  const read = (name) => readFileSync(path(name), "utf8");
  return { folder, path, write, read, json: (name) => JSON.parse(read(name)), has: (name) => existsSync(path(name)) };
}

export function environmentFor(folder, more = {}) {
  return { PATH: process.env.PATH, HOME: join(folder, ".home"), TZ: "UTC", LANG: "C.UTF-8", ...more };
}

const waiting = [];
let free = 4;

/** Runs the built command. ava starts all of a file's tests at once, so they take turns here. */
export async function restest(words, options = {}) {
  if (--free < 0) await new Promise((resume) => waiting.push(resume));
  try {
    return await start(words, options);
  } finally {
    free++;
    waiting.shift()?.();
  }
}

/** `onStart` gets the process. */
async function start(words, { cwd = ROOT, env = {}, input = "", onStart = (_child) => {} } = {}) {
  const child = spawn(process.execPath, [BIN, ...words], { cwd, env: environmentFor(cwd, env) });
  const result = { exit: -1, stdout: "", output: "" };
  child.stdout.setEncoding("utf8").on("data", (text) => {
    result.stdout += text;
    result.output += text;
  });
  child.stderr.setEncoding("utf8").on("data", (text) => {
    result.output += text;
  });
  child.stdin.on("error", () => {}).end(input);
  onStart(child);
  [result.exit] = await once(child, "close");
  if (/^\s+at .*:\d+:\d+\)?$|could not go on/m.test(result.output))
    throw new Error(`restest crashed:\n${result.output}`);
  return result;
}

/** A folder and a server. `run` gives the command that server as its base URL; in a text file, API stands for it. */
export async function project(t, files, routes = {}) {
  const api = await serve(t, routes);
  const filled = Object.entries(files).map(([name, content]) => [
    name,
    typeof content === "string" ? content.replaceAll("API/", `${api.url}/`) : content,
  ]);
  const place = folderWith(t, Object.fromEntries(filled));
  const command = async (words, options = {}) => {
    const before = api.requests.length;
    const result = await restest(words, { cwd: place.folder, ...options });
    const requests = api.requests.slice(before);
    return { ...place, ...result, requests, sent: requests.map(({ method, url }) => `${method} ${url}`) };
  };
  return { ...place, api, command, run: (words, options = {}) => command(["--base-url", api.url, ...words], options) };
}

/** Runs one workflow, a.json, and gives what happened and the variables that it left. */
export async function play(t, workflow, { routes = {}, files = {}, flags = [], ...options } = {}) {
  const { run } = await project(t, { "a.json": workflow, ...files }, routes);
  const result = await run(["a.json", "--env-save", "saved.json", ...flags], options);
  return { ...result, saved: result.has("saved.json") ? result.json("saved.json") : undefined };
}

export const set = (key, value) => ({ action: "set", key, value });
export const get = (url, more = {}) => ({ url, ...more });
export const post = (url, more = {}) => ({ method: "post", url, ...more });
