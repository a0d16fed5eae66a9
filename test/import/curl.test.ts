import { execFile } from "node:child_process";
import { promisify } from "node:util";
import test from "ava";
import fc from "fast-check";
import { CURL_PROPERTY } from "../properties/curl.js";
import { environmentFor, project } from "../support/command.js";
import { reply } from "../support/server.js";

const sh = String.raw;
const FILES = {
  "plan.txt": "one\r\ntwo & more\n",
  "pen.json": '{\n  "n": 1.50\n}\n',
  "dot.png": Buffer.from([137, 0, 255]),
};
const ROUTES = {
  "/a": {},
  "/a/plan.txt": {},
  "/moved": reply(302, "", { location: "/a" }),
  "/in": reply(200, { user: { id: 7 } }, { "set-cookie": "sid=from-the-server" }),
};

/** What a server can tell of a request, but for the client's name and a multipart boundary. */
function seen({ method, url, headers, bytes }) {
  const {
    "user-agent": agent,
    "accept-encoding": _,
    connection,
    expect,
    "content-length": __,
    "transfer-encoding": ___,
    ...rest
  } = headers;
  const boundary = /boundary=(.+)/.exec(rest["content-type"] ?? "")?.[1];
  const plain = (text) => (boundary ? text?.replaceAll(boundary, "B") : text);
  const isJson = /json/.test(rest["content-type"] ?? "") && /^[{[]/.test(bytes);
  const body = plain(bytes.toString("latin1")).replace(/\s+/g, (space) => (isJson ? "" : space));
  return {
    method,
    // Some releases of curl write the hex digits of a query in lower case.
    url: url.replace(/%\w\w/g, (code) => code.toUpperCase()),
    body,
    agent: /^(?:curl|restest)\//.test(agent) ? "own" : agent,
    ...rest,
    "content-type": plain(rest["content-type"]),
  };
}

/** A script, and the secrets that its workflow needs. */
const SCRIPTS = {
  "methods and switches": [
    "curl -sSXDELETE API/a\ncurl -I API/a\ncurl -X POST API/a\ncurl -X PURGE API/a\ncurl -X GET -d a=1 API/a",
  ],
  headers: [
    "curl API/a -H 'Accept:' -H 'X-Empty;' -H 'X-Two: 1' -H 'x-two:  2 ' -A shop/1 -e 'http://from/;auto' -r 0-9\ncurl -A '' API/a",
  ],
  forms: [
    sh`curl API/a -d a=1 -d 'b=x+y' -d a=2
curl API/a -d 'mail=a@b.c&t=%zz' -d bare
curl API/a --data-urlencode 'n=1+1 & é*~' --data-urlencode '=a=b' --data-urlencode 'c d'
curl API/a -d ''
curl API/a -d '{"a": 1}'
curl API/a --data-raw @plan.txt`,
  ],
  queries: [
    sh`curl -G 'API/a?x=1' -d y=2 --data-urlencode 'q=a b/c'
curl API/a --url-query 'k=v w' --url-query '+r=%41' -d z=1
curl 'API/a?f\[x\]=1&l[]=2#top' API/a
curl -g 'API/a?f[1-3]={a}'`,
  ],
  files: [
    sh`curl API/a -d @plan.txt
curl API/a -d @pen.json -H 'Content-Type: application/json'
curl API/a --data-binary @dot.png
curl API/a --json @pen.json
curl API/a --data-urlencode t@pen.json -d u=1
curl -T plan.txt API/a/
curl API/a --data-binary @- < plan.txt
cat plan.txt | curl API/a --data-binary @-`,
  ],
  multipart: [
    sh`curl API/a -F a=1 --form 'q="x;\"y"' --form-string 's=@no;type=x' -F 'in=<plan.txt' -F f=@dot.png -F f=@pen.json -F 'g=@plan.txt;type=text/csv;filename="a b.csv"'`,
  ],
  JSON: [
    sh`curl API/a --json '{"id": 12345678901234567890, "p": 1.50, "$date": {"$file": "%(x)s ${"$"}{y}"}}'
curl API/a --json '{"__direct__": 1}'
curl API/a --json '{"a": 1, "a": 2}'
curl API/a --json '[1,' --json '2]'
curl API/a -H 'content-type: application/vnd.api+json' -d '{"a": null}'`,
  ],
  "here-documents and variables": [
    sh`export PEN=Fine; N=3
curl API/a --json @- <<EOF
{"pen": "$PEN", "n": $N, "cost": "\$5"}
EOF
N=4
curl API/a -d @- <<'EOF'
a=$N
&b=2
EOF
echo "n=$N" | curl "API/a?ink=${"$"}{INK:-blue}" -d @-
curl API/a --data-binary @- <<< "$PEN"`,
  ],
  "variables that hold pieces of a command": [
    sh`OPTS="-s"; OPTS="$OPTS -X PUT"; AUTH="-u ada:pass-value-1"; KEY="X-Api-Key: key-value-1"; BODY=@pen.json; NONE=
curl $OPTS $AUTH $NONE API/a -H "$KEY" --data-binary "$BODY" -H "X-Or: ${"$"}{NONE:-else}"`,
    "password:pass-value-1",
    "x_api_key:key-value-1",
  ],
  "a copy of a variable that changes": [
    sh`A=1; B=$A; C=$B-$A; A=2
ALL=$(curl -s API/in); OLD=$ALL; ALL=$(curl -s API/a)
curl API/a -H "X-Got: $A $B $C $OLD $ALL"`,
  ],
  "a variable that is encoded already": [sh`Q='a%20b+c'; curl "API/a?q=$Q" -d "x=$Q" --data-urlencode "y=$Q"`],
  "--next, && and comments": [
    "#!/bin/sh\nset -e\n# First\ncurl -d a=1 API/a --next API/a && curl -L API/moved | cat # done",
  ],
  "cookies only with a jar": ["curl API/in\ncurl API/a\ncurl -c jar API/in\ncurl -b jar API/a\ncurl API/a"],
  "a captured body": ['ALL=$(curl -s API/in)\ncurl API/a -H "X-Got: $ALL"'],
  Chrome: [
    sh`curl 'API/a' \
  -H 'accept: */*' \
  -H 'content-type: multipart/form-data; boundary=----WebKit1' \
  -b 'sid=cookie-value-1; theme=dark' \
  -H 'sec-ch-ua: "Chromium";v="140", "Not=A?Brand";v="24"' \
  --data-raw $'------WebKit1\r\nContent-Disposition: form-data; name="password"\r\n\r\npart-value-1\r\n------WebKit1\r\nContent-Disposition: form-data; name="say"\r\n\r\nit\'s\u0021\r\n------WebKit1--\r\n' ;`,
    "cookie:sid=cookie-value-1; theme=dark",
    "password:part-value-1",
  ],
  Firefox: [
    sh`curl 'API/a' --compressed -X POST -H 'User-Agent: Mozilla/5.0' -H 'Content-Type: text/plain' -H 'Connection: keep-alive' -H 'Authorization: Token abc-value-1' --data-raw $'caf\xc3\xa9 \xff\041 \\xe9'`,
    "authorization:Token abc-value-1",
  ],
  Safari: [
    sh`curl 'API/a' \
-X 'POST' \
-H 'Content-Type: application/json' \
-H 'Content-Length: 35' \
-H 'Authorization: Basic YWRhOnBhc3MtdmFsdWUtMQ==' \
--data-binary '{"pin":{"secret":12345678},"a":"b"}'`,
    "password:pass-value-1",
    "secret:12345678",
  ],
  credentials: [
    sh`curl 'API/a?api_key=key%2Fvalue-1&again=key%2Fvalue-1' --oauth2-bearer bearer-value-1
curl API/a -u sk_test_value-1: -d 'grant_type=password&user[password]=p%26value-1'
curl API/a -H 'Authorization: Bearer bearer-value-2' -H 'X-Echo: was bearer-value-1'
curl API/a -H 'Content-Type: text/xml' -d '<a><Password>xml-value-1</Password></a>'`,
    "api_key:key/value-1",
    "token:bearer-value-1",
    "password:sk_test_value-1",
    "password_2:p&value-1",
    "token_2:bearer-value-2",
    "password_3:xml-value-1",
  ],
};

for (const [name, [script, ...secrets]] of Object.entries(SCRIPTS)) {
  test(`the workflow sends what curl does: ${name}`, async (t) => {
    const { api, folder, command, read } = await project(t, { ...FILES, "calls.sh": script }, ROUTES);
    await promisify(execFile)("bash", ["calls.sh"], { cwd: folder, env: environmentFor(folder) });
    const wanted = api.requests.map(seen);
    const ending = name.length % 2 ? "json" : "yaml";
    const converted = await command(["convert", "calls.sh", "--out", "out", ...(ending === "yaml" ? ["--yaml"] : [])]);
    t.deepEqual([converted.exit, converted.sent], [0, []], converted.output);
    t.notRegex(converted.output + read(`out/calls.${ending}`), /value-\d|todo/);
    t.deepEqual(
      converted.output.match(/(?<=--secret )\w+/g)?.sort() ?? [],
      secrets.map((one) => one.split(":")[0]).sort(),
    );
    const run = await command([`out/calls.${ending}`, ...secrets.flatMap((one) => ["--secret", one])]);
    t.is(run.exit, 0, run.output);
    t.deepEqual(run.requests.map(seen), wanted);
  });
}

test("what --curl prints converts back to the same requests", async (t) => {
  const actions = [
    { url: "/a", query: { q: "a b", "f[x]": "{1}" }, headers: { "X-Said": "it's", "X-Empty": "" } },
    { method: "post", url: "/a", body: { say: "it's\n100%" } },
    { method: "put", url: "/a", content: "form", body: { a: "1 & 2" } },
    { method: "post", url: "/a", content: "none" },
    { method: "post", url: "/a", body: { title: "@Plan" }, files: { doc: "plan.txt" } },
    { method: "post", url: "/a", body_file: "dot.png" },
    { method: "head", url: "/a" },
    { url: "/moved" },
  ];
  const { run, command } = await project(t, { ...FILES, "a.json": { actions } }, ROUTES);
  const first = await run(["a.json", "--curl", "--no-colors"]);
  const input = first.stdout.match(/^ *(?:curl|printf) (?:.*\\\n)*.*/gm).join("\n");
  const converted = await command(["convert", "-", "--out", "out"], { input });
  const again = await command(["out/curl.json"]);
  t.is(again.exit, 0, input + converted.output + again.output);
  t.deepEqual(again.requests.map(seen), first.requests.map(seen));
});

async function converted(t, script) {
  const { command } = await project(t, { "calls.sh": script });
  const result = await command(["convert", "calls.sh"]);
  return { ...result, document: result.exit === 0 ? JSON.parse(result.stdout) : undefined };
}

test("a manual's prompt, comment, --opt=value and jq are read", async (t) => {
  const { document } = await converted(
    t,
    '# Log in\r\n$ ID=$(curl -s --request=POST \\ \r\n  --url=shop.test/in | jq -r .user.id)\r\n$ curl "shop.test/users/$ID" | jq .\r\n',
  );
  t.is(document.system.base_url, "http://shop.test");
  t.like(document.actions, [
    { title: "Log in", method: "post", url: "/in", fields: [["user.id", "ID"]] },
    { url: "/users/%(ID)s" },
  ]);
  t.is(document.actions.length, 2);
});

const TODOS = {
  "curl --odd value http://h/a": ["--odd value", "request"],
  "curl -sZ http://h/a": ["-Z", "request"],
  "curl -U me:hidden-1 --tlspassword hidden-2 http://h/a": ["-U me:***", "--tlspassword ***", "request"],
  "curl -d @gone.txt http://h/a": ["gone.txt", "request"],
  "curl -F f=@gone.txt http://h/a": ["gone.txt", "request"],
  "curl 'http://h/a/[1-3]'": ["http://h/a/[1-3]", "request"],
  'curl "http://h/$(date +%s)"': ["$(date +%s)", "request"],
  "curl -b cookies.txt http://h/a": ["-b cookies.txt", "request"],
  "curl http://h/a | grep ok": ["request", "grep ok"],
  "curl http://h/a | jq '.ok // error'": ["request", "jq '.ok // error'"],
  "curl $OPTS http://h/a": ["$OPTS", "request", "request"],
  "B='a b'; curl -d $B http://h/a": ["$B", "request"],
  'A=1; H="X-A: $A"; A=2; curl -H "$H" http://h/a': ["request", "$H", "request"],
  [sh`curl http://h/${"$"}{V:-1}; curl http://h/${"$"}{V:-2}`]: ["request", sh`${"$"}{V:-2}`, "request"],
  "TOKEN=hidden-1 curl http://h/a": ["TOKEN=***", "request"],
  "curl -o calls.sh http://h/a; curl -d @calls.sh http://h/b": ["request", "-d @calls.sh", "request"],
  "curl http://h/a | jq . > ./calls.sh; curl -T calls.sh http://h/b": ["request", "-T calls.sh", "request"],
  "curl -c ada http://h/in; curl -c bob http://h/in": ["request", "-c bob", "request"],
  "curl http://h/a || ./alert": ["request", "./alert"],
  "for i in 1; do\ncurl -u a:hidden-1 -H 'X-Token: hidden-2' -b 's=hidden-3' http://h/$i\ndone": [
    "for i in 1; do\ncurl -u a:*** -H 'X-Token: ***' -b '***' http://h/$i\ndone",
  ],
};

for (const [script, steps] of Object.entries(TODOS)) {
  test(`a todo in its place: ${script}`, async (t) => {
    const { document, output } = await converted(t, script);
    t.deepEqual(
      document.actions.map(({ text = "request" }) => text),
      steps,
    );
    t.regex(output, /^calls\.sh:1: todo: /m);
    t.notRegex(output, /hidden-/);
  });
}

test("a broken command is refused at its place, and not shown", async (t) => {
  const faults = {
    "\ncurl -u a:hidden-1 'http://h/a": /calls\.sh:2:\d+: This is not a shell command/,
    "curl -u a:hidden-1": /has no URL/,
    "curl http://h/a -H “Authorization: Bearer hidden-1”": /straight quotes/,
    "curl http://h/a -H": /-H needs a value/,
    'curl ^"http://h/a^" ^\n -H x': /Copy as cURL \(bash\)/,
    [`curl http://h/a ${"$(".repeat(20_000)}`]: /calls\.sh:1/,
  };
  for (const [script, message] of Object.entries(faults)) {
    const { exit, output } = await converted(t, script);
    t.is(exit, 2);
    t.regex(output, message);
    t.notRegex(output, /hidden-/);
  }
});

test("any script is refused, or converts to a sound file without its credentials", (t) => {
  t.notThrows(() => fc.assert(CURL_PROPERTY, { seed: 2026, numRuns: 300 }));
});
