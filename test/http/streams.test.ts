import { once } from "node:events";
import zlib from "node:zlib";
import test from "ava";
import fc from "fast-check";
import { EVENTS_PROPERTY } from "../properties/events.js";
import { get, play, set } from "../support/command.js";
import { reply } from "../support/server.js";

const SSE = { "content-type": "text/event-stream" };
const tick = (n) => `data: {"n": ${n}}\n\n`;
const TICKS = [1, 2, 3, 4].map(tick).join("");
const NUMBERS = { fields: [["rt:events[*].data.n", "seen"]] };

/** A route that sends a text and stays open. */
const open =
  (text, headers = SSE) =>
  (_request, response) =>
    response.writeHead(200, headers).write(text);

const endless = (text) => (_request, response) => {
  const pump = () => response.write(text, (error) => error || setImmediate(pump));
  response.writeHead(200, SSE);
  pump();
};

test("events are the same however their bytes are split", (t) => {
  t.notThrows(() => fc.assert(EVENTS_PROPERTY, { seed: 2026, numRuns: 500 }));
});

test("the first limit that is met ends a stream, which is then no unfinished body", async (t) => {
  const streams = {
    count: { count: "%(two)s" },
    until: { until: { data: { n: "$gte 3" } }, count: 9, for: "1m" },
    timed: { count: 9, for: "1s" },
  };
  const steps = Object.entries(streams).map(([name, stream]) =>
    get("/moved", { stream, fields: [["rt:events[*].data.n", name]] }),
  );
  const { exit, output, saved, json } = await play(t, [set("two", 2), ...steps], {
    routes: { "/moved": reply(307, "{}\n{}\n", { location: "/s" }), "/s": open(`${TICKS}data: {"n`) },
    flags: ["--json", "out.json", "--curl"],
  });
  t.is(exit, 0, output);
  t.deepEqual(saved, { two: 2, count: [1, 2], until: [1, 2, 3], timed: [1, 2, 3, 4] });
  t.notRegex(JSON.stringify(json("out.json")), /unfinished/);
  t.regex(output, /--no-buffer --max-time 1\b/);
});

test("the connection is closed before the run ends", async (t) => {
  let closed: Promise<unknown>;
  const routes = {
    "/s": (request, response) => {
      closed = once(response, "close");
      open(TICKS)(request, response);
    },
    "/after": (_request, response) => closed.then(() => response.end()),
  };
  t.is((await play(t, [get("/s", { stream: { count: 1 } }), get("/after")], { routes })).exit, 0);
});

for (const [coding, create] of [
  ["gzip", "createGzip"],
  ["br", "createBrotliCompress"],
  ["deflate", "createDeflate"],
  ["deflate", "createDeflateRaw"],
]) {
  test(`a stream from ${create} is read while it is open`, async (t) => {
    const route = (_request, response) => {
      const packer = zlib[create]();
      packer.pipe(response.writeHead(200, { ...SSE, "content-encoding": coding }));
      packer.write(`\ufeff${TICKS.replaceAll("\n", "\r\n")}`);
      packer.flush();
    };
    const { saved, output } = await play(t, [get("/s", { stream: { count: 4 }, ...NUMBERS })], {
      routes: { "/s": route },
    });
    t.deepEqual(saved, { seen: [1, 2, 3, 4] }, output);
  });
}

test("lines of JSON are events under any type, and half a line is none", async (t) => {
  const routes = { "/s": open('{"n": 1}\n\n{"n": 2}\n{"n"', { "content-type": "application/json" }) };
  const { saved } = await play(t, [get("/s", { stream: { for: "1s" }, ...NUMBERS })], { routes });
  t.deepEqual(saved, { seen: [1, 2] });
});

const cut = (_request, response) => response.writeHead(200, SSE).write(TICKS, () => response.socket.end());
const bomb = reply(200, zlib.gzipSync(Buffer.alloc(5e6, ":\n")), { ...SSE, "content-encoding": "gzip" });
const damaged = open("not gzip", { ...SSE, "content-encoding": "gzip" });
const never = { until: { event: "done" } };

for (const [name, route, step, exit, says] of [
  [
    "ends early",
    reply(200, TICKS, SSE),
    { stream: { count: 5, for: "1m" } },
    1,
    /ended after 4 events, before event 5/,
  ],
  ["is cut off", cut, { stream: never }, 1, /cut off after 4 events.*\[3\] .*"n":4.*should be "done"/s],
  ["is cut off in its time", cut, { stream: { for: "1m" } }, 3, /The body was cut off/],
  ["falls silent", open(TICKS), { stream: never, timeout: "1s" }, 1, /timeout ran out after 4 events/],
  ["never ends", endless(TICKS), { stream: never, timeout: "1s" }, 1, /timeout ran out/],
  ["outlasts the timeout", open(TICKS), { stream: { for: "1m" }, timeout: "1s" }, 3, /Timed out/],
  ["is too large", endless(TICKS.repeat(999)), { stream: never }, 3, /--max-body/],
  ["unpacks too large", bomb, { stream: never }, 3, /--max-body/],
  ["is damaged", damaged, { stream: never }, 3, /gzip body is cut off or damaged/],
  ["is a page", reply(200, "<html>\n</html>\n"), { stream: { count: 1 } }, 1, /neither server-sent events nor/],
  ["has no key stream", open(TICKS), { timeout: "1s" }, 3, /add "stream"/],
  ["has no limit", {}, { stream: {} }, 2, /Nothing ends this "stream"/],
  ["counts to 0", {}, { stream: { count: 0 } }, 2, /1 or more/],
  ["waits for no key of an event", {}, { stream: { until: { n: 3 } } }, 2, /No event has the key "n"/],
  ["waits for a word", {}, { stream: { until: "done" } }, 2, /would never match/],
]) {
  test(`a stream that ${name}`, async (t) => {
    const flags = String(says).includes("--max-body") ? ["--max-body", "1MB"] : [];
    const result = await play(t, [get("/s", step)], { routes: { "/s": route }, flags });
    t.is(result.exit, exit, result.output);
    t.regex(result.output, says);
  });
}
