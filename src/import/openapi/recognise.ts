import type { Input } from "../input.js";

const VERSION = String.raw`["']?(?:openapi|swagger)["']?[ \t]*:\s*["']?\d[\d.]*(?:-\w+)?["']?[ \t]*(?:[,}#]|$)`;
const AT_THE_MARGIN = new RegExp(`^${VERSION}`, "m");
/** Of JSON that is broken, or of YAML that is indented or in braces. */
const FIRST_KEY = new RegExp(String.raw`^\s*(?:\{\s*)?${VERSION}`);

export function isOpenApi(input: Input): boolean {
  const { text } = input.file;
  if (!/openapi|swagger/.test(text)) return false;
  if (input.json() !== undefined) {
    const version = input.at("openapi") ?? input.at("swagger");
    return /^\d[\d.]*(?:-\w+)?$/.test(String(version)) && input.at("actions") === undefined;
  }
  const firstLines = text
    .slice(0, 200)
    .replace(/\r?\n/g, ",")
    .replace(/^[,\s]*(\{?)[,\s]*/, "$1");
  // A .http file or a curl command may send a document.
  const isRequest = /^(?:###|@[\w.-]+ *=|[A-Z]+ +\S|curl )/.test(/^(?:###|[^\s#]).*/m.exec(text)?.[0] ?? "");
  const isYaml = AT_THE_MARGIN.test(text) && !/^actions:/m.test(text);
  return FIRST_KEY.test(firstLines) || (isYaml && !(isRequest && /^(?:(?:POST|PUT|PATCH) |curl )/m.test(text)));
}
