// The credentials of a recording that no step holds, and that a todo or a note could show.
import { secretsInCredential } from "../../secrets/exposed.js";
import { keyedValues } from "../../secrets/keyed.js";
import { isSecretHeader } from "../../secrets/names.js";
import { unescaped } from "../finder.js";
import { roleOf } from "./calls.js";
import { cookiesSentBy, cookiesSetBy } from "./cookies.js";
import type { Entry, Header } from "./entries.js";
import { isDistinct } from "./names.js";

export function credentialsIn(entries: readonly Entry[], calls: readonly Entry[]): string[] {
  const others = entries.filter((entry) => /socket|unanswered/.test(roleOf(entry)));
  const cookies = [...calls, ...others].flatMap((entry) => [...cookiesSentBy(entry), ...cookiesSetBy(entry)]);
  const shown = unescaped(others.map(({ url }) => url).join("\n"));
  const given = others.length === 0 ? [] : calls.flatMap(givenBy).filter((value) => shown.includes(value));
  return [
    ...[...new Map(cookies.map(([name, value]) => [value, name]))].flatMap(([value, name]) =>
      isDistinct(value, name) ? [value] : [],
    ),
    ...[...given, ...others.flatMap(({ headers }) => inHeaders(headers))].filter((value) => isDistinct(value, "token")),
  ];
}

function givenBy({ answer }: Entry): string[] {
  const text = answer.text() ?? "";
  return [...keyedValues(text).map(({ start, end }) => text.slice(start, end)), ...inHeaders(answer.headers)];
}

function inHeaders(headers: readonly Header[]): string[] {
  return headers
    .filter(([name]) => isSecretHeader(name) && !/cookie/i.test(name))
    .flatMap(([name, value]) => secretsInCredential(name.toLowerCase(), value));
}
