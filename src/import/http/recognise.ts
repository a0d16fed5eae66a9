import type { Input } from "../input.js";

export const DEFINITION = /^\s*@([^\s=]+)\s*=(.*)$/s;
const METHOD = /^(?:[A-Z][A-Z-]+|get|post|put|patch|delete|head|options|Get|Post|Put|Patch|Delete)(?=[ \t]+\S)/;
const TARGET =
  /^(?:[a-z]+:\/\/|\{\{|\/(?!\*)|(?:localhost|\[[\da-f:]+\]|[\w-]+(?:\.[\w-]+)+|[\w-]+(?=:\d))(?::\d+|:\{\{.*)?(?:[/?]|$| +HTTP\/)|\*(?: |$))/i;

/** The method and the target of a request line. Without a method it is a GET. */
export function requestLine(line: string): { method: string; target: string } | undefined {
  const text = line.trim();
  const method = METHOD.exec(text)?.[0] ?? /^\{\{[^{}]+\}\}(?=[ \t]+(?:https?:|\{\{|\/))/.exec(text)?.[0];
  const target = text.slice(method?.length ?? 0).trim();
  return TARGET.test(target) ? { method: method ?? "GET", target } : undefined;
}

export function isHttpFile({ file: { text } }: Input): boolean {
  const line = /^[ \t]*(?!#|\/\/)(\S.{0,2000})/m.exec(text)?.[1] ?? "";
  if (DEFINITION.test(line) || /^<[ \t]+(?:\{%|\S+\.js\s*$)|^import \S+\.(?:http|rest)\s*$/.test(line)) return true;
  const request = requestLine(line);
  if (!request) return false;
  // A lone word with a dot or a slash in it may be anything.
  return request.target !== line.trim() || /^(?:https?:\/\/|\{\{[\w$ -]+\}\})/i.test(line) || /^###/m.test(text);
}
