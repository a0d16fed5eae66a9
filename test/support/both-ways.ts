import { readdirSync } from "node:fs";
import test from "ava";
import { project } from "./command.js";

/** What a request is compared by. */
const essence = ({ method, url, body, headers: { host: _host, ...headers } }) => ({ method, url, body, headers });

/**
 * Declares a test that runs another tool's files, and then what `restest convert` makes of them, and expects the
 * same of both. In the files, API/ is the server and @{x} stands for ${x}. `routes` makes fresh routes for each run.
 */
export function bothWays(
  title,
  files,
  {
    routes = () => ({}),
    exit = 0,
    sent,
    says,
    check,
    flags = [],
    env = {},
    path = Object.keys(files)[0],
    converted = "out",
  },
) {
  const written = Object.fromEntries(
    Object.entries(files).map(([name, text]) => [name, typeof text === "string" ? text.replaceAll("@{", "${") : text]),
  );
  const expectOf = (t, result) => {
    t.is(result.exit, exit, result.output);
    if (sent) t.deepEqual(result.sent, sent);
    check?.(t, result);
  };
  test(title, async (t) => {
    const original = await (await project(t, written, routes())).command([path, ...flags], { env });
    expectOf(t, original);
    if (says) t.regex(original.output, says);
    if (exit === 2) return t.deepEqual(original.sent, []);

    const { command, path: inFolder } = await project(t, written, routes());
    const conversion = await command(["convert", path, "--out", "out"], { env });
    t.true(conversion.exit === 0 && readdirSync(inFolder("out")).length > 0, conversion.output);
    const again = await command([converted, ...flags], { env });
    expectOf(t, again);
    if (!check) t.deepEqual(again.requests.map(essence), original.requests.map(essence));
  });
}
