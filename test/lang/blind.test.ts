import test from "ava";
import { get, play } from "../support/command.js";

const routes = {
  "/a": {
    users: [{ id: 1, role: "admin", roles: ["admin"], boss: { name: "Ben" }, active: true, created_at: 1, line1: "a" }],
    none: [],
    mixed: ["a", ["b"]],
  },
};
const lacks = (field, value) => ({ tests: [{ field, mode: "NOT_CONTAINS", value }] });
const excludes = (item) => ({ expect: { body: { users: { $not: { $includes: item } } } } });

for (const [check, why] of [
  [lacks("users[*].roles", "admin"), /Its items are lists/],
  [lacks("users", "admin"), /Its items are objects/],
  [lacks("users", { role: "admin" }), /only a whole item is compared/],
  [excludes({ rloe: "admin" }), /Did you mean "role"/],
  [excludes({ boss: { nmae: "Ben" } }), /Did you mean "name"/],
  [excludes({ createdAt: 1 }), /Did you mean "created_at"/],
  [excludes("admin"), /Its items are objects/],
  [{ tests: [{ field: "users.[rloe=admin]", mode: "NOT_EXISTS" }] }, /Did you mean "role"/],
  [{ tests: [{ field: "#users.[rloe=admin]", value: 0 }] }, /Did you mean "role"/],
  [{ tests: [{ field: "users.[rloe=admin]", mode: "SIZE", value: 0 }] }, /Did you mean "role"/],
]) {
  test(`a negated check that could never have matched fails: ${JSON.stringify(check)}`, async (t) => {
    const { exit, output } = await play(t, get("/a", check), { routes });
    t.is(exit, 1);
    t.regex(output, /checks nothing/);
    t.regex(output, why);
  });
}

test("a negated check that could have matched passes", async (t) => {
  const checks = [
    lacks("none", "a"),
    lacks("mixed", "b"),
    lacks("users", null),
    lacks("users[*].roles[*]", "root"),
    excludes({ suspended: true }),
    excludes({ role: "viewer" }),
    excludes({ inactive: true }),
    excludes({ created_by: 1 }),
    excludes({ line2: "a" }),
    { tests: [{ field: "users.[suspended=true]", mode: "NOT_EXISTS" }] },
  ];
  const { exit, output } = await play(
    t,
    checks.map((check) => get("/a", check)),
    { routes },
  );
  t.is(exit, 0, output);
});
