import type { RunOptions } from "../options/run-options.js";
import type { Event, Exchange, FileRun, Output } from "../run/events.js";
import type { Mask } from "../secrets/mask.js";
import type { Secrets } from "../secrets/secrets.js";
import { identityOf } from "../source/output.js";
import type { Problems } from "../source/problem.js";
import { dumpEntry, exchangeEntry, Log } from "./files/log.js";
import { BODY_OF_A_FAILURE } from "./record.js";
import { maskFor, redactExchange, redactOutput } from "./redact.js";
import type { ExchangeReport } from "./results.js";
import { Spool } from "./spool.js";

/** A request that was sent, masked. */
export interface Sent {
  readonly title: string;
  readonly exchange: ExchangeReport;
}

interface RawSent {
  readonly path: string;
  readonly title: string;
  readonly exchange: Exchange;
}

/** What was sent and dumped. It goes to the logs at once, and is kept unmasked for what is written at the end. */
export class Traffic {
  private readonly spool = new Spool();
  private readonly requests: (() => RawSent)[] = [];
  private readonly logs = new Map<string, Log>();
  /** A dump goes where the last request of its file went, or else the last of the run. */
  private readonly logOfFile = new WeakMap<FileRun, Log | undefined>();
  private lastLog: Log | undefined;
  /** A step that was held back is heard of more than once. */
  private readonly dumped = new WeakSet<readonly Output[]>();

  constructor(
    private readonly options: RunOptions,
    private readonly secrets: Secrets,
    private readonly mask: Mask,
    private readonly problems: Problems,
    /** Whether a report will list the requests. */
    private readonly isListed: boolean,
  ) {}

  hear(event: Event): void {
    if (event.type === "exchange") this.addRequest(event);
    else if (event.type === "step" || event.type === "held") this.addDumps(event.step.file, event.step.output);
  }

  private addRequest({ file, title, exchange, logFile }: Extract<Event, { type: "exchange" }>): void {
    const log = this.logAt(logFile);
    this.lastLog = log;
    this.logOfFile.set(file, log);
    const { isListed } = this;
    if (!log && !isListed) return;
    const sent = { path: file.path, title, exchange };
    const kept = keepSent(sent, this.spool);
    if (isListed) this.requests.push(kept);
    log?.add(sent, kept, this.requestText);
  }

  private addDumps(file: FileRun, outputs: readonly Output[]): void {
    if (outputs.length === 0 || this.dumped.has(outputs)) return;
    this.dumped.add(outputs);
    for (const output of outputs) {
      if (!("name" in output)) continue;
      const log = this.logAt(undefined) ?? (this.logOfFile.has(file) ? this.logOfFile.get(file) : this.lastLog);
      log?.add(output, this.spool.keep(output), this.dumpText);
    }
  }

  private readonly dumpText = (output: Output): string => dumpEntry(redactOutput(output, this.mask));

  private readonly requestText = (raw: RawSent): string => {
    const { title, exchange } = this.masked(raw, BODY_OF_A_FAILURE);
    return exchangeEntry(`${raw.path}: ${title}`, exchange);
  };

  private masked({ title, exchange }: RawSent, body: number): Sent {
    const { mask } = this;
    return {
      title: mask.data(title, 500),
      exchange: redactExchange(exchange, maskFor({ exchanges: [exchange] }, mask), { requests: true, body }),
    };
  }

  /** `--log` goes before the log file of `system`. */
  private logAt(logFile: string | undefined): Log | undefined {
    const { options, secrets, problems } = this;
    const path = options.log ?? logFile;
    if (!path) return undefined;
    const identity = identityOf(path);
    const log = this.logs.get(identity) ?? new Log(path, Boolean(options.logClean), () => secrets.size, problems);
    this.logs.set(identity, log);
    return log;
  }

  finishLogs(): void {
    // --log makes its file even if nothing was sent.
    this.logAt(undefined);
    for (const log of this.logs.values()) log.finish();
  }

  /** Each request in turn, without the body of its response. */
  *sent(): Iterable<Sent> {
    for (const read of this.requests) yield this.masked(read(), 0);
  }

  /** The same with what was really sent, and the mask that whatever is taken from it must pass through. */
  *forReplay(): Iterable<Sent & { readonly raw: Exchange; readonly mask: Mask }> {
    for (const read of this.requests) {
      const sent = read();
      yield { ...this.masked(sent, 0), raw: sent.exchange, mask: maskFor({ exchanges: [sent.exchange] }, this.mask) };
    }
  }

  close(): void {
    this.spool.close();
  }
}

/** The body goes by itself, which spares a copy of it. */
function keepSent(sent: RawSent, spool: Spool): () => RawSent {
  const { response } = sent.exchange;
  if (!response) return spool.keep(sent);
  const [readRest, readBody] = [spool.keep(withBody(sent, Buffer.alloc(0))), spool.keepBytes(response.bytes)];
  return () => withBody(readRest(), readBody());
}

function withBody(sent: RawSent, bytes: Buffer): RawSent {
  const { exchange } = sent;
  return { ...sent, exchange: { ...exchange, response: exchange.response && { ...exchange.response, bytes } } };
}
