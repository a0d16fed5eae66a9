import test from "ava";
import { get, play, set } from "../support/command.js";
import { reply } from "../support/server.js";

const filler = "<p>Some text</p>\n".repeat(200);
const page = `${filler}<a href="?token=hidden-value">Traceback in views.py</a>\n${filler}The end`;
const routes = { "/page": reply(200, page), "/other": reply(200, page.replace("views", "models")) };
const onBody = (mode, value) => ({ tests: [{ field: "rt:body", mode, value }] });

for (const [check, shown] of [
  [onBody("NOT_CONTAINS", "Traceback"), /token=\*\*\*.*Traceback in views\.py.*\n *It is at line 201, character 31\./],
  [{ expect: { body: { $not: "$regex Trace\\w+" } } }, /Traceback in views\.py.*\n *It is at line 201/],
  [onBody("ENDS_WITH", "</html>"), /but is "….*The end"\./],
  [{ compare: { url: "/other" } }, /should be "….*in models\.py.*but is "….*in views\.py/],
  [{ fields: [{ path: "rt:body", regex: "csrf=(\\w+)" }] }, /^ *\/csrf=\(\\w\+\)\/ finds nothing in rt:body/m],
]) {
  test(`a check on a long text shows its reason and its place: ${JSON.stringify(check)}`, async (t) => {
    const { output } = await play(t, get("/page", check), { routes });
    t.regex(output, shown);
    t.notRegex(output, /hidden-value/);
  });
}

test("a long value does not cut off the reason of an error", async (t) => {
  const { output } = await play(t, [set("a", "x".repeat(5000)), set("b", "%(a)d")]);
  t.regex(output, /x…x+", and %d needs a number\./);
});
