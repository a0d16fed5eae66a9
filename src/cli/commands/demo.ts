import { once } from "node:events";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { DOCUMENT } from "../../demo/routes.js";
import { startDemoApi } from "../../demo/server.js";
import type { Settings } from "../../options/option.js";
import { packageFile } from "../../package.js";
import { shellWord } from "../../report/curl/shell.js";
import type { Call } from "../command.js";
import { listenForInterrupts } from "../interrupts.js";
import { runCommand } from "./run.js";

/** As short as it can be written from here. */
function example(name: string): string {
  const path = packageFile(join("actions", name));
  return relative(".", path).startsWith("..") ? path : relative(".", path);
}

export async function demoCommand(call: Call): Promise<number> {
  const api = await startDemoApi(call.settings.port);
  try {
    return await (call.settings.serve ? serve : tour)(api.url, call);
  } finally {
    api.close();
  }
}

async function serve(url: string, { terminal }: Call): Promise<number> {
  const { signal, release } = listenForInterrupts();
  terminal.print(`The demo API is at ${url} until you press Ctrl-C. GET / lists its routes. Try:\n`);
  terminal.print(`  restest --base-url ${url} ${shellWord(example("login.json"))}`);
  terminal.flush();
  await once(signal, "abort");
  release();
  return 0;
}

async function tour(url: string, call: Call): Promise<number> {
  const { terminal, settings } = call;
  const folder = mkdtempSync(join(tmpdir(), "restest-demo-"));
  const state = join(folder, "state.json");
  const { quiet, verbose, curl, step } = settings;
  const workflows = readdirSync(example("")).filter((name) => /^[^_].*\.(?:json|yaml)$/.test(name));
  const runs: [about: string, files: string[], settings: Settings][] = [
    [
      `A small shop API is running at ${url}. First, the example workflows, held to its OpenAPI document.`,
      workflows.sort(),
      { openapi: [example(DOCUMENT)], ...settings },
    ],
    [
      "Now one run saves its variables: restest --env-save state.json ...",
      ["two-runs/1-place-order.json"],
      { quiet, verbose, curl, step, envSave: state },
    ],
    [
      "And the next one loads them: restest --env-load state.json ...",
      ["two-runs/2-cancel-order.json"],
      { quiet, verbose, curl, step, envLoad: [state] },
    ],
  ];
  try {
    for (const [about, files, own] of settings.dry ? runs.slice(0, 1) : runs) {
      if (!quiet) terminal.print(`${terminal.paint.cyan(about)}\n`);
      const exitCode = await runCommand({
        ...call,
        operands: files.map(example),
        settings: { ...own, baseUrl: url, proxy: "" },
      });
      if (exitCode !== 0) return exitCode;
      if (!quiet) terminal.print("");
    }
    if (!quiet)
      terminal.print("Next: restest demo --serve keeps this API up, and restest init starts a project of your own.");
    return 0;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
