// Challenges are read as they were written, whatever their values hold and whatever follows them.
import assert from "node:assert/strict";
import fc from "fast-check";
import { parseChallenges } from "../../src/http/auth/challenges.js";

const name = fc.stringMatching(/^[a-z][a-z-]{0,8}$/);
const text = fc.string({ unit: fc.constantFrom(...'a=, "\\é') });
const challenge = fc.record({ scheme: name, params: fc.array(fc.tuple(name, text)).map((pairs) => new Map(pairs)) });
const written = ({ scheme, params }) =>
  `${scheme} ${[...params].map(([key, value]) => `${key}="${value.replace(/["\\]/g, "\\$&")}"`).join(", ")}`;

export const CHALLENGES_PROPERTY = fc.property(fc.array(challenge), text, (challenges, rest) => {
  const read = parseChallenges([...challenges.map(written), "last", rest].join(", "));
  assert.deepEqual(
    read.slice(0, challenges.length),
    challenges.map((one) => ({ ...one })),
  );
});
