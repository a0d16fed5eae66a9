import { toBoolean, toCount, toDuration } from "../lang/convert.js";
import { LangError } from "../lang/error.js";
import { textOf } from "../lang/json.js";
import { asNumber } from "../lang/number.js";
import { describe, isList, type Json } from "../lang/value.js";
import { itemsOf, stringOf, type Tree } from "../source/tree.js";
import { compileAuth } from "./auth.js";
import { compileChecks } from "./checks.js";
import type { Compiler } from "./compiler.js";
import { compileSchemaOrFile } from "./json-schema.js";
import { hasShape, type Keys } from "./keys.js";
import { compileMessage } from "./message.js";
import { compilePattern } from "./pattern.js";
import { compileRetry } from "./retry.js";
import { compileSaveBody } from "./save-body.js";
import { fixed, type Slot } from "./slot.js";
import type { Comparison, Expectation, Message, RequestAction, StatusRule } from "./steps.js";
import { compileStream } from "./stream.js";
import type { KeyOf } from "./vocabulary/actions.js";
import { AUDIT_KEYS, EXPECT_KEYS } from "./vocabulary/checks.js";
import { homeOf } from "./vocabulary/home.js";
import { COMPARE_KEYS } from "./vocabulary/request.js";
import { OBJECT } from "./vocabulary/shapes.js";

export function compileRequest(keys: Keys<KeyOf<"request">>, compiler: Compiler): RequestAction {
  const action = stringOf(keys.get("action"))?.toUpperCase();
  const implied = action === "REQUEST" ? undefined : action;
  const message = compileMessage(keys, compiler, {
    method: fixed(keys.tree, implied ?? (keys.has("graphql") ? "POST" : "GET")),
    auth: compileAuth(keys.get("auth"), compiler),
  });
  if (implied && message.method.known?.value !== implied) {
    compiler.problems.add(
      message.method.place,
      `The action says ${implied}, and the method something else.`,
      "Keep one of the two.",
    );
  }
  const [expect, compare] = [keys.get("expect"), keys.get("compare")];
  const { result: checks, uses } = compiler.recording(() => {
    const status = keys.either(["status_code", "status"]);
    return {
      status: status && compileStatus(status, compiler),
      maxTime: compiler.optional(keys.either(["max_time", "max_exec_time"]), toDuration),
      expect: expect && compileExpectation(expect, compiler),
      values: compileChecks(keys, compiler),
    };
  });
  const { fields, tests, dumps } = checks.values;
  const savePath = keys.get("save_body");
  const saveBody = savePath && compileSaveBody(savePath, compiler);
  return {
    kind: "request",
    message,
    status: checks.status,
    maxTime: checks.maxTime,
    expect: checks.expect,
    fields,
    tests,
    dumps,
    saveBody,
    checksUse: [...uses, ...(saveBody?.uses ?? [])],
    ignoreError: compiler.optional(keys.either(["ignore_error", "skip_error"]), toBoolean),
    repeat: compiler.optional(keys.get("repeat"), toCount),
    stream: compileStream(keys.get("stream"), compiler),
    compare: compare && compileComparison(compare, message, compiler),
    audit: compileAudit(keys.get("audit"), compiler),
    shouldFail: compiler.optional(keys.get("should_fail"), toBoolean),
    openapi: compiler.optional(keys.get("openapi"), toBoolean),
    printResponse: compiler.optional(keys.get("print_response"), toBoolean),
    retry: compileRetry(keys, compiler),
  };
}

function compileAudit(tree: Tree | undefined, compiler: Compiler): RequestAction["audit"] {
  if (tree?.kind === "scalar" && tree.value === false) return false;
  const ignore = tree?.kind === "map" ? compiler.keys(tree, AUDIT_KEYS, '"audit"').get("ignore") : undefined;
  return { ignore: itemsOf(ignore).map((path) => compiler.path(path)) };
}

export function compileStatus(tree: Tree, compiler: Compiler): Slot<StatusRule> {
  if (tree.kind === "map" || /^\$[a-z]/.test(stringOf(tree) ?? "")) return compilePattern(tree, compiler);
  return compiler.map(compiler.value(tree), (value) => {
    const codes = isList(value) ? value : [value];
    if (codes.length === 0) throw new LangError("No status is in an empty list.");
    return codes.map(statusCode);
  });
}

function statusCode(value: Json): string {
  const text = textOf(asNumber(value) ?? value).toLowerCase();
  if (text === "any") return "xxx";
  if (/^[1-9](?:\d\d|\dx|xx)$/.test(text)) return text;
  throw new LangError(
    `${describe(value)} is not a status.`,
    'Give a code such as 201, a class such as "2xx", a list, or "any".',
  );
}

function compileExpectation(tree: Tree, compiler: Compiler): Expectation {
  const keys = compiler.keys(tree, EXPECT_KEYS, '"expect"', { homeOf });
  keys.refuseOnlyNotes(["headers", "body", "schema"], 'Put what the body must have under "body".');
  const [body, schema] = [keys.get("body"), keys.get("schema")];
  for (const key of ["strict", "open_lists", "ignore"] as const) {
    if (!body && keys.has(key))
      compiler.problems.warn(keys.keyPlace(key), `"${key}" does nothing without a "body" pattern.`);
  }
  return {
    headers: compileHeaderPatterns(keys.get("headers"), compiler),
    body: body && compilePattern(body, compiler),
    schema: schema && compileSchemaOrFile(schema, compiler),
    strict: keys.isTrue("strict"),
    openLists: keys.isTrue("open_lists"),
    ignore: itemsOf(keys.get("ignore")).map((path) => compiler.path(path)),
  };
}

function compileHeaderPatterns(tree: Tree | undefined, compiler: Compiler): Expectation["headers"] {
  if (!tree || !hasShape(tree, OBJECT, "the expected headers", compiler.problems)) return undefined;
  return compiler.entries(tree, (value) => compilePattern(value, compiler));
}

function compileComparison(tree: Tree, first: Message, compiler: Compiler): Comparison {
  const keys = compiler.keys(tree, COMPARE_KEYS, '"compare"', { homeOf });
  keys.refuseOnlyNotes(Object.keys(COMPARE_KEYS), 'Give the "url" of the second request.');
  return {
    place: keys.get("url") ?? tree,
    message: compileMessage(keys, compiler, {
      ...first,
      ...(keys.has("graphql") && { method: fixed(tree, "POST") }),
      auth: compileAuth(keys.get("auth"), compiler) ?? first.auth,
    }),
    strict: !keys.has("strict") || keys.isTrue("strict"),
    ignore: itemsOf(keys.get("ignore")).map((path) => compiler.path(path)),
    headers: compileHeaderPatterns(keys.get("expect_headers"), compiler),
  };
}
