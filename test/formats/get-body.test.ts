import { bothWays } from "../support/both-ways.js";

for (const [name, text] of Object.entries({
  "a.jkt": "request: {url: API/a, body: {q: x}}",
  "capti.yaml":
    "suite: S\ntests:\n  - {test: T, request: {method: GET, url: API/a, body: {q: x}}, expect: {status: 200}}",
  "qapir.yml": `name: Q\ntest_steps:\n  - {description: D, type: http, method: GET, url: API/a, payload: '{"q":"x"}'}`,
})) {
  const check = (t, { requests }) => t.is(requests[0].body, '{"q":"x"}');
  bothWays(`${name} sends a body on a GET`, { [name]: text }, { sent: ["GET /a"], check });
}
