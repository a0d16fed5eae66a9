import { createInterface } from "node:readline";
import { redactOutput, redactProblem } from "../report/redact.js";
import { drawProblem } from "../report/terminal/problem.js";
import { oneLine, printable } from "../report/terminal/text.js";
import type { Pause } from "../run/context.js";
import type { Mask } from "../secrets/mask.js";
import { SourceFile } from "../source/place.js";
import { Problems } from "../source/problem.js";
import type { Terminal } from "./screen.js";

const HELP = "Enter goes on, :c runs to the end, :q stops.\nOr try a path: *  items[0].id  rt:headers  rt:vars";

/** Asks the user at each pause what to do. */
export class Prompt {
  private runsToEnd = false;
  private hasExplained = false;
  private queue = Promise.resolve();

  constructor(
    private readonly terminal: Terminal,
    private readonly mask: Mask,
    private readonly signal: AbortSignal,
  ) {}

  /** Steps that run at once take their turns. */
  pause(pause: Pause): Promise<void> {
    this.queue = this.queue.then(() =>
      this.runsToEnd || this.signal.aborted ? undefined : this.terminal.whilePaused(() => this.ask(pause)),
    );
    return this.queue;
  }

  private async ask(pause: Pause): Promise<void> {
    const { paint } = this.terminal;
    const say = (text: string): void => void process.stdout.write(`${text}\n`);
    say(`${paint.yellow("Paused")} before ${paint.bold(oneLine(this.mask.data(pause.title, 200)))}`);
    if (!this.hasExplained) say(paint.dim(HELP));
    this.hasExplained = true;
    const lines = createInterface({
      input: process.stdin,
      output: process.stdout,
      prompt: paint.cyan("path> "),
      signal: this.signal,
    });
    const interrupt = (): void => void process.emit("SIGINT");
    lines.on("SIGINT", interrupt).prompt();
    for await (const line of lines) {
      const typed = line.trim();
      if (typed === ":q") interrupt();
      this.runsToEnd = typed === ":c";
      if (typed === "" || typed === ":q" || typed === ":c") break;
      say(typed.startsWith(":") || typed === "?" ? paint.dim(HELP) : this.answer(typed, pause));
      lines.prompt();
    }
    lines.close();
  }

  private answer(path: string, pause: Pause): string {
    const problems = new Problems();
    const value = problems.attempt(
      { file: new SourceFile("path", path), start: 0, end: path.length },
      () => pause.read(path),
      path,
    );
    if (value !== undefined) return printable(redactOutput({ name: path, value }, this.mask));
    return problems.errors
      .map((problem) => drawProblem({ ...redactProblem(problem, this.mask), path: undefined }, this.terminal.paint))
      .join("\n");
  }
}
