// Any bytes and any JSON number go from a response through a variable and an env file back into a request, unchanged.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import fc from "fast-check";
import { get, post, project } from "../support/command.js";
import { reply } from "../support/server.js";

/** Random bytes are seldom near to text, so these are mixed in: marks, halves of characters, placeholders. */
const PIECES = [
  ...["efbbbf", "fffe", "feff", "00", "0d0a", "c3", "e282", "f09f98", "eda080", "edb280", "c080", "f4908080"].map(
    (hex) => Buffer.from(hex, "hex"),
  ),
  ...["é", "€", "😀", "\u{10080}", "\ufffd", "%(a)s", "%%", '"', "\\", " ", "1.0", "{}"].map((text) =>
    Buffer.from(text),
  ),
];
const bytes = fc
  .array(fc.oneof(fc.uint8Array({ maxLength: 20 }), fc.constantFrom(...PIECES)))
  .map((pieces) => Buffer.concat(pieces));
const number = fc.oneof(
  fc.stringMatching(/^-?(0|[1-9]\d{0,24})(\.\d{1,24})?([eE][+-]?\d{1,3})?$/),
  fc.stringMatching(/^-?[01](\.0{0,8}[01]0?)?$/),
);

const trips = fc.record({
  downloads: fc.array(bytes, { minLength: 1, maxLength: 6 }),
  type: fc.constantFrom("application/octet-stream", "image/png", "application/pdf; charset=iso-8859-1"),
  numbers: fc.array(number, { minLength: 1 }),
  gap: fc.constantFrom("", " ", "\n\t"),
});

export const WIRE_PROPERTY = fc.asyncProperty(trips, async ({ downloads, type, numbers, gap }) => {
  const teardowns = [];
  const [first] = numbers;
  const routes = {
    ...Object.fromEntries(downloads.map((body, n) => [`/file/${n}`, reply(200, body, { "content-type": type })])),
    "/list": reply(200, `{"decoy":"[${first},","all":[${gap}${numbers.join(`${gap},${gap}`)}${gap}]}`),
    "/one": reply(200, `${gap}${first}${gap}`),
  };
  const files = {
    "down.json": [
      ...downloads.map((_, n) => get(`/file/${n}`, { fields: [["rt:body", `file${n}`]] })),
      get("/list", { fields: ["all", "decoy"] }),
      get("/one", { fields: [["$", "one"]] }),
    ],
    "up.json": [
      post("/numbers", { body: { all: "%(all)j", one: "%(one)j", text: "%(one)s", decoy: "%(decoy)s" } }),
      ...downloads.map((_, n) => post("/file", { body: `%(file${n})s`, headers: { sum: `%(file${n}|sha256)s` } })),
    ],
  };
  try {
    const { run } = await project({ teardown: (undo) => teardowns.push(undo) }, files, routes);
    const down = await run(["down.json", "--env-save", "state.json"]);
    assert.equal(down.exit, 0, down.output);
    const { exit, output, requests } = await run(["up.json", "--env-load", "state.json"]);
    assert.equal(exit, 0, output);
    const [sent, ...uploads] = requests;
    assert.equal(sent.body, `{"all":[${numbers}],"one":${first},"text":"${first}","decoy":"[${first},"}`);
    assert.deepEqual(
      uploads.map((upload) => [upload.bytes.toString("hex"), upload.headers.sum]),
      downloads.map((body) => [body.toString("hex"), createHash("sha256").update(body).digest("hex")]),
    );
  } finally {
    for (const undo of teardowns) undo();
  }
});
