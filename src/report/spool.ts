import { closeSync, openSync, unlinkSync } from "node:fs";
import { ExactNumber } from "../lang/number.js";
import { readAt } from "../source/append.js";
import { temporaryIn, writeAll } from "../source/output.js";

/** Most runs stay under this, and never touch the disk. */
const MOST_IN_MEMORY = 1024 * 1024;

/**
 * Keeps plain data out of memory until the run ends. It is not masked, so its file is private, and loses its name
 * before anything is in it. Where there is no room for that file, memory takes over: nothing is lost.
 */
export class Spool {
  private descriptor: number | undefined;
  private inMemory = 0;
  private onDisk = 0;

  /** Gives the way to read the value back. */
  keep<T>(value: T): () => T {
    // A copy has no classes, but what was one object still is. So the list says which to give theirs back.
    return decoding(this.keepBytes(process.getBuiltinModule("node:v8").serialize([value, exactNumbersIn(value, [])])));
  }

  keepBytes(bytes: Buffer): () => Buffer {
    const read = this.inMemory + bytes.length > MOST_IN_MEMORY ? this.store(bytes) : undefined;
    if (!read) this.inMemory += bytes.length;
    return read ?? constant(bytes);
  }

  private store(bytes: Buffer): (() => Buffer) | undefined {
    const [start, { length }] = [this.onDisk, bytes];
    try {
      this.descriptor ??= openNameless();
      writeAll(this.descriptor, bytes, start);
    } catch {
      return undefined;
    }
    this.onDisk += length;
    const { descriptor } = this;
    return () => readAt(descriptor, start, length);
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}

// These two are no methods, since a closure made in one could hold on to its arguments.
function constant(bytes: Buffer): () => Buffer {
  return () => bytes;
}

function decoding<T>(read: () => Buffer): () => T {
  return () => {
    const [value, numbers]: [T, object[]] = process.getBuiltinModule("node:v8").deserialize(read());
    for (const number of numbers) Object.setPrototypeOf(number, ExactNumber.prototype);
    return value;
  };
}

function openNameless(): number {
  const path = temporaryIn(process.getBuiltinModule("node:os").tmpdir());
  const descriptor = openSync(path, "wx+", 0o600);
  unlinkSync(path);
  return descriptor;
}

function exactNumbersIn(value: unknown, found: ExactNumber[]): ExactNumber[] {
  if (value instanceof ExactNumber) found.push(value);
  else if (typeof value === "object" && value !== null && !ArrayBuffer.isView(value))
    for (const item of Object.values(value)) exactNumbersIn(item, found);
  return found;
}
