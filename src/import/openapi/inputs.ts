// The values that an operation is sent with, before any id is carried into them.
import { parseJson } from "../../lang/json.js";
import type { Json } from "../../lang/value.js";
import { essenceOf, isJsonType } from "../../openapi/media.js";
import { nameOf, type Operation } from "../../openapi/operations.js";
import type { Parameter } from "../../openapi/parameter.js";
import { RequestRules } from "../../openapi/request-rules.js";
import { flagOf } from "../../openapi/rule.js";
import { problem } from "../../source/problem.js";
import { child, entriesOf, itemsOf, stringOf, type Tree } from "../../source/tree.js";
import type { Value } from "../draft.js";
import { examplesOf, withCredentials, withoutReadOnly } from "./examples.js";
import { Sampler } from "./sampler.js";
import { Schema } from "./schema.js";

export interface Sample {
  readonly value: Value;
  readonly schema: Schema;
  /** Whether the whole of it is an example of the document. */
  readonly isExample: boolean;
  readonly isValid: boolean;
}

export interface Argument extends Sample {
  readonly parameter: Parameter;
}

export interface Payload extends Sample {
  /** As the document writes it. */
  readonly type: string;
  readonly encoding: Tree | undefined;
}

export interface Inputs {
  /** The required ones, and Swagger's form fields. A path parameter is only here if the document has a value for it. */
  readonly parameters: readonly Argument[];
  readonly payload: Payload | undefined;
}

export const FORM = "application/x-www-form-urlencoded";

/** Throws a ProblemError if a part that is needed is broken. */
export function inputsOf(operation: Operation): Inputs {
  const { document, tree, method } = operation;
  if (document.resolve(tree).kind !== "map") throw problem(tree, "An operation must be an object.");
  const { parameters, body } = new RequestRules(operation);
  const isForm = ({ location }: Parameter): boolean => location === "formData";
  const needsNoField = !parameters.some((one) => isForm(one) && one.isRequired);
  const sent = parameters.flatMap((parameter): Argument[] => {
    const { name, location, isRequired } = parameter;
    if (!name || !/^(?:path|query|header|cookie|formData)$/.test(location))
      throw problem(parameter.tree, 'A parameter needs a "name", and an "in" such as query.');
    if (!isRequired && location !== "path" && !(isForm(parameter) && needsNoField)) return [];
    const schema = new Schema([parameter.schema ?? []].flat(), document);
    const owners = [parameter.tree, entriesOf(child(parameter.tree, "content"))[0]?.[1].value];
    const examples = owners.flatMap((owner) => examplesOf(owner, document));
    if (location !== "path") return [{ ...sampleOf(examples, schema, name, parameter.tree), parameter }];
    const stated = [...examples, ...schema.widened.stated].filter((value) => value !== "");
    return stated.length > 0 ? [{ ...sampleOf(stated, schema, name, parameter.tree), parameter }] : [];
  });
  const isSent = body && (flagOf(body.tree, "required") || !/^(?:GET|HEAD)$/.test(method));
  return { parameters: sent, payload: isSent ? payloadOf(body.tree, operation) : undefined };
}

export function consumedBy({ tree, document }: Operation): string[] {
  return itemsOf(child(tree, "consumes") ?? child(document.root, "consumes")).flatMap((type) => stringOf(type) ?? []);
}

function rankOf(type: string): number {
  const essence = essenceOf(type);
  const ranks = [
    essence === "application/json",
    isJsonType(essence),
    essence === FORM,
    /^multipart/.test(essence),
    true,
  ];
  return ranks.indexOf(true);
}

function payloadOf(body: Tree, operation: Operation): Payload | undefined {
  const { document } = operation;
  const types = consumedBy(operation);
  const offered: (readonly [string, Tree])[] = child(body, "in")
    ? (types.length > 0 ? types : ["application/json"]).map((type) => [type, body])
    : entriesOf(child(body, "content")).map(([type, { value }]) => [type, value]);
  const [type, written] = offered.sort(([a], [b]) => rankOf(a) - rankOf(b))[0] ?? [];
  if (type === undefined || !written) {
    if (flagOf(body, "required")) throw problem(body, `The body of ${nameOf(operation)} has no "content".`);
    return undefined;
  }
  const media = document.resolve(written);
  const schema = new Schema([child(media, "schema") ?? []].flat(), document);
  const examples = examplesOf(media, document).map((one) => (rankOf(type) < 2 ? asJson(one, schema) : one));
  return { ...sampleOf(examples, schema, "", media), type, encoding: child(media, "encoding") };
}

/** Authors often write an example of JSON as a text. */
function asJson(example: Json, schema: Schema): Json {
  return typeof example === "string" && schema.types[0] !== "string" ? (parseJson(example) ?? example) : example;
}

function sampleOf(examples: readonly Json[], schema: Schema, name: string, place: Tree): Sample {
  const sampler = new Sampler();
  const sendable = (all: readonly Json[]): Json[] => all.map((one) => withoutReadOnly(one, schema));
  const own = sendable(examples);
  const example = [...own, ...(own.length > 0 ? [] : sendable(schema.examples))].find((one) => schema.accepts(one));
  const value = example ?? own[0] ?? sampler.sample(schema, name);
  if (value === undefined) throw problem(place, `No value was found that meets the schema of ${name || "the body"}.`);
  return {
    value: withCredentials(value, schema, name, sampler.drawn),
    schema,
    isExample: (example ?? own[0]) !== undefined,
    isValid: schema.accepts(value),
  };
}
