import { closeSync, fstatSync, openSync, readdirSync, readSync, type Stats, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join } from "node:path";
import { codeOf, messageOf } from "../lang/error.js";
import { MAX_FILE_BYTES } from "../lang/limits.js";
import { loadPackage } from "../lang/packages.js";
import { didYouMean } from "../lang/wording.js";
import { announceAccess } from "./access.js";
import { decodeFile, skimText } from "./encoding.js";
import { parseJsonFile } from "./json.js";
import { SourceFile } from "./place.js";
import { ProblemError, problem } from "./problem.js";
import type { Parsed, Tree } from "./tree.js";
import { parseYamlFile } from "./yaml.js";

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  ENOTDIR: "a part of its path is not a folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
};

export function reasonFor(error: unknown): string {
  return REASONS[codeOf(error) ?? ""] ?? messageOf(error);
}

/** Undefined if nothing usable is at the path. */
export function statOf(path: string): Stats | undefined {
  try {
    const found = statSync(path, { throwIfNoEntry: false });
    if (!found) announceAccess("miss", path);
    return found;
  } catch {
    return undefined;
  }
}

/** A path that one file names, relative to that file. */
export function beside(file: SourceFile, path: string): string {
  return isAbsolute(path) ? path : join(dirname(file.path), path);
}

/** The ending that says what a file holds, in lower case, without `.gz` or `.bz2`. */
export function endingOf(path: string): string {
  return /\.([a-z\d]+)$/.exec(path.toLowerCase().replace(/\.(?:gz|bz2)$/, ""))?.[1] ?? "";
}

export function cannotRead(path: string, error: unknown): ProblemError {
  const folder = dirname(path);
  const neighbours = codeOf(error) === "ENOENT" && statOf(folder)?.isDirectory() ? readdirSync(folder) : [];
  return problem(undefined, `Cannot read ${path}: ${reasonFor(error)}.`, didYouMean(basename(path), neighbours));
}

export function tooLarge(path: string): ProblemError {
  return problem(undefined, `${path} is larger than 64 MB, which is the limit for a file.`);
}

/** Reads in pieces, since a pipe or a device does not say how long it is. */
function readLimited(path: string): Buffer {
  announceAccess("read", path);
  const handle = openSync(path, "r");
  try {
    const pieces: Buffer[] = [];
    const known = fstatSync(handle).size;
    for (let total = 0; Math.max(total, known) <= MAX_FILE_BYTES; ) {
      const piece = Buffer.allocUnsafe(Math.max(known - total, 16_384));
      const length = readSync(handle, piece);
      if (length === 0) return Buffer.concat(pieces);
      pieces.push(piece.subarray(0, length));
      total += length;
    }
    throw tooLarge(path);
  } finally {
    closeSync(handle);
  }
}

function bunzip(packed: Buffer, path: string): Buffer {
  const bytes = Buffer.allocUnsafe(MAX_FILE_BYTES);
  let length = 0;
  const writeByte = (byte: number): void => {
    if (length === MAX_FILE_BYTES) throw tooLarge(path);
    bytes[length++] = byte;
  };
  loadPackage("seek-bzip").decode(packed, { writeByte }, true);
  return bytes.subarray(0, length);
}

/** A file is known to be packed by its first bytes, whatever its name. */
export function unpack(bytes: Buffer, path: string): Buffer {
  try {
    if (bytes[0] === 0x1f && bytes[1] === 0x8b)
      return loadPackage("node:zlib").gunzipSync(bytes, { maxOutputLength: MAX_FILE_BYTES });
    return /^BZh[1-9](?:1AY&SY|\x17rE8P)/.test(bytes.toString("latin1", 0, 10)) ? bunzip(bytes, path) : bytes;
  } catch (error) {
    if (error instanceof ProblemError || codeOf(error) === "ERR_BUFFER_TOO_LARGE") throw tooLarge(path);
    throw problem(undefined, `Cannot unpack ${path}: it is damaged or cut off.`);
  }
}

/** The bytes as they are stored, packed or not. */
export function readStored(path: string): Buffer {
  try {
    return readLimited(path);
  } catch (error) {
    throw error instanceof ProblemError ? error : cannotRead(path, error);
  }
}

export function readBytes(path: string): Buffer {
  return unpack(readStored(path), path);
}

/** `encoding` is what `--encoding` names. */
export function readSource(path: string, encoding: string | undefined): SourceFile {
  return decodeFile(path, readBytes(path), encoding);
}

/** Reads a file in any encoding for its ASCII alone: to tell what kind of file it is, never to take values from it. */
export function skimSource(path: string): SourceFile {
  return new SourceFile(path, skimText(readBytes(path)));
}

/** JSON or YAML by the file's ending; with another ending, by what it holds. */
export function parseSource(file: SourceFile, parseYaml = parseYamlFile): Parsed {
  if (file.text.trim() === "") throw problem(undefined, `${file.path} is empty.`);
  const ending = endingOf(file.path);
  if (ending === "json" || ending === "jsonc") return parseJsonFile(file);
  if (ending === "yaml" || ending === "yml") return parseYaml(file);
  return parseEither(file, parseYaml);
}

export function parseEither(file: SourceFile, parseYaml = parseYamlFile): Parsed {
  if (!/^\s*(?:[{[]|\/[/*])/.test(file.text)) return parseYaml(file);
  try {
    return parseJsonFile(file);
  } catch (error) {
    // YAML in braces has keys without quotes. Anything else is JSON with a mistake, and JSON's message fits it.
    if (/^\s*[{[][\s{[]*\w+: /.test(file.text)) return parseYaml(file);
    throw error;
  }
}

export function faultless({ tree, faults }: Parsed): Tree {
  if (faults.length > 0) throw new ProblemError(faults);
  return tree;
}

export function readTree(path: string, encoding: string | undefined): Tree {
  return faultless(parseSource(readSource(path, encoding)));
}
