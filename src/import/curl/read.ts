import { parse } from "unbash";
import type { Draft, Step } from "../draft.js";
import type { Input } from "../input.js";

export function readCurl({ file }: Input): Draft {
  const steps = parse(file.text).commands.map(({ command, pos, end }): Step => {
    const place = { file, start: pos, end };
    const [url, more] = command.type === "Command" && command.name?.value === "curl" ? command.args : [];
    return url?.type === "Word" && !more
      ? { kind: "request", method: "GET", url: url.value, status: "2xx", followsRedirects: false, place }
      : { kind: "todo", text: file.text.slice(pos, end), place };
  });
  return { steps };
}
