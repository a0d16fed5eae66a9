// The globals of each tool's scripts.
import { STATUS, STATUS_TEXT, type Subject, TEXT, TIME } from "./terms.js";

/** From weakest to strongest. `any` reads the strongest that has the name, and writes `local`. */
export const SCOPES = ["globals", "collection", "environment", "any"] as const;
export type Scope = (typeof SCOPES)[number];

export type Call =
  | { readonly does: "test" | "expect" | "assert" | "log" | "json" | "text" | "hasHeader" | "replace" }
  | { readonly does: "header"; readonly index: 0 | -1 }
  | { readonly does: "get" | "set"; readonly scope: Scope; readonly asText?: boolean };

export interface Dialect {
  /** `json` is the body, parsed. */
  readonly values: ReadonlyMap<string, Subject | "json">;
  readonly calls: ReadonlyMap<string, Call>;
  /** Objects whose members are variables. */
  readonly stores: ReadonlyMap<string, Scope>;
}

function store(name: string, scope: Scope): [string, Call][] {
  return [
    [`${name}.get`, { does: "get", scope }],
    [`${name}.set`, { does: "set", scope }],
  ];
}

function logging(object: string, ...methods: string[]): [string, Call][] {
  return methods.map((name) => [`${object}.${name}`, { does: "log" }]);
}

const LOGGING = logging("console", "log", "info", "warn", "error", "debug", "clear");

export const POSTMAN: Dialect = {
  values: new Map([
    ["pm.response.code", STATUS],
    ["responseCode.code", STATUS],
    ["pm.response.responseTime", TIME],
    ["pm.response.status", STATUS_TEXT],
    ["responseTime", TIME],
    ["responseBody", TEXT],
  ]),
  calls: new Map([
    ...LOGGING,
    ...store("pm.globals", "globals"),
    ...store("pm.collectionVariables", "collection"),
    ...store("pm.environment", "environment"),
    ...store("pm.variables", "any"),
    ["postman.getGlobalVariable", { does: "get", scope: "globals" }],
    ["postman.getEnvironmentVariable", { does: "get", scope: "environment" }],
    ["postman.setGlobalVariable", { does: "set", scope: "globals", asText: true }],
    ["postman.setEnvironmentVariable", { does: "set", scope: "environment", asText: true }],
    ["pm.variables.replaceIn", { does: "replace" }],
    ["pm.test", { does: "test" }],
    ["pm.expect", { does: "expect" }],
    ["pm.response.json", { does: "json" }],
    ["pm.response.text", { does: "text" }],
    ["pm.response.headers.get", { does: "header", index: -1 }],
    ["postman.getResponseHeader", { does: "header", index: -1 }],
    ["pm.response.headers.has", { does: "hasHeader" }],
  ]),
  stores: new Map([
    ["environment", "environment"],
    ["globals", "globals"],
  ]),
};

/** The handlers of `.http` files. */
export const JETBRAINS: Dialect = {
  values: new Map<string, Subject | "json">([
    ["response.status", STATUS],
    ["response.body", "json"],
  ]),
  calls: new Map([
    ...LOGGING,
    ...store("client.global", "any"),
    ...store("request.variables", "any"),
    ...logging("client", "log"),
    ["client.test", { does: "test" }],
    ["client.assert", { does: "assert" }],
    ["response.headers.valueOf", { does: "header", index: 0 }],
  ]),
  stores: new Map(),
};
