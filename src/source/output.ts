// Every file that restest writes goes through here: whole or not at all, and with an error if it is not.
import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  writeSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { codeOf } from "../lang/error.js";
import { announceAccess } from "./access.js";
import { type ProblemError, problem } from "./problem.js";
import { reasonFor, statOf } from "./read.js";

/** Bytes, or a text, whole or in pieces that are made as they are written. */
export type Content = Buffer | string | Iterable<string>;

const STANDARD_STREAMS = ["/dev/stdin", "/dev/stdout", "/dev/stderr"];
const MOST_LINKS = 40;
const BATCH_LENGTH = 64 * 1024;
const FULL_PIPE_PAUSE_MS = 2;

/** One name for a file, however it was reached, and whether or not it is there yet. */
export function identityOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return dirname(path) === path ? resolve(path) : join(identityOf(dirname(path)), basename(path));
  }
}

/** Where a path leads, also through a link to nothing: to a file, or to a descriptor that this process has open. */
export function targetOf(path: string): string | number {
  let target = path;
  for (let links = 0; links < MOST_LINKS; links++) {
    target = join(identityOf(dirname(target)), basename(target));
    if (STANDARD_STREAMS.includes(target)) return STANDARD_STREAMS.indexOf(target);
    if (["/dev/fd", `/proc/${process.pid}/fd`].includes(dirname(target)) && /^\d+$/.test(basename(target)))
      return Number(basename(target));
    try {
      target = resolve(dirname(target), readlinkSync(target));
    } catch {
      return target;
    }
  }
  throw new Error("its links go round in a circle");
}

/** A descriptor, a pipe or a device: it is written to once, and never replaced. */
export function isStream(path: string): boolean {
  const existing = statOf(path);
  if (!existing) return false;
  return existing.isFile() ? typeof targetOf(path) === "number" : !existing.isDirectory();
}

export function cannotWrite(path: string, error: unknown, hint?: string): ProblemError {
  return problem(undefined, `Cannot write ${path}: ${reasonFor(error)}.`, hint);
}

/** Gives a fault of the file system as a problem that names the path. */
export function writing<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw cannotWrite(path, error);
  }
}

/** As when `head` has read enough. On standard output that is the reader's choice, and no failure. */
export function readerHasGone(error: unknown): boolean {
  return codeOf(error) === "EPIPE" || codeOf(error) === "ECONNRESET";
}

/** Refuses a place where a file could not be written, and touches nothing. */
export function checkWritable(path: string): void {
  const existing = statOf(path);
  if (existing?.isDirectory() || path.endsWith("/"))
    throw cannotWrite(path, new Error("it is a folder"), "Name a file inside it.");
  writing(path, () => {
    const target = targetOf(path);
    if (typeof target === "number") return void fstatSync(target);
    if (existing) accessSync(path, constants.W_OK);
    if (existing && !existing.isFile()) return;
    let folder = dirname(existing ? target : path);
    while (!statOf(folder) && dirname(folder) !== folder) folder = dirname(folder);
    if (!statOf(folder)?.isDirectory()) throw new Error(`${folder} is not a folder`);
    accessSync(folder, constants.W_OK);
  });
}

/** A write may take only a part of the bytes. On a full disk it is the next one that says why. */
export function writeAll(descriptor: number, bytes: Uint8Array, position?: number): void {
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSync(descriptor, bytes, done, bytes.length - done, position === undefined ? null : position + done);
    } catch (error) {
      if (codeOf(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, FULL_PIPE_PAUSE_MS);
    }
  }
}

function writeContent(descriptor: number, content: Content): void {
  if (Buffer.isBuffer(content)) {
    writeAll(descriptor, content);
    return;
  }
  let batch = "";
  for (const piece of typeof content === "string" ? [content] : content) {
    batch += piece;
    if (batch.length < BATCH_LENGTH) continue;
    writeAll(descriptor, Buffer.from(batch));
    batch = "";
  }
  writeAll(descriptor, Buffer.from(batch));
}

export function withFile<T>(path: string, flags: string, work: (descriptor: number) => T, mode?: number): T {
  if (flags !== "r") announceAccess("write", path);
  const descriptor = openSync(path, flags, mode);
  try {
    return work(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Node's own recursive mkdir never ends where a folder cannot be made for ENOENT, as under /proc. */
export function makeFolderFor(path: string): void {
  const folder = dirname(path);
  if (folder === path || statOf(folder)) return;
  makeFolderFor(folder);
  try {
    mkdirSync(folder);
  } catch (error) {
    if (codeOf(error) !== "EEXIST") throw error;
  }
}

/** A name that no other run has, and that a run of a folder passes over. */
export function temporaryIn(folder: string): string {
  return join(folder, `.restest-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
}

/** A new version of a file that is whole on the disk, and has not yet taken the earlier one's place. */
export interface Draft {
  commit(): void;
  /** Does nothing once it is committed. */
  discard(): void;
}

export function draftOutput(path: string, content: Content, how: { mode?: number } = {}): Draft {
  return writing(path, () => {
    const target = String(targetOf(path));
    const earlier = statOf(target);
    if (earlier?.isDirectory()) throw new Error("it is a folder");
    announceAccess("write", target);
    makeFolderFor(target);
    const temporary = temporaryIn(dirname(target));
    const discard = (): void => (statOf(temporary) ? rmSync(temporary) : undefined);
    const mode = how.mode ?? (earlier && earlier.mode & 0o777);
    const fill = (descriptor: number): void => {
      keepAccess(descriptor, mode, earlier);
      writeContent(descriptor, content);
      fsyncSync(descriptor);
    };
    const orDiscard = (work: () => void): void => {
      try {
        work();
      } catch (error) {
        discard();
        throw error;
      }
    };
    orDiscard(() => withFile(temporary, "wx", fill, mode));
    return { commit: () => writing(path, () => orDiscard(() => renameSync(temporary, target))), discard };
  });
}

function keepAccess(descriptor: number, mode: number | undefined, earlier: Stats | undefined): void {
  try {
    if (mode !== undefined) fchmodSync(descriptor, mode);
    if (earlier) fchownSync(descriptor, earlier.uid, earlier.gid);
  } catch (error) {
    // Only root may give a file away, and some file systems have neither modes nor owners.
    if (!["EPERM", "EINVAL", "ENOSYS", "ENOTSUP"].includes(codeOf(error) ?? "")) throw error;
  }
}

function writeStream(path: string, content: Content): void {
  const target = targetOf(path);
  try {
    // Opening a descriptor again by its name would fail for a socket, and lose its position in a file.
    if (typeof target === "number") writeContent(target, content);
    else withFile(path, "a", (descriptor) => writeContent(descriptor, content));
  } catch (error) {
    if (!(target === 1 && readerHasGone(error))) throw error;
  }
}

/** Replaces a file all at once, so that it is never seen or left half written. A stream is written to. */
export function writeOutput(path: string, content: Content, how: { mode?: number } = {}): void {
  if (isStream(path)) writing(path, () => writeStream(path, content));
  else draftOutput(path, content, how).commit();
}
