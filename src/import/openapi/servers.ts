// The server that a request goes to: the first that is listed, with its variables at their defaults.
import type { Operation } from "../../openapi/operations.js";
import { isSecretName } from "../../secrets/names.js";
import { child, itemsOf, spellingOf, type Tree } from "../../source/tree.js";
import { concat, type Text, variable, variableName } from "../text.js";

/** Without a slash at its end. One that is relative is empty, or starts with a slash. */
export function serverOf({ document, tree, path }: Operation): Text {
  const { root, version } = document;
  if (version === "2.0") {
    const host = spellingOf(child(root, "host"))?.replace(/^\w+:\/\/|\/$/g, "");
    const schemes = itemsOf(child(tree, "schemes") ?? child(root, "schemes")).flatMap((one) => spellingOf(one) ?? []);
    const scheme = schemes.find((one) => /^https?$/.test(one));
    const origin = host ? `${scheme ? `${scheme}:` : ""}//${host}` : "";
    return filled(origin + `/${spellingOf(child(root, "basePath")) ?? ""}`.replace(/^\/+/, "/"), undefined);
  }
  const item = child(child(root, "paths"), path);
  const server = [tree, item, item && document.resolve(item), root]
    .flatMap((owner) => itemsOf(child(owner, "servers")))
    .find((one) => spellingOf(child(one, "url")) !== undefined);
  return filled(spellingOf(child(server, "url")) ?? "", child(server, "variables"));
}

function filled(written: string, variables: Tree | undefined): Text {
  const url = written.trim().replace(/\{([^{}]*)\}/g, (whole, name: string) => {
    if (isSecretName(name)) return whole;
    const one = child(variables, name);
    return spellingOf(child(one, "default") ?? itemsOf(child(one, "enum"))[0]) ?? whole;
  });
  const scheme = /^\/\/(?:localhost|127\.[\d.]+|\[::1\])(?:[:/]|$)/.test(url) ? "http:" : "https:";
  const whole = url.startsWith("//") ? scheme + url : /^(?:\w+:\/\/|\{)/.test(url) ? url : url.replace(/^\.*\/?/, "/");
  const parts = whole.replace(/\/$/, "").split(/\{([^{}]*)\}/);
  return concat(parts.map((part, index) => (index % 2 ? variable(variableName(part)) : part)));
}
