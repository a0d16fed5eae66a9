// Events come out as they went in, in either format, with any line ends, and wherever the chunks are cut.
import assert from "node:assert/strict";
import fc from "fast-check";
import { EventReader, eventsIn } from "../../src/http/events.js";

const text = fc.string({ unit: fc.constantFrom(..."aé€😀:{ \ufeff\u2028") });
const bodies = fc.record({
  words: fc.array(text, { minLength: 1 }),
  isSse: fc.boolean(),
  isTyped: fc.boolean(),
  mark: fc.constantFrom("", "\ufeff"),
  end: fc.constantFrom("\n", "\r\n", "\r"),
  sizes: fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 }),
  noise: fc.uint8Array(),
});

export const EVENTS_PROPERTY = fc.property(bodies, ({ words, isSse, isTyped, mark, end, sizes, noise }) => {
  const data = words.map((word) => JSON.stringify({ word }));
  const lines = data.flatMap((one) => (isSse ? [": ping", `data: ${one}`, "id: 7", ""] : [one]));
  const bytes = Buffer.from(mark + lines.map((line) => line + end).join(""));
  const type = isTyped ? (isSse ? "text/event-stream" : "application/x-ndjson") : "text/plain";
  const seen = [];
  const reader = new EventReader(type, (event) => seen.push(event.data) < 0);
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const size = sizes[turn % sizes.length];
    reader.feed(bytes.subarray(at, at + size));
    at += size;
  }
  assert.deepEqual([seen, reader.length], [data, bytes.length]);
  const events = words.map((word) => ({ event: "message", id: isSse ? "7" : null, data: { word } }));
  assert.deepEqual(eventsIn(bytes, type), events);
  assert.deepEqual(eventsIn(Buffer.concat([bytes, noise]), type).slice(0, words.length), events);
});
