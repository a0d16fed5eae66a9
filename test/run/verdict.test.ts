import test from "ava";
import fc from "fast-check";
import { VERDICT_PROPERTY } from "../properties/verdict.js";
import { get, play } from "../support/command.js";

test("exit 0 means that everything asked for ran and held, and every report agrees", async (t) => {
  await t.notThrowsAsync(fc.assert(VERDICT_PROPERTY, { seed: 2026, numRuns: 250 }));
});

test("a set does not make a pass of a loop over nothing", async (t) => {
  const routes = { "/a": {} };
  const idle = [
    { action: "set", key: "rows", value: [] },
    { action: "each", in: "%(rows)s", as: "row", actions: [get("/a")] },
  ];
  const { exit, output } = await play(t, idle, { routes });
  t.is(exit, 3);
  t.regex(output, /Nothing was sent or checked/);
  t.is((await play(t, [...idle, get("/a")], { routes })).exit, 0);
  t.is((await play(t, idle.slice(0, 1), { routes })).exit, 0);
});
