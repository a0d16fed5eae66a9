import { textOfBytes } from "../lang/bytes.js";
import type { Json } from "../lang/value.js";
import { parseCsv } from "./csv.js";
import { decodeFile, isBinary } from "./encoding.js";
import { parseJsonFile } from "./json.js";
import { endingOf, faultless, readStored, unpack } from "./read.js";
import { plainValue } from "./tree.js";
import { parseYamlFile } from "./yaml.js";

export const DATA_KINDS = ["json", "yaml", "csv", "text", "bytes"] as const;

type DataKind = (typeof DATA_KINDS)[number];

const BY_ENDING = new Map<string, DataKind>(
  Object.entries({ json: "json", jsonc: "json", yaml: "yaml", yml: "yaml", csv: "csv", tsv: "csv" } as const),
);

export function dataKindOf(path: string): DataKind {
  return BY_ENDING.get(endingOf(path)) ?? "text";
}

const BINARY_ENDINGS = new Set(
  `png jpg jpeg gif webp avif heic bmp ico tif tiff pdf doc docx xls xlsx ppt pptx odt ods odp zip tar tgz xz zst 7z rar jar
  mp3 mp4 m4a mov avi mkv webm ogg wav flac woff woff2 ttf otf bin exe wasm der p12 pfx parquet sqlite`.split(/\s+/),
);

/** JSON and YAML as data, CSV as a list of objects, a binary file as the bytes that are stored, anything else as text. */
export function readDataFile(path: string, encoding: string | undefined, stated?: DataKind): Json {
  const kind = stated ?? (BINARY_ENDINGS.has(endingOf(path)) ? "bytes" : dataKindOf(path));
  const stored = readStored(path);
  if (kind === "bytes") return textOfBytes(stored);
  const bytes = unpack(stored, path);
  if (!stated && kind === "text" && isBinary(bytes)) return textOfBytes(stored);
  const file = decodeFile(path, bytes, encoding);
  if (kind === "text") return file.text;
  return kind === "csv"
    ? parseCsv(file)
    : plainValue(faultless((kind === "json" ? parseJsonFile : parseYamlFile)(file)));
}
