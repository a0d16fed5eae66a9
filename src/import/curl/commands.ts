// The commands of a shell script, of which those that call curl or set a variable are translated.
import { normalize } from "node:path";
import type { Assignment, Command, PipelineNode, Word, WordPart } from "unbash";
import type { Place } from "../../source/place.js";
import { problem } from "../../source/problem.js";
import type { Field, Request } from "../draft.js";
import { concat, sketchOf, type Text } from "../text.js";
import { Call, type Script, type StandardInput } from "./call.js";
import { transfersOf } from "./options.js";
import { requestsOf } from "./request.js";
import { Words } from "./words.js";

const CURL = /(?:^|\/)curl(?:\.exe)?$/;
/** What only shows a response. `jq -e`, jq's `error` and `grep` judge it. */
const VIEWER =
  /^(?:jq(?!.*(?:\s(?:-\w*e|--exit-status)|(?<![.\w"])(?:halt_)?error\b(?! *:)))|python3? -m ?json\.tool|json_pp|xmllint --format|head|tail|less|more|cat|bat|tee)\b/s;
const JQ_PATH = /^jq +(?:(?:-r|--raw-output) +)?(["']?)\.((?:\w+|\[\d+\])(?:\.\w+|\[\d+\])*)\1(?: +-r)?$/;

export class Commands {
  constructor(private readonly script: Script) {}

  read(node: PipelineNode, place: Place, title: string | undefined): void {
    const name = node.type === "Command" ? node.name?.value : undefined;
    const isAssignment =
      node.type === "Command" && (name === undefined || name === "export") && node.redirects.length === 0;
    if (isAssignment)
      for (const one of [...node.prefix, ...node.args]) one.type === "Assignment" && this.assign(one, place, title);
    else if (this.calls(node, place, title, new Words(this.script.variables))) return;
    else if (/^sleep +\d+(?:\.\d+)?s?$/.test(textAt(place, node)))
      this.script.steps.push({
        kind: "native",
        keys: { action: "sleep", ms: `${Number.parseFloat(textAt(place, node).slice(5))}s` },
      });
    else if (!/^(?:(?:echo|printf)\b(?!.*(?:[>`]|\$\())|set +[-+][euxvo])/s.test(name ? textAt(place, node) : ""))
      this.todo("Only curl commands are translated", node, place);
  }

  private todo(reason: string, node: { pos: number; end: number }, place: Place): void {
    this.script.steps.push({ kind: "todo", reason, text: textAt(place, node), place });
  }

  private assign(assignment: Assignment, place: Place, title: string | undefined): void {
    const { name, value, append, index } = assignment;
    const { variables } = this.script;
    const inner = value.type === "Word" && !append ? substituted(value) : undefined;
    const words = new Words(variables);
    if (inner && this.calls(inner, place, title, words, name)) return;
    const text = value.type === "Word" && !append && !index ? words.text(value) : undefined;
    if (text === undefined || words.untranslated.length > 0)
      this.todo("Only a shell could work this out", assignment, place);
    else if (typeof text === "string" || sketchOf(text) !== `{${name}}`) variables.assign(name, text);
  }

  /** Whether the node calls curl. `save` is the variable that gets its output. */
  private calls(node: PipelineNode, place: Place, title: string | undefined, words: Words, save?: string): boolean {
    const commands = node.type === "Pipeline" ? node.commands : [node];
    const at = commands.findIndex((one) => one.type === "Command" && CURL.test(one.name?.value ?? ""));
    const [feeder, curl] = [commands[at - 1], commands[at]];
    if (curl?.type !== "Command" || (node.type === "Pipeline" && node.prefixes.some(({ type }) => type === "Negation")))
      return false;
    const piped = feeder?.type === "Command" && at === 1 ? outputOf(feeder, words) : undefined;
    if (feeder && !piped) this.todo("curl reads what this prints", { pos: node.pos, end: feeder.end }, place);
    for (const one of curl.prefix) if (one.type === "Assignment") this.todo("This sets curl's environment", one, place);
    const call = new Call(this.script, place, inputOf(curl, words) ?? piped);
    const transfers = transfersOf(curl.args.flatMap((word) => (word.type === "Word" ? words.split(word) : word.text)));
    for (const text of words.untranslated) call.todo("Only a shell could work this out", text);
    const filters = commands.slice(at + 1);
    const path =
      filters.length === 0
        ? "rt:body"
        : filters.length === 1
          ? JQ_PATH.exec(textAt(place, filters[0] ?? node))?.[2]
          : undefined;
    const isBody = !/\s(?:-[a-zA-Z]*[wioID]|--(?:write-out|include|output|head|dump-header))\b/.test(
      textAt(place, curl),
    );
    const fields: Field[] = save && path && isBody ? [{ path, save }] : [];
    if (save) this.script.variables.capture(save);
    for (const transfer of transfers) {
      if (transfer.unfinished) throw problem(place, `curl's ${transfer.unfinished} needs a value.`);
      const requests = requestsOf(transfer, call);
      if (requests.length === 0 && transfer.unknown.length === 0)
        throw problem(
          place,
          "This curl command has no URL.",
          "If it goes on in the next line, end this one with a backslash.",
        );
      this.script.steps.push(...requests.map((request): Request => ({ ...request, title, fields })));
    }
    const outputs = [
      ...transfers.flatMap((one) => one.outputs),
      ...commands.slice(at).flatMap((one) => filesWrittenBy(one, words)),
    ];
    for (const output of outputs) this.script.outputs.add(normalize(sketchOf(output)));
    if (save && fields.length === 0) this.todo(`Capture ${save} from the response`, node, place);
    else if (!save && !filters.every((one) => VIEWER.test(textAt(place, one))))
      this.todo("The response is piped into this", { pos: filters[0]?.pos ?? node.pos, end: node.end }, place);
    return true;
  }
}

function textAt({ file }: Place, { pos, end }: { pos: number; end: number }): string {
  return file.text.slice(pos, end);
}

/** The command of a word that is `$(command)` and no more. */
function substituted({ parts = [] }: Word): PipelineNode | undefined {
  const [part, more] = parts.flatMap((one): readonly WordPart[] => (one.type === "DoubleQuoted" ? one.parts : [one]));
  const [statement, second] =
    part?.type === "CommandExpansion" && !more && !part.script?.source ? (part.script?.commands ?? []) : [];
  return statement && !second && statement.command.type !== "AndOr" ? statement.command : undefined;
}

/** What a command of a pipeline writes with `>`, or as `tee`. */
function filesWrittenBy(command: PipelineNode, words: Words): Text[] {
  if (command.type !== "Command") return [];
  const targets = command.redirects.flatMap(
    (one) => (one.type !== "HereDoc" && one.operator.includes(">") && one.target) || [],
  );
  const named = command.name?.value === "tee" ? command.args.filter((word) => word.type === "Word") : [];
  return [...targets, ...named].map((word) => words.text(word));
}

function inputOf({ redirects }: Command, words: Words): StandardInput | undefined {
  const redirect = redirects.findLast(({ operator }) => operator.startsWith("<"));
  if (redirect?.type === "HereDoc") {
    const { body, delimiter, operator } = redirect;
    const plain = delimiter?.quoted ? body.text : body.text.replace(/\\(?:([$`\\])|\n)/g, "$1");
    const text = words.text({ value: plain, parts: delimiter?.quoted ? undefined : body.parts });
    return { text: operator === "<<-" && typeof text === "string" ? text.replace(/^\t+/gm, "") : text };
  }
  const target = redirect?.target && words.text(redirect.target);
  if (target === undefined) return undefined;
  return redirect?.type === "HereString" ? { text: concat([target, "\n"]) } : { path: target };
}

/** What `echo`, `printf %s` or `cat` prints. */
function outputOf(command: Command, words: Words): StandardInput | undefined {
  const name = command.name?.value ?? "";
  const texts = /^(?:echo|printf|cat)$/.test(name)
    ? command.args.map((word) => (word.type === "Word" ? words.text(word) : word.text))
    : [];
  const [first, second] = texts;
  if (texts.length === 2 && second !== undefined)
    return (name === "echo" && first === "-n") || (name === "printf" && first === "%s") ? { text: second } : undefined;
  if (first === undefined) return name === "cat" ? inputOf(command, words) : undefined;
  if (texts.length > 1 || name === "printf") return undefined;
  return name === "cat" ? { path: first } : { text: concat([first, "\n"]) };
}
