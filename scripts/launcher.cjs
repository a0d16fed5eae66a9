#!/usr/bin/env node
// The `restest` bin; the build fills in the core chunk's name. It starts that chunk from V8's code cache, which
// spares compiling it at every run. Another version of Node rejects the cache, and compiles as usual.
const { existsSync, readFileSync } = require("node:fs");
const Module = require("node:module");
const { Script } = require("node:vm");

const filename = require.resolve("./CORE_CHUNK");
const cache = `${filename}.cache`;
const script = new Script(Module.wrap(readFileSync(filename, "utf8")), {
  filename,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
const core = Object.assign(new Module(filename), { filename, loaded: true });
require.cache[filename] = core;
script.runInThisContext()(core.exports, require, core, filename, __dirname);
require("./command.cjs");

module.exports = { script, cache };
