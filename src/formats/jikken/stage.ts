import { childPath } from "../../lang/path/print.js";
import type { Keys } from "../../plan/keys.js";
import { child, isNull, itemsOf, spellingOf, stringOf, type Tree } from "../../source/tree.js";
import { build, type Draft, type DraftObject, unlessEmpty, withFieldsLast } from "../draft.js";
import { nativeText } from "../text.js";
import type { Translation } from "../translation.js";
import {
  COMPARE_KEYS,
  EXTRACT_KEYS,
  HEADER_KEYS,
  PARAM_KEYS,
  RANGE_KEYS,
  REQUEST_KEYS,
  RESPONSE_KEYS,
} from "./keys.js";
import type { JikkenPlaceholders } from "./placeholders.js";
import type { Specs } from "./spec.js";

type Pair = readonly [name: string, value: Tree];
type Response = Keys<keyof typeof RESPONSE_KEYS>;

/** Translates a request, with its `compare` and `response`, into one step. */
export class Stages {
  /** The bodies that requests generate from a `bodySchema`, as variables of the file. */
  readonly generatedBodies: Record<string, Draft> = {};
  readonly extracted = new Set<string>();

  constructor(
    private readonly translation: Translation,
    private readonly placeholders: JikkenPlaceholders,
    private readonly specs: Specs,
    private readonly insecure: boolean,
  ) {}

  /** The step, and the one that extracts after it if that must be apart. `own` names the stage's variables. */
  steps(
    title: Draft | undefined,
    request: Tree,
    response?: Tree,
    compare?: Tree,
    own: readonly string[] = [],
  ): [Tree, Tree?] {
    for (const name of this.placeholders.namesWithin(request)) this.specs.sent.add(name);
    const checked = ["status", "time", "headers", "body", "bodySchema"].flatMap((key) => child(response, key) ?? []);
    return withFieldsLast(
      this.step(title, request, response, compare),
      new Set([...own, ...checked.flatMap((tree) => this.placeholders.namesWithin(tree))]),
    );
  }

  private step(title: Draft | undefined, requestTree: Tree, responseTree?: Tree, compareTree?: Tree): Tree {
    const request = this.translation.keys(requestTree, REQUEST_KEYS, "a request");
    const response = responseTree && this.translation.keys(responseTree, RESPONSE_KEYS, "a response");
    const [params, headers] = [
      this.pairs(request.get("params"), "param"),
      this.pairs(request.get("headers"), "header"),
    ];
    const ignore = unlessEmpty(itemsOf(response?.get("ignore")).map(fieldPath));
    const expected = unlessEmpty(
      this.headerObject(this.pairs(response?.get("headers"), "header"), (value) => this.expectedHeader(value)),
    );
    return build(requestTree, {
      title,
      ...this.message(request, unlessEmpty(this.queryObject(params)), unlessEmpty(this.headerObject(headers))),
      follow_redirects: false,
      insecure: this.insecure || undefined,
      status: (response && this.status(response)) ?? "any",
      ...(response && this.time(response)),
      fields: unlessEmpty(itemsOf(response?.get("extract")).map((item) => this.field(item))),
      expect: response && unlessEmpty({ headers: expected, ...this.expectedBody(response, ignore) }),
      compare: compareTree && this.comparison(compareTree, params, headers, { ignore, expect_headers: expected }),
    });
  }

  private message(
    keys: Keys<keyof typeof REQUEST_KEYS>,
    query: Draft | undefined,
    headers: Draft | undefined,
  ): DraftObject {
    const method = keys.get("method");
    const stated = keys.either(["body", "bodySchema"]);
    const body = stated && (keys.get("body") ? this.placeholders.body(stated) : this.generatedBody(stated));
    const url = this.placeholders.url(keys.get("url"));
    return {
      method: this.placeholders.text(method) ?? "Get",
      url,
      query,
      headers,
      ...this.translation.requestDefaults(method, body),
    };
  }

  private generatedBody(schema: Tree): Tree {
    const spec = this.specs.read(schema);
    if (!spec) return this.placeholders.body(schema);
    const name = `generated_body_${Object.keys(this.generatedBodies).length + 1}`;
    this.generatedBodies[name] = build(schema, { $generate: this.specs.recipe(spec) });
    return build(schema, `%(${name})j`);
  }

  private pairs(list: Tree | undefined, kind: "param" | "header"): Pair[] {
    return itemsOf(list).flatMap((item): Pair[] => {
      const keys = this.translation.keys<string>(item, kind === "param" ? PARAM_KEYS : HEADER_KEYS, `a ${kind}`);
      const [name, value] = [spellingOf(this.placeholders.text(keys.get(kind))), keys.get("value")];
      return name !== undefined && value ? [[name, isNull(value) ? build(value, "") : value]] : [];
    });
  }

  private asText(value: Tree): Tree {
    return this.placeholders.text(build(value, spellingOf(value) ?? ""));
  }

  private queryObject(pairs: readonly Pair[]): DraftObject {
    return Object.fromEntries(
      grouped(pairs, String).map(([name, values]) => [
        name,
        values.length > 1 ? values.map((value) => this.asText(value)) : this.asText(values[0]),
      ]),
    );
  }

  private headerObject(pairs: readonly Pair[], translate = (value: Tree): Tree => this.asText(value)): DraftObject {
    const groups = grouped(pairs, (name) => name.toLowerCase());
    const sign = (name: string): string => (name.toLowerCase() === "cookie" ? "; " : ", ");
    return Object.fromEntries(
      groups.map(([name, values]) => [name, translate(build(values[0], values.map(spellingOf).join(sign(name))))]),
    );
  }

  private expectedHeader(value: Tree): Tree {
    return this.placeholders.wholeName(value) ? this.placeholders.text(value) : this.placeholders.exactly(value);
  }

  private rangePattern(tree: Tree, what: string): Tree {
    return build(tree, unlessEmpty(this.specs.range(this.translation.keys(tree, RANGE_KEYS, what))) ?? "$exists");
  }

  private status(response: Response): Tree | undefined {
    const status = response.get("status");
    return status?.kind === "map" ? this.rangePattern(status, '"status"') : this.placeholders.text(status);
  }

  private time(response: Response): DraftObject {
    const time = response.get("time");
    if (time?.kind !== "map") return { max_time: this.placeholders.text(time) };
    const keys = this.translation.keys(time, RANGE_KEYS, '"time"');
    const modes = [
      ["value", "EQUALS"],
      ["min", "GTE"],
      ["max", "LTE"],
      ["oneOf", "IN"],
      ["anyOf", "IN"],
      ["noneOf", "NOT_IN"],
    ] as const;
    const tests = modes.flatMap(([key, mode]) => {
      const value = keys.get(key);
      return value ? [build(value, { field: "rt:time", mode, value: this.placeholders.value(value) })] : [];
    });
    return { tests: unlessEmpty(tests) };
  }

  private field(item: Tree): Tree {
    const keys = this.translation.keys(item, EXTRACT_KEYS, "an extraction");
    this.extracted.add(stringOf(keys.get("name")) ?? "");
    return build(item, {
      path: fieldPath(keys.get("field") ?? item),
      save: keys.get("name") ?? "unnamed",
      through_lists: true,
    });
  }

  private expectedBody(response: Response, ignore: Draft | undefined): DraftObject {
    const stated = response.either(["body", "bodySchema"]);
    if (!stated) return {};
    const named = this.specs.named.get(this.placeholders.wholeName(stated) ?? "");
    const body = response.get("body")
      ? this.placeholders.exactly(stated)
      : named
        ? this.specs.patternOf(named)
        : this.specs.pattern(stated);
    const strict = !response.get("strict") || response.isTrue("strict");
    return { body, ...(strict ? { strict } : { open_lists: true }), ignore };
  }

  private comparison(tree: Tree, params: readonly Pair[], headers: readonly Pair[], checks: DraftObject): Tree {
    const keys = this.translation.keys(tree, COMPARE_KEYS, '"compare"');
    const combined = (inherited: readonly Pair[], kind: "param" | "header", fold: (name: string) => string): Pair[] => {
      const [own, added, ignored] =
        kind === "param"
          ? (["params", "addParams", "ignoreParams"] as const)
          : (["headers", "addHeaders", "ignoreHeaders"] as const);
      const leftOut = itemsOf(keys.get(ignored)).map((name) => fold(spellingOf(name) ?? ""));
      const base = keys.get(own) ? this.pairs(keys.get(own), kind) : inherited;
      return [...base.filter(([name]) => !leftOut.includes(fold(name))), ...this.pairs(keys.get(added), kind)];
    };
    const query = this.queryObject(combined(params, "param", String));
    const message = this.message(
      keys,
      query,
      this.headerObject(combined(headers, "header", (name) => name.toLowerCase())),
    );
    // Stating that there is no body keeps the first request's from being inherited.
    const content = message.body === undefined ? "none" : undefined;
    return build(tree, { ...message, content, auth: undefined, strict: keys.get("strict"), ...checks });
  }
}

function grouped(pairs: readonly Pair[], fold: (name: string) => string): [string, [Tree, ...Tree[]]][] {
  const groups = new Map<string, [string, [Tree, ...Tree[]]]>();
  for (const [name, value] of pairs) {
    const group = groups.get(fold(name));
    if (group) group[1].push(value);
    else groups.set(fold(name), [name, [value]]);
  }
  return [...groups.values()];
}

/** Jikken's paths are keys with dots between them, and a key may hold any other sign. */
function fieldPath(tree: Tree): Tree {
  const keys = (stringOf(tree) ?? spellingOf(tree) ?? "field").split(".");
  const path = keys.reduce((so, segment) => {
    const [, key = segment, indexes = ""] = /^(.*?)((?:\[\d+\])+)$/s.exec(segment) ?? [];
    return (key === "" && indexes ? so : childPath(so, key)) + indexes;
  }, "");
  return build(tree, nativeText([path]));
}
