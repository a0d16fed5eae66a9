import { type ParsedScript, parse } from "unbash";
import { SourceFile } from "../../source/place.js";
import { problem } from "../../source/problem.js";
import type { Draft, Step } from "../draft.js";
import type { Input } from "../input.js";
import { Script } from "./call.js";
import { Commands } from "./commands.js";

const MAX_SCRIPT_LENGTH = 8_000_000;

/** What manuals put around a command: a prompt, a code fence, spaces after a backslash. Lines keep their numbers. */
function withoutTrimmings(text: string): string {
  return text
    .replace(text.includes("\n") ? /\r\n|\r$/g : /\r/g, "\n")
    .replace(/ \\\s*$/, "")
    .replace(/^([ \t]*)[$%>] (?=curl\b|export |echo |cat |\w+=)/gm, "$1  ")
    .replace(/^(?:```\w*[ \t]*\n)(?=\s*(?:#|curl|export|$))|^```\s*(?![\s\S])/gm, (fence) =>
      fence.replace(/[^\n]/g, " "),
    )
    .replace(/ \\[ \t]+\n(?=[ \t]*(?:-|["']?http))/g, " \\\n");
}

export function readCurl(input: Input): Draft {
  const file = new SourceFile(input.file.path, withoutTrimmings(input.file.text));
  const script = new Script();
  const commands = new Commands(script);
  let end = 0;
  for (const statement of parsed(file).commands) {
    const { command } = statement;
    const comment = /^(?:[ \t]*#+[ \t]+(\S.*)\n)(?:[ \t]*#.*\n)*[ \t]*$/.exec(
      file.text
        .slice(end, statement.pos)
        .split(/\n[ \t]*\n|^\n|^#!.*\n/)
        .at(-1) ?? "",
    );
    end = statement.end;
    const isChoice = command.type === "AndOr" && command.operators.includes("||");
    for (const [index, node] of (command.type === "AndOr" ? command.commands : [command]).entries()) {
      const place = { file, start: node.pos, end: node.end };
      const text = file.text.slice(node.pos, command.end);
      if (index === 0 || !isChoice) commands.read(node, place, index === 0 ? comment?.[1] : undefined);
      else if (index === 1 && !/^exit \d+$/.test(text))
        script.steps.push({ kind: "todo", reason: "This depends on whether the command before it fails", text, place });
    }
  }
  const { steps, variables, files, notes } = script;
  return { steps: withoutNeedlessKeys(steps), defaults: variables.defaults, vars: files, notes };
}

function parsed(file: SourceFile): ParsedScript {
  const placeAt = (start: number) => ({ file, start, end: start + 1 });
  if (file.text.length > MAX_SCRIPT_LENGTH)
    throw problem(placeAt(0), "A script of curl commands may have 8 million characters, which is the limit.");
  const cmd = file.text.search(/curl(?:\.exe)? \^"|["'] [\^`]\n\s*-/);
  if (cmd >= 0)
    throw problem(
      placeAt(cmd),
      "This command is written for cmd or PowerShell.",
      'In the browser, choose "Copy as cURL (bash)".',
    );
  const script = parse(file.text);
  const [error] = script.errors ?? [];
  if (error)
    throw problem(placeAt(error.pos), `This is not a shell command: ${error.message.replace(/\s+['"`].{4,}/s, "")}.`);
  return script;
}

/** curl keeps no cookies, but a lone request that follows no redirect has none to keep. */
function withoutNeedlessKeys(steps: readonly Step[]): readonly Step[] {
  if (steps.filter(({ kind }) => kind === "request").length > 1) return steps;
  return steps.map((step) =>
    step.kind === "request" && !step.followsRedirects
      ? { ...step, more: { ...step.more, no_cookies: undefined } }
      : step,
  );
}
