// The keys that say what a request's body is.
import { toText, toWord } from "../lang/convert.js";
import { LangError } from "../lang/error.js";
import { parseTemplate, wholePlaceholder } from "../lang/template/parse.js";
import { fillUrl } from "../lang/template/url.js";
import type { Json } from "../lang/value.js";
import { cannotRead, statOf } from "../source/read.js";
import { child, isNull, itemsOf, stringOf, type Tree } from "../source/tree.js";
import { compileBodyTemplate } from "./body-template.js";
import type { Compiler } from "./compiler.js";
import { compileGraphql } from "./graphql.js";
import { hasShape, type Keys } from "./keys.js";
import type { Slot } from "./slot.js";
import type { Payload, Upload } from "./steps.js";
import { CONTENTS, type MESSAGE_KEYS, UPLOAD_KEYS } from "./vocabulary/request.js";

export const NO_BODY_HINT = 'Add "method": "post", or "send_body": true if the server reads one.';

export function sendsNoBody(method: string | undefined): boolean {
  return method === "GET" || method === "HEAD";
}

/** With `isQuery` the request is known to have no body, and `body` is its query. */
export function compilePayload(
  keys: Keys<keyof typeof MESSAGE_KEYS>,
  { method, isQuery }: { readonly method: string | undefined; readonly isQuery: boolean },
  compiler: Compiler,
): Payload | undefined {
  const given = keys.either(
    ["body", "params", "data"],
    'They are one thing. For query parameters beside a body, use "query".',
  );
  const [bodyFile, template, graphql] = [keys.get("body_file"), keys.get("body_template"), keys.get("graphql")];
  const whole = keys.either(["body_file", "body_template", "graphql"], "Each is the whole body.");
  const files = keys.get("files");
  const content = compiler.optional(keys.get("content"), (word) => toWord(word, CONTENTS, "a kind of content"));
  if (!given && !whole && !files && !content) return undefined;

  const refuse = (tree: Tree | undefined, message: string, hint?: string): void =>
    tree && compiler.problems.add(tree, message, hint);
  const kind = content?.known?.value;
  const isParts = kind === "multipart" || files !== undefined;
  const isFields = isQuery || kind === "form" || isParts;
  const stated = isNull(given) && (isFields || content || whole) ? undefined : given;
  const body = stated && withoutDirect(stated, compiler);
  const wholeKey = bodyFile ? "body_file" : template ? "body_template" : "graphql";
  if (whole) refuse(body ?? files, `"${wholeKey}" is the whole body, so this cannot be sent too.`);
  if (graphql) {
    if (kind !== "json") refuse(keys.get("content"), '"graphql" is always sent as JSON.', 'Remove "content".');
    if (method !== undefined && method !== "POST")
      refuse(graphql, `"graphql" is sent by POST, and this request is a ${method}.`, "Leave the method out.");
  } else if (isQuery) refuse(whole ?? files, `A ${method} request cannot have a body.`, NO_BODY_HINT);
  else if (kind === "none") refuse(body ?? whole ?? files, 'With "content": "none" this would not be sent.');
  else if (kind === "multipart")
    refuse(bodyFile, '"body_file" is sent as it is, not as a part.', 'To upload a file, name it under "files".');

  if (isFields && body) {
    const kinds = ["object", "string"] as const;
    hasShape(body, { kinds, label: "an object" }, "a query or a form", compiler.problems);
  }
  const uploads = (written: Tree): Slot<Upload[]> =>
    compiler.all(
      written,
      itemsOf(written).map((file) => compileUpload(file, compiler)),
    );
  return {
    body: body && (isFields ? compileFields(body, isQuery, compiler) : compiler.value(body)),
    bodyFile: bodyFile && existingFile(bodyFile, compiler),
    template: template && compileBodyTemplate(template, compiler, (tree, own) => own.value(withoutDirect(tree, own))),
    graphql: graphql && compileGraphql(graphql, compiler),
    files: files && compiler.entries(files, uploads),
    content,
  };
}

function withoutDirect(tree: Tree, compiler: Compiler): Tree {
  const direct = child(tree, "__direct__");
  if (!direct || tree.kind !== "map") return tree;
  if (tree.entries.size === 1) return direct;
  compiler.problems.add(direct, '"__direct__" is the whole body, so no other key may stand beside it.');
  return tree;
}

/** The entries of a query or a form. Text for a query is part of a URL, and is filled as one. */
function compileFields(tree: Tree, isQuery: boolean, compiler: Compiler): Slot<Json> {
  const text = stringOf(tree);
  const parts = text && isQuery ? compiler.problems.attempt(tree, () => parseTemplate(text), text) : undefined;
  if (!text || !parts || wholePlaceholder(parts)) return compiler.value(tree);
  return compiler.template(tree, text, (template, bindings) => fillUrl(template, bindings, "?").slice(1));
}

function compileUpload(tree: Tree, compiler: Compiler): Slot<Upload> {
  if (tree.kind !== "map") return compiler.map(existingFile(tree, compiler), (file) => ({ file }));
  const keys = compiler.keys(tree, UPLOAD_KEYS, "a file to upload");
  const file = existingFile(keys.need("path"), compiler);
  const type = compiler.optional(keys.get("type"), toMediaType);
  const name = keys.get("filename");
  const filename = name && compiler.text(name);
  return compiler.compute(tree, [file, type, filename], (bindings) => ({
    file: file.fill(bindings),
    type: type?.fill(bindings),
    filename: filename?.fill(bindings),
  }));
}

function toMediaType(value: Json): string {
  const type = toText(value);
  if (/^[\w!#$&^.+-]+\/[\w!#$&^.+-]+(?: *;[^\0-\x1f\x7f]*)?$/.test(type)) return type;
  throw new LangError(`${JSON.stringify(type)} is not a media type.`, 'Write one such as "image/png".');
}

function existingFile(tree: Tree, compiler: Compiler): Slot<string> {
  return compiler.map(compiler.filePath(tree), (path) => {
    const found = statOf(path);
    if (found && !found.isDirectory()) return path;
    throw cannotRead(path, Object.assign(new Error(), { code: found ? "EISDIR" : "ENOENT" }));
  });
}
