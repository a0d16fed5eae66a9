import test from "ava";
import { get, play } from "../support/command.js";

test("a writeOnly value that a response leaks is in no output", async (t) => {
  const schema = { properties: { pin: { type: "integer", writeOnly: true } } };
  const responses = { 200: { content: { "application/json": { schema } } } };
  const result = await play(
    t,
    { actions: [get("/me")] },
    {
      routes: { "/me": { pin: "zq-77120934" } },
      files: { "api.json": { openapi: "3.0.3", paths: { "/me": { get: { responses } } } } },
      flags: ["--openapi", "api.json", "--verbose", "--json", "r.json"],
    },
  );
  const outputs = [result.stdout, JSON.stringify(result.json("r.json"))];
  for (const output of outputs) {
    t.regex(output, /pin is writeOnly/);
    t.notRegex(output, /77120934/);
  }
});
