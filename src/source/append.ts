// A file that other runs may be appending to at the same time. Nothing in it ever moves, so none needs a lock.
import { fstatSync, ftruncateSync, readSync } from "node:fs";
import { loadPackage } from "../lang/packages.js";
import { makeFolderFor, withFile, writeAll, writeOutput, writing } from "./output.js";
import { statOf } from "./read.js";

/** Where an entry lies in its file. */
export interface Stretch {
  readonly start: number;
  readonly length: number;
  readonly checksum: number;
}

const checksumOf = (bytes: Buffer): number => loadPackage("node:zlib").crc32(bytes);

export function readAt(descriptor: number, start: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  let done = 0;
  for (let read = -1; read !== 0 && done < length; done += read)
    read = readSync(descriptor, bytes, done, length - done, start + done);
  return bytes.subarray(0, done);
}

/** Replaces the file with its first entry. */
export function startWith(path: string, text: string): Stretch {
  writeOutput(path, text);
  const bytes = Buffer.from(text);
  return { start: 0, length: bytes.length, checksum: checksumOf(bytes) };
}

/** Adds an entry whole, or not at all. */
export function append(path: string, text: string): Stretch {
  const bytes = Buffer.from(text);
  const add = (descriptor: number): Stretch => {
    const before = fstatSync(descriptor).size;
    const grown = (): number => Math.max(0, fstatSync(descriptor).size - before);
    const added = (): Buffer => withFile(path, "r", (reading) => readAt(reading, before, grown()));
    try {
      writeAll(descriptor, bytes);
    } catch (error) {
      const part = added();
      if (part.length > 0 && part.equals(bytes.subarray(0, part.length))) ftruncateSync(descriptor, before);
      throw error;
    }
    const othersFirst = grown() === bytes.length ? 0 : Math.max(0, added().indexOf(bytes));
    return { start: before + othersFirst, length: bytes.length, checksum: checksumOf(bytes) };
  };
  return writing(path, () => {
    makeFolderFor(path);
    return withFile(path, "a", add);
  });
}

/**
 * Writes over an entry, which needs no room on the disk. Spaces at the end of its last line make up the length;
 * a longer text goes to the end of the file, and leaves `moved` behind. An entry that is gone is left so.
 */
export function amend(path: string, { start, length, checksum }: Stretch, text: string, moved: string): void {
  if (!statOf(path)?.isFile()) return;
  const bytes = Buffer.from(text);
  if (bytes.length === length && checksumOf(bytes) === checksum) return;
  const fits = bytes.length <= length;
  const overwrite = (descriptor: number): boolean => {
    if (checksumOf(readAt(descriptor, start, length)) !== checksum) return false;
    const padded = Buffer.alloc(length, " ");
    padded.write((fits ? text : moved).replace(/\n\n$/, ""));
    padded.write("\n\n", length - 2);
    writeAll(descriptor, padded, start);
    return true;
  };
  if (writing(path, () => withFile(path, "r+", overwrite)) && !fits) append(path, text);
}
