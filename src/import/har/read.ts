// A browser's recording as a chained workflow.
import { problem } from "../../source/problem.js";
import type { Draft, Request, Step } from "../draft.js";
import type { Input } from "../input.js";
import { ownHeaders, roleOf } from "./calls.js";
import { chained } from "./chain.js";
import { type Entry, entriesOf, headerOf } from "./entries.js";
import { credentialsIn } from "./hidden.js";
import { lineOf, notesOn } from "./notes.js";
import { postedBody } from "./posted.js";

export function readHar(input: Input): Draft {
  const entries = entriesOf(input);
  const calls = entries.filter((entry) => roleOf(entry) === "call");
  if (calls.length === 0 && !entries.some((entry) => roleOf(entry) === "socket"))
    throw problem(
      undefined,
      `${input.file.path} is a HAR recording with no API call that got an answer.`,
      "Open the browser's network panel first, then use the app, and save the recording.",
    );
  const lost = new Set<Entry>();
  const { requests, credentials } = chained(
    calls.map((entry) => {
      const body = postedBody(entry);
      if (body === "lost") lost.add(entry);
      return { entry, request: requestOf(entry, body === "lost" ? undefined : body) };
    }),
  );
  const steps = entries.flatMap((entry): Step[] => {
    const request = requests.get(entry);
    const todo = (reason: string): Step => ({ kind: "todo", reason, text: lineOf(entry) });
    if (!request) return roleOf(entry) === "socket" ? [todo("restest does not speak WebSocket")] : [];
    return lost.has(entry) ? [todo("The recording lacks the body of the next request"), request] : [request];
  });
  return { steps, notes: notesOn(input, entries, calls), hidden: [...credentials, ...credentialsIn(entries, calls)] };
}

function requestOf(entry: Entry, body: Request["body"]): Request {
  const { method, url, status, posted, answer } = entry;
  const headers = ownHeaders(entry);
  if (body && posted.type && headerOf(headers, "content-type") === undefined)
    headers.push(["Content-Type", posted.type]);
  return {
    kind: "request",
    method,
    url,
    headers,
    body,
    status: status === 304 ? 200 : status,
    // Each hop is an entry of its own.
    followsRedirects: status < 300 || status === 304 || status >= 400,
    // A browser keeps such a stream open for as long as the page is.
    more: method === "GET" && answer.type.startsWith("text/event-stream") ? { stream: { count: 1 } } : undefined,
  };
}
