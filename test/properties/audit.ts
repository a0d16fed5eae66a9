// The audit calls a fault caught exactly when a run against a server with that fault fails.
import assert from "node:assert/strict";
import fc from "fast-check";
import { run } from "../../src/index.js";
import { folderWith } from "../support/command.js";
import { serve } from "../support/server.js";
import { bodies, choices, faultsOf, partsFor, textOf, workflowOf } from "./audit-world.js";

function sending({ status, body }) {
  const text = textOf(body);
  return (_request, response) =>
    response.writeHead(status, { "content-type": "application/json", "content-length": text.length }).end(text);
}

export const AUDIT_PROPERTY = fc.asyncProperty(bodies, choices, async (body, chosen) => {
  const teardowns = [];
  const t = { teardown: (undo) => teardowns.push(undo) };
  try {
    const faults = faultsOf(body);
    const routes = Object.fromEntries(faults.map((fault, index) => [`/${index}`, sending(fault)]));
    const { url: baseUrl } = await serve(t, { ...routes, "/true": sending({ status: 200, body }) });
    const { path, write } = folderWith(t);
    const play = (name, parts, options = {}) => {
      write(`${name}.json`, workflowOf(`/${name}`, parts));
      return run({ files: [path(`${name}.json`)], baseUrl, proxy: "", ...options });
    };

    const parts = [];
    for (const part of partsFor(body, chosen)) if ((await play("true", [...parts, part])).ok) parts.push(part);
    const { ok, audit } = await play("true", parts, { audit: true });
    assert.ok(ok);

    const unnoticed = [];
    for (const [index, { place, fault }] of faults.entries())
      if ((await play(index, parts)).ok) unnoticed.push(`${place} ${fault}`);
    const missed = audit.steps[0].missed.flatMap(({ place, faults }) => faults.map((fault) => `${place} ${fault}`));
    assert.deepEqual(missed.toSorted(), unnoticed.toSorted(), JSON.stringify(workflowOf("/true", parts)));
    assert.deepEqual([audit.total, audit.caught], [faults.length, faults.length - unnoticed.length]);
  } finally {
    for (const undo of teardowns) undo();
  }
});
