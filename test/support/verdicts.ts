import { run } from "../../src/index.js";
import { folderWith } from "./command.js";
import { serve } from "./server.js";

/** Runs one request with these keys, through the library, against a server that gives `body`. */
export async function stepOn(t, body, keys, options = {}) {
  const api = await serve(t, { "/": body });
  const { path } = folderWith(t, { "a.json": { url: "/", ...keys } });
  const result = await run({ files: [path("a.json")], baseUrl: api.url, ...options });
  const [step] = result.files[0]?.steps ?? [];
  const said = [...result.problems, ...(step?.failures ?? [])]
    .map(({ message, hint = "" }) => `${message} ${hint}`)
    .join("\n");
  return { ...result, step, said };
}
