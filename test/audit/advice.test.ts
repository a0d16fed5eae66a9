import test from "ava";
import { query } from "../../src/index.js";
import { testsFor } from "../../src/report/audit-advice.js";
import { stepOn } from "../support/verdicts.js";

const ODD_KEYS = ["a.b", "$", "rt:status", "", "%(x)s 5%", ["$", "{x}"].join(""), 'q"\\', "größe", "7", "*", "a[*]"];
const BODIES = {
  scalars: { id: 7, name: "Lamp", lit: false, gone: null, owner: { id: 1.5 } },
  lists: {
    tags: ["x", "y"],
    rows: [
      { n: 1, no: null },
      { n: 2, no: null },
    ],
  },
  "lists in lists": { rows: [{ tags: [] }, { tags: ["a", "b"] }], grid: [[1], [2, 3]] },
  "uneven items": { rows: [{ id: 1 }, { id: 2, note: null, tags: [] }, { id: "c", note: "n", tags: ["t"] }, {}] },
  "a list": [{ n: 1 }, { n: 2 }],
  "a number": 5,
  "odd keys": Object.fromEntries(ODD_KEYS.map((key) => [key, 1])),
};

/** What a user would put in the blank, having looked at the response. */
function filled(suggestion, place, body) {
  const test = JSON.parse(suggestion.replace(/\[…\]|…/, '"BLANK"'));
  if (test.value !== "BLANK") return test;
  const value = place === "rt:status" ? 200 : query(test.mode === "SIZE" ? `${place}[*]` : place, body);
  return { ...test, value: test.mode === "SIZE" ? value.length : value };
}

for (const [name, body] of Object.entries(BODIES)) {
  test(`each suggested test passes, and catches its faults: ${name}`, async (t) => {
    const missedWith = async (tests) => {
      const { ok, said, audit } = await stepOn(t, body, { status: "any", ...(tests && { tests }) }, { audit: true });
      t.true(ok, `${JSON.stringify(tests)}: ${said}`);
      return audit.steps[0]?.missed ?? [];
    };
    const missed = await missedWith(undefined);
    t.true(missed.length > 1);
    for (const { place, faults: all } of missed) {
      for (const faults of [all, ...(all.length > 1 ? all.map((fault) => [fault]) : [])]) {
        const tests = testsFor(place, faults).map((suggestion) => filled(suggestion, place, body));
        const left = (await missedWith(tests)).find((one) => one.place === place)?.faults ?? [];
        t.deepEqual(
          left.filter((fault) => faults.includes(fault)),
          [],
          JSON.stringify(tests),
        );
      }
    }
  });
}
