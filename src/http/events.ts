// Server-sent events and lines of NDJSON, read from a body that may come in any pieces.
import type { EventSourceParser } from "eventsource-parser";
import { textOfBytes } from "../lang/bytes.js";
import { LangError } from "../lang/error.js";
import { parseJson } from "../lang/json.js";
import { loadPackage } from "../lang/packages.js";
import type { Json } from "../lang/value.js";

/** An event whose data is still text. */
export interface RawEvent {
  readonly event?: string | undefined;
  readonly id?: string | undefined;
  readonly data: string;
}

/** What ends the reading of a body that stays open. The first that is met does. */
export interface StreamLimit {
  readonly count: number | undefined;
  /** From the response's headers on. */
  readonly ms: number | undefined;
  readonly until: ((event: Json) => boolean) | undefined;
}

type Format = "sse" | "lines" | "other";

const [LF, CR] = [10, 13];
const MAX_EVENTS = 5_000_000;

export function eventValue({ event = "message", id, data }: RawEvent): Json {
  const parsed = parseJson(data);
  return { event, id: id ?? null, data: parsed === undefined ? data : parsed };
}

/** Lines are found among the bytes, so a character may be split between two chunks. */
export class EventReader {
  /** Undefined until the type or the first line shows it. */
  format: Format | undefined;
  /** The bytes of the whole lines that have been read. */
  length = 0;
  private isDone = false;
  private partial: Buffer[] = [];
  private endedInReturn = false;
  private parser: EventSourceParser | undefined;

  /** `onEvent` gives true for the last event that is wanted. */
  constructor(
    type: string,
    private readonly onEvent: (event: RawEvent) => boolean,
  ) {
    if (/^text\/event-stream\b/i.test(type)) this.format = "sse";
    else if (/^[^;]*(?:ndjson|jsonl)/i.test(type)) this.format = "lines";
  }

  /** Gives true once the last event has come. What follows it is not read. */
  feed(chunk: Buffer): boolean {
    if (chunk.length === 0) return this.isDone;
    let start = this.endedInReturn && chunk[0] === LF ? 1 : 0;
    this.length += start;
    for (let at = start; at < chunk.length && !this.isDone; at++) {
      if (chunk[at] !== LF && chunk[at] !== CR) continue;
      const rest = chunk.subarray(start, at);
      const ending = chunk[at] === CR && chunk[at + 1] === LF ? 2 : 1;
      this.readLine(this.partial.length > 0 ? Buffer.concat([...this.partial.splice(0), rest]) : rest, ending);
      at += ending - 1;
      start = at + 1;
    }
    this.endedInReturn = chunk.at(-1) === CR;
    if (start < chunk.length) this.partial.push(chunk.subarray(start));
    return this.isDone;
  }

  /** The last line of NDJSON needs no line break. A server-sent event with no blank line after it does not count. */
  end(): boolean {
    if (!this.isDone && this.partial.length > 0) this.readLine(Buffer.concat(this.partial.splice(0)), 0);
    return this.isDone;
  }

  private readLine(bytes: Buffer, ending: number): void {
    const text = bytes.length > 0 ? textOfBytes(bytes) : "";
    const line = this.length === 0 ? text.replace(/^\ufeff/, "") : text;
    this.length += bytes.length + ending;
    if (this.format !== "sse" && line.trim() === "") return;
    // Docker, Kubernetes and others send their lines as plain JSON or text.
    this.format ??= /^(?:data|event|id|retry|):/.test(line) ? "sse" : parseJson(line) === undefined ? "other" : "lines";
    if (this.format === "lines") this.isDone = this.onEvent({ data: line });
    if (this.format !== "sse") return;
    this.parser ??= loadPackage("eventsource-parser").createParser({
      onEvent: (event) => {
        this.isDone = this.onEvent(event);
      },
    });
    this.parser.feed(`${line}\n`);
  }
}

/** Undefined if the body is neither of the two formats. */
export function eventsIn(bytes: Buffer, type: string): Json[] | undefined {
  const events: Json[] = [];
  const reader = new EventReader(type, (event) => {
    if (events.push(eventValue(event)) > MAX_EVENTS)
      throw new LangError("The body has more than 5,000,000 events, which is the limit.");
    return false;
  });
  reader.feed(bytes);
  reader.end();
  return reader.format === "other" ? undefined : events;
}
