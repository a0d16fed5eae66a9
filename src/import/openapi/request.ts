// An operation as a request.
import { nameOf, type Operation } from "../../openapi/operations.js";
import { child, spellingOf } from "../../source/tree.js";
import type { Pair, Request, Todo, ValueObject } from "../draft.js";
import { concat, credential, piecesOf, sketchOf, type Text, variable, variableName } from "../text.js";
import { successOf } from "./answer.js";
import type { Argument, Inputs } from "./inputs.js";
import { wordsOf } from "./names.js";
import { swaggerForm, writtenBody } from "./payload.js";
import type { Access } from "./security.js";
import { asPairs, asText, jsonText } from "./writing.js";

export interface Call extends Inputs {
  readonly operation: Operation;
  readonly server: Text;
  readonly access: Access;
  /** The path parameters that an earlier step gives. */
  readonly carried: ReadonlyMap<string, Text>;
}

const SET_BY_RESTEST = /^(?:accept|content-type|content-length|host)$/i;

export function todoFor(operation: Operation, reason: string): Todo {
  return { kind: "todo", text: nameOf(operation), reason, place: operation.place };
}

export function requestOf(call: Call): { todos: Todo[]; request: Request } {
  const { operation, parameters, payload, access } = call;
  const keysIn = (location: string): Pair[] =>
    (access.keys ?? []).flatMap(([at, pair]) => (at === location ? [pair] : []));
  const within = (location: string): Argument[] => {
    const supplied = keysIn(location).map(([name]) => sketchOf(name).toLowerCase());
    if (location === "header" && access.auth) supplied.push("authorization");
    return parameters.filter(
      ({ parameter: one }) => one.location === location && !supplied.includes(one.name.toLowerCase()),
    );
  };
  const written = payload ? writtenBody(payload) : swaggerForm(within("formData"), operation);
  const unmet = [...parameters, ...(payload && written?.body.kind !== "file" ? [payload] : [])]
    .filter(({ isValid, isExample }) => !isValid && !isExample)
    .map((one) => ("parameter" in one ? one.parameter.name : "the body"));
  const reasons = [
    ...unmet.map((name) => `No value was found that meets the schema of ${name}`),
    ...(payload && !written ? [`Write the body, as ${payload.type}`] : []),
  ];
  const success = successOf(operation) ?? "2XX";
  const cookies = within("cookie");
  const secretCookies = [...cookies.filter(isSession).map(secretPair), ...keysIn("cookie")];
  const request: Request = {
    kind: "request",
    title: titleOf(operation),
    place: operation.place,
    method: operation.method,
    url: concat([call.server, pathOf(call)]),
    query: [...within("query").flatMap(pairsOf), ...keysIn("query")],
    headers: [
      ...within("header")
        .filter(({ parameter }) => !SET_BY_RESTEST.test(parameter.name))
        .map((one) => (/^(?:authorization|cookie)$/i.test(one.parameter.name) ? secretPair(one) : pairOf(one))),
      ...keysIn("header"),
      ...(written?.type ? [["Content-Type", written.type] as const] : []),
    ],
    plainCookies: objectOf(cookies.filter((one) => !isSession(one)).map(pairOf)),
    more: { cookies: objectOf(secretCookies) },
    body: written?.body,
    auth: access.auth,
    status: success.endsWith("XX") ? success.toLowerCase() : Number(success),
    followsRedirects: success.startsWith("2"),
  };
  return { todos: reasons.map((reason) => todoFor(operation, reason)), request };
}

function titleOf({ tree }: Operation): string | undefined {
  const summary = spellingOf(child(tree, "summary"))?.replace(/\s+/g, " ").trim().replace(/\.$/, "");
  const words = wordsOf(spellingOf(child(tree, "operationId")) ?? "").join(" ");
  return summary || words.replace(/^./, (letter) => letter.toUpperCase()) || undefined;
}

function pathOf({ operation, parameters, carried }: Call): Text {
  const encoded = (text: Text): Text =>
    concat(piecesOf(text).map((piece) => (typeof piece === "string" ? encodedText(piece, /[^\w.~-]+/g) : piece)));
  // A fragment only tells apart two operations of one path.
  const parts = operation.path
    .replace(/^\/?/, "/")
    .replace(/#.*/s, "")
    .split(/\{([^{}]*)\}/);
  return concat(
    parts.map((part, index) => {
      if (index % 2 === 0) return encodedText(part, /[^!-~]+|["<>\\]/g);
      const given = parameters.find(({ parameter }) => parameter.location === "path" && parameter.name === part);
      return (
        carried.get(part) ??
        (given ? asText(given.value, given.parameter.writing, encoded) : variable(variableName(part)))
      );
    }),
  );
}

function encodedText(text: string, signs: RegExp): string {
  return text.replace(signs, (found) => Buffer.from(found).toString("hex").toUpperCase().replace(/../g, "%$&"));
}

function pairOf({ parameter, value }: Argument): Pair {
  return [parameter.name, parameter.holdsJson ? jsonText(value) : asText(value, parameter.writing)];
}

function pairsOf(one: Argument): Pair[] {
  return one.parameter.holdsJson ? [pairOf(one)] : asPairs(one.value, one.parameter.writing);
}

function secretPair(one: Argument): Pair {
  const [name, text] = pairOf(one);
  return [name, one.isExample ? text : credential("", one.parameter.name)];
}

/** An example of a cookie may be somebody's session. One of a few choices, or a made-up value, is not. */
function isSession({ parameter, schema, isExample }: Argument): boolean {
  return /sess|sid$|auth|token/i.test(parameter.name) || (isExample && schema.all("enum").length === 0);
}

function objectOf(pairs: readonly Pair[]): ValueObject | undefined {
  return pairs.length > 0 ? Object.fromEntries(pairs.map(([name, value]) => [sketchOf(name), value])) : undefined;
}
