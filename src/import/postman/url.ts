// A request's URL. Postman goes by its parts, and by `raw` only where there are none.
import { isSecretName } from "../../secrets/names.js";
import type { Tree } from "../../source/tree.js";
import { spellingOf } from "../../source/tree.js";
import { enabledAt, partOf, textAt, textsAt } from "./shape.js";

/** With `{{name}}` still in it. `values` are those of the collection's variables. `mark` stands in for a credential. */
export function urlOf(
  tree: Tree | undefined,
  values: ReadonlyMap<string, string>,
  mark: (secret: string, key: string) => string,
): string {
  const raw = (spellingOf(tree) ?? textAt(tree, "raw") ?? "").trim().replace(/#.*/s, "");
  const [, rawStart = "", rawQuery = ""] = /^([^?]*)(.*)$/s.exec(raw) ?? [];
  const start = tree && partOf(tree, "host") ? startOf(tree) : rawStart;
  const query = tree && (partOf(tree, "query") || partOf(tree, "host")) ? queryOf(tree) : rawQuery;
  const given = new Map(enabledAt(tree, "variable").map((one) => [textAt(one, "key") ?? textAt(one, "id"), one]));
  const filled = start.replace(/(?<=\/):([^/.]+)/g, (written, name: string) => {
    const one = given.get(name);
    const value = textAt(one, "value");
    if (!value) return one ? `{{${name}}}` : written;
    return isSecretName(name) || textAt(one, "type") === "secret" ? mark(value, name) : value;
  });
  const first = /^\{\{([^{}]+)\}\}/.exec(filled)?.[1];
  const known = first === undefined ? filled : filled.replace(`{{${first}}}`, () => values.get(first) || "{{");
  return filled === "" || /^[^/]*:\/\/|^\{\{/.test(known) ? filled + query : `http://${filled}${query}`;
}

function startOf(tree: Tree): string {
  const [protocol, port] = [textAt(tree, "protocol"), textAt(tree, "port")];
  const path = textsAt(tree, "path").join("/");
  const login = partOf(tree, "auth");
  return [
    protocol && `${protocol}://`,
    login && `${textAt(login, "user") ?? ""}:${textAt(login, "password") ?? ""}@`,
    textsAt(tree, "host").join("."),
    port && `:${port}`,
    path && (partOf(tree, "path")?.kind === "scalar" && path.startsWith("/") ? path : `/${path}`),
    !path && textsAt(tree, "path").length > 0 ? "/" : "",
  ].join("");
}

function queryOf(tree: Tree): string {
  const encoded = (text: string, signs: RegExp): string =>
    text.replace(signs, (sign) => (sign.length > 1 ? sign : encodeURIComponent(sign)));
  const parameters = enabledAt(tree, "query").map((one) => {
    const [key, value] = [encoded(textAt(one, "key") ?? "", /\{\{[^{}]+\}\}|[&#=]/g), textAt(one, "value")];
    return value === undefined ? key : `${key}=${encoded(value, /\{\{[^{}]+\}\}|[&#\t\r\n]/g)}`;
  });
  return parameters.length > 0 ? `?${parameters.join("&")}` : "";
}
