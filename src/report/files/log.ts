import { amend, append, type Stretch, startWith } from "../../source/append.js";
import { isStream, writeOutput } from "../../source/output.js";
import { Problems } from "../../source/problem.js";
import { bodyParts } from "../request-text.js";
import type { ExchangeReport } from "../results.js";
import { formatDuration, oneLine, printable } from "../terminal/text.js";

/** Every line from a server or a file has a sign before it, so that none can pass for an entry of the log. */
function marked(sign: string, head: string, headers: Record<string, string>, body: string | undefined): string {
  const lines = [
    head,
    ...Object.entries(headers).map(([name, value]) => `${name}: ${value}`),
    ...(body ? ["", body] : []),
  ];
  return printable(lines.join("\n")).replace(/^/gm, `${sign} `);
}

export function exchangeEntry(
  title: string,
  { request, redirects = [], response, startedAt, ms }: ExchangeReport,
): string {
  const body = bodyParts(request).join("\n");
  return [
    `=== ${new Date(startedAt).toISOString()} ${oneLine(title)}`,
    request.curl,
    marked(">", `${request.method} ${request.url}`, request.headers, body),
    ...redirects.map(({ status, method, location }) => `< ${status}\n> ${method} ${oneLine(location)}`),
    response
      ? marked(
          "<",
          `${response.status} ${response.statusText} (${formatDuration(ms)}${response.unfinished ? ", unfinished" : ""})`,
          response.headers,
          response.body ?? `(${response.size} bytes that are not text)`,
        )
      : `< no response (${formatDuration(ms)})`,
    "\n",
  ].join("\n");
}

export function dumpEntry(text: string): string {
  return `${marked("#", text, {}, undefined)}\n\n`;
}

const MOVED = "# This entry is further down.";

interface Entry {
  /** Masked with what is known when it is called. */
  text(): string;
  written?: { readonly stretch: Stretch; readonly secretCount: number };
}

/**
 * One log file. An entry is written at once, and masked again at the end if a secret was learned after it.
 * What went into a stream cannot be masked again, so a stream gets all entries at the end.
 */
export class Log {
  private readonly entries: Entry[] = [];
  private readonly isStream: boolean;
  private hasFailed = false;

  constructor(
    private readonly path: string,
    private readonly startsAfresh: boolean,
    private readonly secretCount: () => number,
    private readonly problems: Problems,
  ) {
    this.isStream = isStream(path);
  }

  /** `kept` gives `raw` again, which is not held on to. */
  add<T>(raw: T, kept: () => T, textOf: (raw: T) => string): void {
    if (this.hasFailed) return;
    const stretch = this.isStream ? undefined : this.write(textOf(raw));
    this.entries.push({
      text: () => textOf(kept()),
      written: stretch && { stretch, secretCount: this.secretCount() },
    });
  }

  private write(text: string): Stretch | undefined {
    const put = this.startsAfresh && this.entries.length === 0 ? startWith : append;
    const stretch = this.problems.attempt(undefined, () => put(this.path, text));
    this.hasFailed = !stretch;
    return stretch;
  }

  finish(): void {
    const { path, entries, problems } = this;
    if (this.isStream) problems.attempt(undefined, () => writeOutput(path, this.texts()));
    else if (entries.length === 0) this.write("");
    // One entry that cannot be masked again must not leave a secret in the others.
    const faults = new Problems();
    for (const { text, written } of entries) {
      if (written && written.secretCount !== this.secretCount())
        faults.attempt(undefined, () => amend(path, written.stretch, text(), MOVED));
    }
    problems.errors.push(...faults.errors.slice(0, 1));
  }

  private *texts(): Iterable<string> {
    for (const { text } of this.entries) yield text();
  }
}
