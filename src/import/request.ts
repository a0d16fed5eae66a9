// A draft's request in the keys of an action file.
import type { Json, JsonObject } from "../lang/value.js";
import { headerIn, IS_JSON } from "./body.js";
import type { Auth, Body, Pair, Request, Value } from "./draft.js";
import { type Speller, stated, unlessEmpty } from "./speller.js";
import { sketchOf, type Text } from "./text.js";
import { isValueObject } from "./value.js";

/** The path to write for a file; undefined if it is missing. */
type Locate = (path: Text) => Text | undefined;

const IMPLIED_TYPES: Readonly<Partial<Record<Body["kind"], RegExp>>> = {
  json: /^application\/json$/,
  graphql: /^application\/json$/,
  form: /^application\/x-www-form-urlencoded$/,
  multipart: /^multipart\/form-data/i,
};

export function messageKeys(request: Request, speller: Speller, locate: Locate): JsonObject {
  const { method, auth, withoutHeaders = [] } = request;
  const name = typeof method === "string" ? method.toUpperCase() : undefined;
  const body = request.body && sendable(request.body, name, headerIn(request.headers, "content-type"));
  const isImplied = ([key, value]: Pair): boolean => {
    const header = sketchOf(key).toLowerCase();
    if (header === "content-length") return true;
    return header === "content-type" && (body && IMPLIED_TYPES[body.kind]?.test(sketchOf(value))) === true;
  };
  const headers: (readonly [Text, Value])[] = [
    ...(request.headers ?? []).filter((pair) => !isImplied(pair)),
    ...withoutHeaders
      .filter((one) => headerIn(request.headers, one.toLowerCase()) === undefined)
      .map((one) => [one, null] as const),
  ];
  const start = stated({
    method:
      name === "GET"
        ? undefined
        : /^(?:POST|PUT|PATCH|DELETE|HEAD|OPTIONS)$/.test(name ?? "")
          ? name?.toLowerCase()
          : speller.text(name ?? method),
    url: speller.text(request.url),
    query: unlessEmpty(speller.pairs(request.query ?? [])),
    headers: unlessEmpty(speller.pairs(headers, true)),
    auth: auth && authKeys(auth, speller),
  });
  const payload = body && unlessEmpty(bodyKeys(body, headerIn(request.headers, "content-type"), speller, locate));
  const hasDefaultBody = name === undefined || /^(?:POST|PUT|PATCH)$/.test(name);
  if (!payload) return hasDefaultBody ? { ...start, content: "none" } : start;
  return {
    ...start,
    ...payload,
    ...((name === undefined || name === "GET" || name === "HEAD") && { send_body: true }),
  };
}

/** The `graphql` key is only for a POST of JSON. */
function sendable(body: Body, method: string | undefined, type: string | undefined): Body {
  if (body.kind !== "graphql") return body;
  const { query, variables, operation } = body;
  const fits =
    method === "POST" && sketchOf(query).trim() !== "" && (variables === undefined || isValueObject(variables));
  return fits && (type === undefined || IS_JSON.test(type))
    ? body
    : { kind: "json", value: { query, variables, operationName: operation } };
}

function authKeys(auth: Auth, speller: Speller): Json {
  if (auth.kind === "bearer") return { bearer: speller.text(auth.token) };
  return { [auth.kind]: speller.value("keys" in auth ? auth.keys : [auth.user, auth.password]) };
}

function bodyKeys(body: Body, type: string | undefined, speller: Speller, locate: Locate): JsonObject {
  const direct = (value: Json): Json =>
    isValueObject(value) && Object.hasOwn(value, "__direct__") ? { __direct__: value } : value;
  switch (body.kind) {
    case "json": {
      const value = typeof body.value === "string" ? JSON.stringify(body.value) : body.value;
      return stated({
        content: type === undefined || IS_JSON.test(type) ? undefined : "json",
        body: direct(speller.value(value)),
      });
    }
    case "text":
      return { body: speller.text(body.text) };
    case "form":
      return { content: "form", body: direct(speller.pairs(body.fields)) };
    case "graphql":
      return { graphql: speller.object({ query: body.query, variables: body.variables, operation: body.operation }) };
    case "file": {
      const path = locate(body.path);
      return path === undefined ? {} : { body_file: speller.text(path) };
    }
    case "multipart": {
      const uploads = body.files.flatMap(({ name, path: written, type, filename }) => {
        const path = locate(written);
        if (path === undefined) return [];
        const isOwnName = filename === undefined || filename === sketchOf(path).split("/").at(-1);
        return [
          [
            name,
            type === undefined && isOwnName ? path : { path, type, filename: isOwnName ? undefined : filename },
          ] as const,
        ];
      });
      const [fields, files] = [unlessEmpty(speller.pairs(body.fields)), unlessEmpty(speller.pairs(uploads))];
      return stated({ content: files ? undefined : "multipart", body: fields && direct(fields), files });
    }
  }
}

/** "Get pens", "Post orders refund": the last words of the path that are no ids. */
export function titleOf({ method, url }: Request): string {
  const path = sketchOf(url).replace(/^\w+:\/\/[^/]*|[?#].*/gs, "");
  const words = path
    .split("/")
    .filter((segment) => /^[a-z][a-z_.-]*\d?$/i.test(segment) && !/^(?:api|v\d)$/i.test(segment));
  const verb = sketchOf(method)
    .toLowerCase()
    .replace(/^./, (letter) => letter.toUpperCase());
  return `${verb} ${words.slice(-2).join(" ") || path || "/"}`;
}
