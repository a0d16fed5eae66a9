import test from "ava";
import fc from "fast-check";
import { USES, WAYS_IN } from "../properties/secret-ways.js";
import { leaksOf, SECRETS_PROPERTY } from "../properties/secrets.js";

const secret = { cores: ["Qbcdfghj7", "8kmnpqrsQ"], text: `Qbcdfghj7 "'é8kmnpqrsQ` };
const everything = { secret, uses: Object.keys(USES), spelling: "url", layout: 0, flags: [["--curl"], ["--audit"]] };

for (const way of Object.keys(WAYS_IN)) {
  test(`no output shows a secret from ${way}`, async (t) => {
    t.deepEqual(await leaksOf({ ...everything, way }), []);
  });
}

test("with masking off, the search finds the secret in every output", async (t) => {
  t.is((await leaksOf({ ...everything, way: "--key", flags: [["--show-secrets"]] })).length, 7);
});

test("no output shows a planted secret", async (t) => {
  await t.notThrowsAsync(fc.assert(SECRETS_PROPERTY, { seed: 2026, numRuns: 15 }));
});
