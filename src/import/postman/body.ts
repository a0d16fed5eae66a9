// A request's body, in each of Postman's modes.
import { stripComments } from "jsonc-parser";
import { toJson } from "../../lang/json.js";
import { plainValue, type Tree } from "../../source/tree.js";
import { bodyOfText, IS_FORM, IS_JSON, jsonOfText } from "../body.js";
import type { Body, Pair } from "../draft.js";
import { isPlaceholder, piecesOf, typed } from "../text.js";
import type { Placeholders } from "./placeholders.js";
import { enabledAt, isOn, objectAt, partOf, textAt, textsAt } from "./shape.js";

const TYPES = new Map(
  Object.entries({
    json: "application/json",
    xml: "application/xml",
    html: "text/html",
    javascript: "application/javascript",
  }),
);

/** `stated` is the request's own Content-Type; `type` is the one that Postman adds without it. */
export function bodyOf(
  tree: Tree | undefined,
  stated: string | undefined,
  placeholders: Placeholders,
): { body?: Body; type?: string } {
  const mode = textAt(tree, "mode");
  if (!tree || !mode || !isOn(tree)) return {};
  const text = (part: Tree | undefined, key: string) => placeholders.text(textAt(part, key) ?? "");
  const pair = (part: Tree): Pair => [text(part, "key"), text(part, "value")];
  const todo = (reason: string, original: string): Record<string, never> => {
    placeholders.todos.push({ kind: "todo", reason, text: original });
    return {};
  };
  switch (mode) {
    case "raw": {
      const language = textAt(objectAt(objectAt(tree, "options"), "raw"), "language") ?? "";
      const [written, type] = [textAt(tree, "raw") ?? "", TYPES.get(language) ?? "text/plain"];
      const isJson = language === "" ? IS_JSON.test(stated ?? "") : language === "json";
      const raw = placeholders.text(isJson && /\/[/*]/.test(written) ? stripComments(written) : written);
      if (raw === "") return {};
      // Postman puts a variable into raw text as it is, and as a form's field it would be encoded.
      const isFilledForm = typeof raw !== "string" && IS_FORM.test(stated ?? "");
      return { body: isFilledForm ? { kind: "text", text: raw } : bodyOfText(raw, stated ?? type), type };
    }
    case "urlencoded": {
      const fields = enabledAt(tree, mode).map(pair);
      return fields.length > 0 ? { body: { kind: "form", fields } } : {};
    }
    case "formdata": {
      const parts = enabledAt(tree, mode);
      const texts = parts.filter((part) => textAt(part, "type") !== "file");
      for (const part of texts.filter((one) => textAt(one, "contentType")))
        todo("A part that is no file has a type of its own", `${textAt(part, "key")}: ${textAt(part, "contentType")}`);
      const files = parts
        .filter((part) => textAt(part, "type") === "file")
        .flatMap((part) => {
          const paths = textsAt(part, "src").filter(Boolean);
          if (paths.length === 0) todo("Choose the file to send", textAt(part, "key") || "file");
          const [name, type, filename] = [text(part, "key"), text(part, "contentType"), text(part, "fileName")];
          return paths.map((path) => ({
            name,
            path: placeholders.text(path),
            type: type || undefined,
            filename: filename || undefined,
          }));
        });
      return texts.length + files.length > 0 ? { body: { kind: "multipart", fields: texts.map(pair), files } } : {};
    }
    case "file": {
      const file = objectAt(tree, mode);
      if (textAt(file, "src")) return { body: { kind: "file", path: text(file, "src") } };
      const content = textAt(file, "content");
      return content ? { body: { kind: "text", text: content } } : todo("Choose the file to send", "body: file");
    }
    case "graphql": {
      const graphql = objectAt(tree, mode);
      const given = partOf(graphql, "variables");
      const written = (given?.kind === "map" ? toJson(plainValue(given)) : (textAt(graphql, "variables") ?? "")).trim();
      const source = placeholders.text(written);
      const [only, more] = piecesOf(source);
      const variables = isPlaceholder(only) && !more ? typed(`${only.name}|parse`) : jsonOfText(source);
      if (written !== "" && variables === undefined) todo("These GraphQL variables are not JSON", written);
      // Under the `graphql` key a response with errors would fail, and in Postman it does not.
      const value = {
        query: text(graphql, "query"),
        operationName: text(graphql, "operationName") || undefined,
        variables,
      };
      return { body: { kind: "json", value } };
    }
    default:
      return todo("This kind of body is not known", `mode: ${mode}`);
  }
}
