// The programs that run a `code` action. Each reads {code, vars} as JSON from standard input, and writes
// {changed, removed} or {error} to file descriptor 3. Only what changed comes back, so the rest stays exact.

const PYTHON = `
import json, os, sys, traceback, types
given = json.loads(sys.stdin.buffer.read())
rt = types.SimpleNamespace(globals=given["vars"])
def write(value): return json.dumps(value, default=str, allow_nan=False)
before = {name: json.dumps(value) for name, value in rt.globals.items()}
try:
    try:
        exec(compile(given["code"], "<code>", "exec"), {"__name__": "__main__", "self": types.SimpleNamespace(rt=rt)})
    except SystemExit as stop:
        if stop.code: raise
    answer = write({
        "changed": {name: value for name, value in rt.globals.items() if before.get(name) != json.dumps(value, default=str)},
        "removed": [name for name in before if name not in rt.globals],
    })
except BaseException as error:
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == "<code>"]
    answer = write({"error": f"{type(error).__name__}: {error}" + (f" (line {lines[-1]})" if lines else "")})
with os.fdopen(3, "w") as channel: channel.write(answer)
`;

// An integer too long for a double is a BigInt there.
const JAVASCRIPT = String.raw`
(async () => {
  const fs = require("node:fs");
  const mark = "bigint" + Math.random();
  let isInString = false;
  const marked = fs.readFileSync(0, "utf8").replace(/\\[\\"]|"|(?<=[:,[])-?\d{16,}(?=[,\]}])/g, (token) => {
    if (token === '"') isInString = !isInString;
    return isInString || token.length < 16 || Number.isSafeInteger(+token) ? token : '"' + mark + token + '"';
  });
  const { code, vars } = JSON.parse(marked, (_, value) => value?.startsWith?.(mark) ? BigInt(value.slice(mark.length)) : value);
  const write = (value) => JSON.stringify(value, (_, item) => typeof item === "bigint" ? mark + item : item)
    ?.replace(new RegExp('"' + mark + '(-?\\d+)"', "g"), "$1");
  const before = new Map(Object.entries(vars).map(([name, value]) => [name, write(value)]));
  let answer;
  try {
    await new (async () => {}).constructor("vars", "require", code)(vars, require);
    answer = write({
      changed: Object.fromEntries(Object.entries(vars).filter(([name, value]) => before.get(name) !== write(value))),
      removed: [...before.keys()].filter((name) => !Object.hasOwn(vars, name) || vars[name] === undefined),
    });
  } catch (error) {
    answer = write({ error: String(error) });
  }
  new (require("node:net").Socket)({ fd: 3, readable: false }).end(answer);
})();
`;

export const HOSTS = {
  python: { command: "python3", arguments: ["-X", "utf8", "-c", PYTHON] },
  js: { command: process.execPath, arguments: ["-e", JAVASCRIPT] },
} as const;
