import type { Screen } from "../report/terminal/console.js";
import { type Colors, colorsFor } from "../report/terminal/text.js";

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

  constructor(noColors = false) {
    const { NO_COLOR, FORCE_COLOR } = process.env;
    const isForced = FORCE_COLOR !== undefined && !/^(?:0|false)$/.test(FORCE_COLOR);
    this.paint = colorsFor(!noColors && !NO_COLOR && (isForced || this.columns !== undefined));
    // A reader that has gone, such as head, must not end the run or change its verdict.
    if (process.stdout.listenerCount("error") === 0) process.stdout.on("error", () => {});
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
    process.stderr.write(`${text}\n`);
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
    if (text) process.stdout.write(text);
    if (withLinesBelow && this.below) this.flushSoon();
  }
}
