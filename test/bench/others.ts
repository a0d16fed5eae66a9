// Newman and Step CI, making the same requests and checks.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const SCRIPT = [
  "const body = pm.response.json();",
  'pm.test("status", () => pm.response.to.have.status(200));',
  'pm.test("ok", () => pm.expect(body.ok).to.equal(true));',
  'pm.test("name", () => pm.expect(body.items[1].name).to.equal("Item 1"));',
];

const TOOLS = {
  newman: (url, count) => ({
    info: { name: "bench", schema: "https://schema.getpostman.com/json/collection/v2.1.0/collection.json" },
    item: Array(count).fill({ request: url, event: [{ listen: "test", script: { exec: SCRIPT } }] }),
  }),
  stepci: (url, count) => ({
    version: "1.1",
    name: "bench",
    tests: {
      all: {
        steps: Array(count).fill({
          http: { url, method: "GET", check: { status: 200, jsonpath: { "$.ok": true, "$.items[1].name": "Item 1" } } },
        }),
      },
    },
  }),
};

/** Installs both into the folder. Gives each one's name, and a function from a workload to its command. */
export function installOthers(folder) {
  writeFileSync(join(folder, "package.json"), "{}");
  execFileSync(
    "npm",
    ["install", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error", "newman@6", "stepci@2"],
    { cwd: folder, stdio: "inherit" },
  );
  return Object.entries(TOOLS).map(([name, documentFor]) => {
    const { version, bin } = JSON.parse(readFileSync(join(folder, "node_modules", name, "package.json"), "utf8"));
    const commandFor = (url, count) => {
      writeFileSync(join(folder, `${name}.json`), JSON.stringify(documentFor(url, count)));
      return [join("node_modules", name, bin[name] ?? bin), "run", `${name}.json`];
    };
    return { name: `${name} ${version}`, commandFor };
  });
}
