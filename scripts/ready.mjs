// Lets `npm start` and `npm test` work on a fresh clone: installs what is missing or out of date, and builds.
import { execSync } from "node:child_process";
import { statSync } from "node:fs";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

const isInstalled =
  changedAt("node_modules/esbuild") > 0 &&
  changedAt("node_modules/.package-lock.json") >= changedAt("package-lock.json") - 5000;
if (!isInstalled) execSync("npm ci --include=dev --ignore-scripts --no-audit --no-fund", { stdio: "inherit" });
await import("./build.mjs");
