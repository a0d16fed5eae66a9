import test from "ava";
import { get, play, set } from "../support/command.js";
import { inTurn, reply } from "../support/server.js";

const add = (value, key = "all") => ({ ...set(key, value), append: true });
const collect = (url, more = {}, field = {}) =>
  get(url, { fields: [{ path: "id", save: "all", append: true, ...field }], ...more });
const flaky = () => inTurn(reply(500, { id: "early" }), { id: "late" });

test("a value adds itself, a list its items, and a step that captures nothing adds nothing", async (t) => {
  const tests = [{ field: "#rt:vars.all", value: 5 }];
  const steps = [
    add("a"),
    add([["b"], null]),
    collect("/none", {}, { optional: true }),
    collect("/id", { skip: true }),
    collect("/none", { ignore_error: true }),
    collect("/id", { tests }),
    collect("/none", {}, { optional: true, save: "empty" }),
  ];
  const { saved, output } = await play(t, steps, { routes: { "/id": { id: [1, 2] } } });
  t.deepEqual(saved, { all: ["a", ["b"], null, 1, 2], empty: [] }, output);
});

test("a variable that is no list is refused, and kept", async (t) => {
  const { exit, output, saved } = await play(t, [set("all", "a"), add("b")]);
  t.deepEqual([exit, saved], [3, { all: "a" }]);
  t.regex(output, /Nothing can be appended to "all"/);
});

for (const [name, workflow, all] of [
  ["request", [add(0), collect("/f", { retries: 1 })], [0, "late"]],
  ["section", [add(0), { retries: 1, actions: [{ retries: 1, actions: [add(1)] }, collect("/f")] }], [0, 1, "late"]],
  [
    "section that sets the list",
    [add(0), { retries: 1, actions: [set("all", [5]), add(1), collect("/f")] }],
    [5, 1, "late"],
  ],
  ["file", { retries: 1, setup: [add(0)], actions: [collect("/f")], cleanup: { always: [add(9)] } }, [0, "late", 9]],
]) {
  test(`a retried ${name} adds only what its last attempt did`, async (t) => {
    const { saved, output } = await play(t, workflow, { routes: { "/f": flaky() } });
    t.deepEqual(saved, { all }, output);
  });
}

test("a retry keeps what a parallel step added meanwhile", async (t) => {
  let open: () => void;
  const added = new Promise<void>((resolve) => {
    open = resolve;
  });
  const routes = {
    "/f": inTurn((request, response) => added.then(() => reply(500, { id: "early" })(request, response)), {
      id: "late",
    }),
    "/other": { id: "other" },
    "/added": (_request, response) => response.end(open),
  };
  const branches = [
    { retries: 1, actions: [add("own"), collect("/f")] },
    { actions: [collect("/other"), get("/added")] },
  ];
  const { saved, output } = await play(t, [{ action: "section", parallel: true, actions: branches }], { routes });
  t.deepEqual(saved, { all: ["other", "own", "late"] }, output);
});

test("a dry run leaves open a list that a response would add to", async (t) => {
  const { exit, output } = await play(t, [add(1), collect("/a"), add(2), get("/b?ids=%(all)s")], { flags: ["--dry"] });
  t.is(exit, 0, output);
  t.regex(output, /ids=%\(all\)s/);
});
