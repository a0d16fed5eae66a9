import test from "ava";
import { answers, gives, integer, json, text, v3 } from "../support/api-documents.js";
import { get, play } from "../support/command.js";
import { inTurn, reply } from "../support/server.js";

const PIN = "zq-77120934";
const secret = { ...text, writeOnly: true };
const withPin = { properties: { pin: secret } };
const named = (name) => ({ $ref: `#/components/schemas/${name}` });
const schemas = { Card: withPin, Cash: { properties: { a: integer, b: integer }, required: ["sum"] } };

async function leaking(t, item, route, step = {}) {
  const result = await play(
    t,
    { actions: [get("/me", step)] },
    {
      routes: { "/me": route },
      files: { "api.json": v3({ "/me": item }, { components: { schemas } }) },
      flags: ["--openapi", "api.json", "--verbose", "--json", "r.json", "--junit", "r.xml", "--log", "r.log"],
    },
  );
  for (const output of [result.output, ...["r.json", "r.xml", "r.log"].map((name) => result.read(name))])
    t.notRegex(output, /77120934/);
  return result;
}

const union = { oneOf: [named("Card"), named("Cash")] };
const [body, reported] = [{ pin: PIN }, /pin is writeOnly/];

for (const [where, item, route, exit, says, step] of [
  ["as a property", gives(withPin), body, 1, reported],
  ["that a test quotes", gives(withPin), body, 1, reported, { tests: [{ field: "pin", value: "x" }] }],
  ["in an earlier attempt", gives(withPin), inTurn(body, {}), 0, /passed/, { retries: 1 }],
  ["that may be null", gives({ properties: { pin: { anyOf: [secret, { type: "null" }] } } }), body, 1, reported],
  ["under a pattern", gives({ patternProperties: { "^p": secret } }), body, 1, reported],
  ["in a list", gives({ items: secret }), [PIN], 1, /\[0\] is writeOnly/],
  ["under any name", gives({ additionalProperties: secret }), body, 1, reported],
  ["in a farther branch", gives({ items: union }), [{ ...body, a: 1, b: 2 }], 1, /sum is required/],
  ["beside a branch that holds", gives(union), { ...body, sum: 1 }, 0, /passed/],
  ["where nothing is picked", gives({ ...union, discriminator: { propertyName: "kind" } }), body, 1, /must pick/],
  ["beside a fault", gives({ allOf: [withPin, named("Gone")] }), body, 3, /leads nowhere/],
  ["with another status", answers({ 201: json(withPin) }), body, 1, /200 is not described/],
  [
    "with another type",
    gives(withPin),
    reply(200, JSON.stringify(body), { "content-type": "text/x" }),
    1,
    /media type/,
  ],
])
  test(`a writeOnly value ${where} is in no output`, async (t) => {
    const result = await leaking(t, item, route, step);
    t.is(result.exit, exit, result.output);
    t.regex(result.output, says);
  });
