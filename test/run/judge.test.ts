import test from "ava";
import { judgeChecks } from "../../src/checks/judge.js";
import { Cookies } from "../../src/http/cookies.js";
import { Response } from "../../src/http/response.js";
import { Random } from "../../src/lang/generate/random.js";
import { Planner } from "../../src/plan/planner.js";
import { Secrets } from "../../src/secrets/secrets.js";
import { SourceFile } from "../../src/source/place.js";
import { parseSource } from "../../src/source/read.js";
import { Store } from "../../src/variables/store.js";
import { Variables } from "../../src/variables/variables.js";
import { get, play } from "../support/command.js";

const WORKFLOW = {
  vars: { link: "/users/%(id)s", nonce: "%(UUID)s" },
  actions: [
    {
      fields: ["id", "token"],
      tests: [
        { field: "self", value: "%(link)s" },
        { field: "id", mode: "!=", value: "%(nonce)s" },
      ],
    },
  ],
};

function judging() {
  const workflow = new Planner(undefined).workflow(parseSource(new SourceFile("a.json", JSON.stringify(WORKFLOW))));
  const [secrets, random] = [new Secrets(), new Random("1")];
  const variables = new Variables(new Store(), { iteration: 0, random, environment: {}, secrets }).defining(
    workflow.vars,
    new Map(),
  );
  const judge = (body) => {
    const url = new URL("http://127.0.0.1/");
    const reply = { status: 200, statusText: "OK", headers: [], bytes: Buffer.from(JSON.stringify(body)) };
    const response = new Response({ url }, reply, { url, ms: 1, setCookies: [], redirects: [] });
    return judgeChecks(workflow.steps[0], { response, cookies: new Cookies(), variables });
  };
  return { judge, variables, secrets, random };
}

test("judging changes no variable, secret or random stream, so one judgement does not colour the next", (t) => {
  const { judge, variables, secrets, random } = judging();
  t.is(judge({ id: 1, self: "/users/1", token: "tok-11111" }).failures.length, 0);
  t.is(judge({ id: 2, self: "/users/2", token: "tok-22222" }).failures.length, 0);
  t.is(judge({ id: 3, self: "/users/1", token: "tok-33333" }).failures.length, 1);
  t.deepEqual([variables.has("id"), secrets.size, random.draws], [false, 0, 0]);
});

test("applied, a judgement leaves its captures, its secrets and what it worked out", (t) => {
  const { judge, variables, secrets, random } = judging();
  variables.apply(judge({ id: 1, self: "/users/1", token: "tok-11111" }).captures);
  variables.set("id", 2);
  t.is(variables.get("link"), "/users/1");
  t.true(secrets.isIn("tok-11111"));
  t.true(random.draws > 0);
  t.is(variables.get("nonce"), new Random("1").uuid());
});

test("a capture into a loop's variable is not seen by a variable of the file", async (t) => {
  const step = get("/a", { fields: ["id"], tests: [{ field: "outer", value: "%(link)s" }] });
  const workflow = {
    vars: { id: 1, link: "/%(id)s" },
    actions: [{ action: "each", in: [5], as: "id", actions: [step] }],
  };
  const { exit, output } = await play(t, workflow, { routes: { "/a": { id: 9, outer: "/1" } } });
  t.is(exit, 0, output);
});
