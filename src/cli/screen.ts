import { fstatSync } from "node:fs";
import type { Screen } from "../report/terminal/console.js";
import { type Colors, colorsFor } from "../report/terminal/text.js";
import { cannotWrite, readerHasGone, writeAll } from "../source/output.js";
import type { Problem } from "../source/problem.js";

/** Lines are written together this often. One write for each line would cost more than a request does. */
const FLUSH_MS = 80;

/** Standard output and standard error. */
export class Terminal implements Screen {
  readonly paint: Colors;
  private pending = "";
  private timer: NodeJS.Timeout | undefined;
  private below: (() => readonly string[]) | undefined;
  private linesBelow = 0;
  private isPaused = false;
  /** Node's stream for a file takes a short write for a whole one. */
  private readonly goesToFile = fstatSync(1).isFile();
  private readonly lastWrites = new Map<NodeJS.WriteStream, Promise<unknown>>();
  private failure: Problem | undefined;
  private hasFailed = false;

  constructor(noColors = false) {
    const { NO_COLOR, FORCE_COLOR } = process.env;
    const isForced = FORCE_COLOR !== undefined && !/^(?:0|false)$/.test(FORCE_COLOR);
    this.paint = colorsFor(!noColors && !NO_COLOR && (isForced || this.columns !== undefined));
    process.stdout.on("error", (error) => this.noteFailure(error));
  }

  /** A reader that has gone, such as head, must not end the run or change its verdict. */
  private noteFailure(error: unknown): void {
    if (this.hasFailed || readerHasGone(error)) return;
    this.hasFailed = true;
    [this.failure] = cannotWrite("standard output", error).problems;
  }

  private write(stream: NodeJS.WriteStream, text: string): void {
    this.lastWrites.set(stream, new Promise((done) => stream.write(text, done)));
  }

  private writeOut(text: string): void {
    try {
      if (this.goesToFile) writeAll(1, Buffer.from(text));
      else this.write(process.stdout, text);
    } catch (error) {
      this.noteFailure(error);
    }
  }

  /** Waits until all that was printed is out. If standard output has failed, the next call gives that problem. */
  async drain(): Promise<Problem | undefined> {
    this.flush();
    await Promise.all(this.lastWrites.values());
    // A stream tells of its error a turn later.
    await new Promise((resume) => setImmediate(resume));
    const { failure } = this;
    this.failure = undefined;
    return failure;
  }

  get columns(): number | undefined {
    return process.stdout.isTTY && process.env.TERM !== "dumb" ? process.stdout.columns || 80 : undefined;
  }

  print(text: string): void {
    this.pending += `${text}\n`;
    this.flushSoon();
  }

  printError(text: string): void {
    this.flush(false);
    if (process.stderr.listenerCount("error") === 0) process.stderr.on("error", () => {});
    this.write(process.stderr, `${text}\n`);
    this.flushSoon();
  }

  showBelow(lines: (() => readonly string[]) | undefined): void {
    this.below = lines;
    this.flushSoon();
  }

  /** Leaves the terminal to a prompt. */
  async whilePaused(prompt: () => Promise<void>): Promise<void> {
    this.flush(false);
    this.isPaused = true;
    try {
      await prompt();
    } finally {
      this.isPaused = false;
      this.flushSoon();
    }
  }

  private flushSoon(): void {
    this.timer ??= setTimeout(() => this.flush(true), FLUSH_MS).unref();
  }

  flush(withLinesBelow = false): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.isPaused) return;
    const lines = (withLinesBelow && this.below?.()) || [];
    const erase = this.linesBelow > 0 ? `\r\x1b[${this.linesBelow}A\x1b[J` : "";
    const text = erase + this.pending + lines.map((line) => `${line}\n`).join("");
    [this.pending, this.linesBelow] = ["", lines.length];
    if (text) this.writeOut(text);
    if (withLinesBelow && this.below) this.flushSoon();
  }
}
