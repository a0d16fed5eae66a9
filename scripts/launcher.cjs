#!/usr/bin/env node
// The `restest` bin. Node 22 and later can keep what they have compiled for the next run, if asked before it loads.
require("node:module").enableCompileCache?.();
require("./command.cjs");
