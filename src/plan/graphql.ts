import { toObject } from "../lang/convert.js";
import { LangError } from "../lang/error.js";
import type { JsonObject } from "../lang/value.js";
import { readSource } from "../source/read.js";
import type { Tree } from "../source/tree.js";
import type { Compiler } from "./compiler.js";
import type { Slot } from "./slot.js";
import { GRAPHQL_KEYS } from "./vocabulary/request.js";

/** The JSON of a GraphQL request. A query's file is sent as it is, since other programs read it too. */
export function compileGraphql(tree: Tree, compiler: Compiler): Slot<JsonObject> {
  const keys = compiler.keys(tree, GRAPHQL_KEYS, '"graphql"');
  const source = keys.either(["query", "file"]);
  if (!(["query", "file"] as const).some((key) => keys.has(key) || keys.misspelt(key)))
    compiler.problems.add(tree, '"graphql" needs "query" or "file".', 'Write {"query": "{ me { id } }"}.');
  const variables = compiler.optional(keys.get("variables"), toObject);
  const name = keys.get("operation");
  const operation = name && compiler.text(name);
  if (!source) return compiler.broken(tree);
  const written = keys.get("query")
    ? compiler.text(source)
    : compiler.map(compiler.filePath(source), (path) => readSource(path, compiler.encoding).text);
  const query = compiler.map(written, (text) => {
    if (text.trim() === "") throw new LangError("This GraphQL query is empty.");
    return text;
  });
  return compiler.compute(tree, [query, variables, operation], (bindings) => ({
    query: query.fill(bindings),
    ...(variables && { variables: variables.fill(bindings) }),
    ...(operation && { operationName: operation.fill(bindings) }),
  }));
}
