// What a recording's user should know before running the workflow.
import type { Note } from "../draft.js";
import type { Input } from "../input.js";
import { roleOf } from "./calls.js";
import { cookiesSentBy, cookiesSetBy, unsetCookies } from "./cookies.js";
import { type Entry, headerOf } from "./entries.js";

const MOST_LISTED = 5;

export function lineOf({ method, url }: Entry): string {
  return `${method} ${url}`;
}

function listed(entries: readonly Entry[]): string {
  const lines = entries.slice(0, MOST_LISTED).map(({ method, url }) => `${method} ${new URL(url).pathname}`);
  return lines.join(", ") + (entries.length > MOST_LISTED ? `, and ${entries.length - MOST_LISTED} more` : "");
}

export function notesOn(input: Input, entries: readonly Entry[], calls: readonly Entry[]): Note[] {
  const unanswered = entries.filter((entry) => roleOf(entry) === "unanswered");
  const bodiless = calls.filter(
    ({ method, status, answer }) =>
      method !== "HEAD" &&
      status !== 204 &&
      /json|html/.test(answer.type) &&
      status < 300 &&
      answer.text() === undefined,
  );
  const cookies = unsetCookies(calls);
  const origins = [...new Set(calls.map(({ url }) => new URL(url).origin))];
  const messages = [
    unanswered.length > 0 && `Left out, as no answer came: ${listed(unanswered)}.`,
    bodiless.length > 0 && `No value is carried on from a response whose body was not recorded: ${listed(bodiless)}.`,
    cookies.length > 0 &&
      `These cookies were sent before any recorded call set them, and are left out: ${cookies.join(", ")}. If the server needs them, record from before the login, or add them under "cookies".`,
    origins.length > 1 &&
      `The workflow calls ${origins.length} origins: ${origins.join(", ")}. Remove the steps of any that you do not mean to test.`,
    seemsSanitized(input, calls) &&
      'The recording has a login, but no cookie or Authorization header. Chrome leaves those out unless you choose "Export HAR (with sensitive data)".',
  ];
  return messages.flatMap((message) => (message ? [{ message }] : []));
}

function seemsSanitized(input: Input, calls: readonly Entry[]): boolean {
  const hasCredential = (call: Entry): boolean =>
    headerOf(call.headers, "authorization") !== undefined || cookiesSentBy(call).length + cookiesSetBy(call).length > 0;
  return (
    input.at("log", "creator", "name") === "WebInspector" &&
    calls.slice(0, -1).some(({ posted }) => /password/i.test(posted.text)) &&
    !calls.some(hasCredential)
  );
}
