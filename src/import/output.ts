// An action file as people write one: a list or an object stays on one line if it fits.
import { toJson } from "../lang/json.js";
import { ExactNumber } from "../lang/number.js";
import { loadPackage } from "../lang/packages.js";
import { isList, isObject, type Json } from "../lang/value.js";

const LINE_WIDTH = 110;

export function jsonText(document: Json): string {
  return `${tidy(document, "")}\n`;
}

function tidy(value: Json, indent: string, lead = ""): string {
  if (!isList(value) && !isObject(value)) return toJson(value);
  const inner = `${indent}  `;
  const parts = Object.entries(value).map(([key, item]) => {
    const label = isList(value) ? "" : `${JSON.stringify(key)}: `;
    return label + tidy(item, inner, label);
  });
  const [open, close] = isList(value) ? "[]" : "{}";
  const space = isObject(value) && parts.length > 0 ? " " : "";
  const line = `${open}${space}${parts.join(", ")}${space}${close}`;
  const fits = indent !== "" && !line.includes("\n") && indent.length + lead.length + line.length <= LINE_WIDTH;
  return fits ? line : `${open}\n${parts.map((part) => inner + part).join(",\n")}\n${indent}${close}`;
}

export function yamlText(document: Json): string {
  const yaml = loadPackage("yaml");
  const exactNumber = {
    tag: "tag:yaml.org,2002:float",
    default: true,
    identify: (value: unknown): boolean => value instanceof ExactNumber,
    resolve: (text: string): string => text,
    stringify: ({ value }: { value: unknown }): string => (value instanceof ExactNumber ? value.text : ""),
  };
  const tree = new yaml.Document(document, {
    customTags: (tags) => [exactNumber, ...tags],
    aliasDuplicateObjects: false,
  });
  yaml.visit(tree, {
    Seq(_, list) {
      const isShort = list.items.every((item) => yaml.isScalar(item) && /^.{0,40}$/.test(String(item.value)));
      list.flow = isShort && list.items.length <= 4;
    },
    Scalar(_, scalar) {
      // A block cannot hold these, and a bare << would be a merge.
      if (typeof scalar.value === "string" && /[^\n -~\xa0-\u2027\u202a-\ud7ff]|^<<$|^\s|[ \t]\n/.test(scalar.value))
        scalar.type = "QUOTE_DOUBLE";
    },
  });
  return tree.toString({ lineWidth: 0, flowCollectionPadding: false, doubleQuotedAsJSON: true });
}
