import type { Json } from "../lang/value.js";
import { parseCsv } from "./csv.js";
import { parseJsonFile } from "./json.js";
import { endingOf, faultless, readSource } from "./read.js";
import { plainValue } from "./tree.js";
import { parseYamlFile } from "./yaml.js";

export const DATA_KINDS = ["json", "yaml", "csv", "text"] as const;

type DataKind = (typeof DATA_KINDS)[number];

const BY_ENDING = new Map<string, DataKind>(
  Object.entries({ json: "json", jsonc: "json", yaml: "yaml", yml: "yaml", csv: "csv", tsv: "csv" } as const),
);

export function dataKindOf(path: string): DataKind {
  return BY_ENDING.get(endingOf(path)) ?? "text";
}

/** JSON and YAML as data, CSV as a list of objects, anything else as text. */
export function readDataFile(path: string, encoding: string | undefined, kind = dataKindOf(path)): Json {
  const file = readSource(path, encoding);
  if (kind === "text") return file.text;
  return kind === "csv"
    ? parseCsv(file)
    : plainValue(faultless((kind === "json" ? parseJsonFile : parseYamlFile)(file)));
}
