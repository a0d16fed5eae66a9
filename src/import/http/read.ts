// A .http file of VS Code, Visual Studio or JetBrains as a draft.
import { isSecretName } from "../../secrets/names.js";
import { problem } from "../../source/problem.js";
import { headerIn } from "../body.js";
import type { Draft, Field, Request, Step, Todo, Variable } from "../draft.js";
import type { Input } from "../input.js";
import { sketchOf } from "../text.js";
import { type Block, blocksOf, type Definition, type Line, type Message } from "./blocks.js";
import { BodyReader } from "./body.js";
import { directivesOf } from "./directives.js";
import { Handlers } from "./handlers.js";
import { headOf } from "./head.js";
import { namesIn, Variables } from "./variables.js";

const MAX_DEFINITIONS = 1000;

/** Steps that share the variables which were defined anew above them. */
interface Run {
  readonly vars: ReadonlyMap<string, Variable>;
  readonly steps: Step[];
}

export function readHttpFile({ file, encoding }: Input): Draft {
  const blocks = blocksOf(file);
  const definitions = blocks.flatMap((block) => block.definitions.flat());
  const excess = definitions[MAX_DEFINITIONS];
  if (excess)
    throw problem(excess.place, "This file defines more than 1,000 variables, which is the limit.", "Split it.");
  const variables = new Variables(definitions, file.text);
  const handlers = new Handlers(variables, encoding);
  const runs: Run[] = [];
  for (const block of blocks) {
    const [above, below] = block.definitions;
    for (const definition of above) variables.define(definition);
    const { vars, steps } = runOf(block, variables, handlers, encoding);
    if (runs.at(-1)?.vars === vars) runs.at(-1)?.steps.push(...steps);
    else runs.push({ vars, steps });
    for (const definition of below) variables.define(definition);
  }
  const steps = runs.flatMap(({ vars, steps }): Step[] =>
    vars.size === 0
      ? steps
      : [{ kind: "section", title: `With another ${[...vars.keys()].join(", ")}`, vars: [...vars.values()], steps }],
  );
  if (steps.length === 0)
    throw problem(
      undefined,
      `${file.path} holds no request.`,
      "A request starts with a line such as GET https://example.com/pens.",
    );
  const used = new Set([variables.ofFile, ...runs.map(({ vars }) => vars)].flatMap((vars) => [...vars.keys()]));
  const unused = definitions.filter(
    (one) => !used.has(one.name) && !variables.inlined.has(one) && !namesIn(one.text).includes(one.name),
  );
  const names = [...new Set(unused.map(({ name }) => name))].join(", ");
  const notes = [
    ...variables.notes,
    ...(names ? [{ message: `Left out, since no request uses their values: ${names}.` }] : []),
  ];
  return {
    vars: [...variables.ofFile.values()],
    steps,
    notes,
    hidden: definitions.filter(isCredential).map(({ text }) => text),
  };
}

function isCredential({ name, text }: Definition): boolean {
  return isSecretName(name) && text !== "" && !text.includes("{{");
}

function runOf(block: Block, variables: Variables, handlers: Handlers, encoding: string | undefined): Run {
  const { message } = block;
  const { name, title, todos, ...settings } = directivesOf(block.directives);
  const before = handlers.before(block.before);
  const vars = variables.ofSection;
  if (!message) return { vars, steps: [...todos, ...variables.takeSteps(), ...before] };
  if (
    /^(?:WEBSOCKET|WS|GRPC|MQTT|AMQP|SSE)$/.test(message.method) ||
    /^(?!https?:)[a-z]+:\/\/|^\*/i.test(message.target)
  )
    return { vars, steps: [...variables.takeSteps(), ...before, whole(message, block.after)] };
  const sent = sentBy(message, variables, encoding);
  const { status, checks, after } = handlers.after(block.after);
  const fields: Field[] = [...(checks.fields ?? [])];
  if (name) variables.responses.name(name, fields);
  const request: Request = {
    kind: "request",
    title: title ?? block.title ?? name,
    place: message.place,
    ...sent,
    ...settings,
    status,
    ...checks,
    fields,
  };
  return { vars, steps: [...todos, ...variables.takeSteps(), ...before, request, ...after] };
}

function whole({ place, headers, body }: Message, after: readonly Line[]): Todo {
  const end = [...headers, ...body, ...after].at(-1)?.place.end ?? place.end;
  return {
    kind: "todo",
    reason: "This kind of request is not translated",
    text: place.file.text.slice(place.start, end),
    place,
  };
}

function sentBy(
  message: Message,
  variables: Variables,
  encoding: string | undefined,
): Pick<Request, "method" | "url" | "headers" | "auth" | "body"> {
  const { url, headers: all, auth } = headOf(message, variables);
  const headers = all.filter(
    ([name, value]) => !/^x-request-type:graphql$/i.test(`${sketchOf(name)}:${sketchOf(value)}`),
  );
  const isGraphql = message.method === "GRAPHQL" || headers.length < all.length;
  const stated = headerIn(headers, "content-type") ?? "";
  const type = variables.leading(stated.replace(/^\{.*\}$/, "{$&}"))?.definition.text ?? stated;
  const body = new BodyReader(message, variables, encoding).read(type, isGraphql);
  const method = message.method === "GRAPHQL" ? "POST" : variables.text({ text: message.method, place: message.place });
  return { method, url, headers, auth, body };
}
