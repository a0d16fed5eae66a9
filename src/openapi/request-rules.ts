// What an operation asks of its requests.
import type { Hop } from "../http/outgoing.js";
import { bodyText } from "../http/response.js";
import { parseJson } from "../lang/json.js";
import { ownWords, say } from "../lang/sentence.js";
import type { Json } from "../lang/value.js";
import { listed } from "../lang/wording.js";
import { child, itemsOf, spellingOf, stringOf, type Tree } from "../source/tree.js";
import type { Violation } from "./document.js";
import { type Content, essenceOf, isFileSchema, isJsonType, listedContent, mediaFor, swaggerContent } from "./media.js";
import type { Operation } from "./operations.js";
import { Parameter } from "./parameter.js";
import { decoded } from "./path-template.js";
import { flagOf, keyPlace } from "./rule.js";
import { type Pairs, splitPair } from "./styles.js";

/** OpenAPI 3 says to ignore parameters of these names. */
const IGNORED_HEADERS = new Set(["accept", "content-type", "authorization"]);
const FORM = "application/x-www-form-urlencoded";
const PARTS = new Map([
  ["path", "the path"],
  ["query", "the query"],
  ["header", "the headers"],
  ["cookie", "the cookies"],
  ["formData", "the form"],
]);

export class RequestRules {
  readonly parameters: Parameter[] = [];
  readonly body: { readonly tree: Tree; readonly content: Content } | undefined;

  /** Throws if a `$ref` among them leads nowhere. */
  constructor(private readonly operation: Operation) {
    const { document, tree, shared } = operation;
    const requestBody = child(tree, "requestBody");
    const body = requestBody && document.resolve(requestBody);
    this.body = body && { tree: body, content: listedContent(body, document) };
    // One of the operation takes the place of its path's.
    const byName = new Map<string, Parameter>();
    for (const written of [shared, child(tree, "parameters")].flatMap(itemsOf)) {
      const one = document.resolve(written);
      const [name = "", location = ""] = [spellingOf(child(one, "name")), stringOf(child(one, "in"))];
      const key = location === "header" ? name.toLowerCase() : name;
      if (location === "body") this.body = { tree: one, content: swaggerContent(one, "consumes", operation) };
      else if (location !== "header" || document.version === "2.0" || !IGNORED_HEADERS.has(key))
        byName.set(`${location} ${key}`, new Parameter(name, location, one, document, "request"));
    }
    this.parameters.push(...byName.values());
  }

  /** `inPath` has the text of each template of the path. */
  violations(request: Hop, inPath: ReadonlyMap<string, string>): Violation[] {
    const ofParameters = this.parameters.flatMap((parameter): Violation[] => {
      const values = valuesOf(parameter, request, inPath);
      if (!values) return [];
      const part = ownWords(PARTS.get(parameter.location) ?? "");
      if (values.length === 0 && parameter.isRequired)
        return [{ rule: parameter.requiredAt, message: say`${parameter.name} is missing from ${part}.` }];
      return values
        .flatMap((value) => parameter.violations(value))
        .map((found) => ({ ...found, message: say`in ${part}, ${found.message}` }));
    });
    return [...ofParameters, ...this.ofBody(request)];
  }

  private ofBody(request: Hop): Violation[] {
    if (!this.body) return [];
    const { tree, content } = this.body;
    const { document } = this.operation;
    const isRequired = flagOf(tree, "required");
    if (!request.body?.length)
      return isRequired ? [{ rule: keyPlace(tree, "required"), message: "its body is missing." }] : [];
    const stated = request.headers.get("content-type") ?? "";
    const type = essenceOf(stated);
    const media = mediaFor(content, type);
    if (!media && isRequired && content.media.length > 0) {
      const types = listed(content.media.map((one) => one.type));
      return [{ rule: content.place, message: say`its body should be ${types}, but is ${type || "of no type"}.` }];
    }
    if (!media?.schema || !isJsonType(type) || isFileSchema(media.schema, document)) return [];
    const json = parseJson(bodyText({ headers: [["content-type", stated]], bytes: request.body }));
    if (json === undefined) return [{ rule: media.place, message: "its body should be JSON, but does not parse." }];
    return document
      .checkerFor(
        media.schema,
        "request",
      )(json)
      .map((found) => ({ ...found, message: say`in its body, ${found.message}` }));
  }
}

/** Undefined where the request cannot tell, as for a path parameter that the path does not have. */
function valuesOf(parameter: Parameter, request: Hop, inPath: ReadonlyMap<string, string>): Json[] | undefined {
  const { url, headers, body } = request;
  const { name } = parameter;
  switch (parameter.location) {
    case "path":
      return inPath.has(name) ? parameter.valuesIn(inPath.get(name)) : undefined;
    case "header": {
      const text = headers.get(name.toLowerCase());
      // These are added on the way out.
      return text === undefined && /^(?:host|content-length)$/i.test(name) ? undefined : parameter.valuesIn(text);
    }
    case "query":
      return parameter.valuesAmong([...url.searchParams]);
    case "cookie":
      return parameter.valuesAmong(cookiesIn(headers.get("cookie")));
    case "formData": {
      const type = essenceOf(headers.get("content-type") ?? "");
      if (type.startsWith("multipart/")) return undefined;
      return parameter.valuesAmong(type === FORM ? [...new URLSearchParams(body?.toString())] : []);
    }
    default:
      return undefined;
  }
}

function cookiesIn(header: string | undefined): Pairs {
  return (header?.split(";") ?? [])
    .map((pair) => splitPair(pair.trim()))
    .map(([name, text]) => [name, decoded(text.replace(/^"(.*)"$/, "$1"))]);
}
