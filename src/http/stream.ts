// Reads a body that stays open, event by event, until the step has what it asked for.
import type { IncomingMessage } from "node:http";
import { damagedBody } from "./decode.js";
import { decoding, type Sink } from "./decode-stream.js";
import { cutOffBody, TimedOut, tooLargeBody } from "./error.js";
import { EventReader, eventValue, type RawEvent, type StreamLimit } from "./events.js";
import { headerValues, replyOf, type Streamed } from "./response.js";
import type { Received, Watch } from "./transport.js";

const RECENT_EVENTS = 5;

/** The reply's bytes are decoded, and end with the last event that counts, however the body came in chunks. */
export function readStream(
  message: IncomingMessage,
  limit: StreamLimit,
  maxBody: number,
  watch: Watch,
): Promise<Received> {
  return new Promise((resolve, reject) => {
    const head = replyOf(message, Buffer.alloc(0));
    const awaitsEvent = limit.count !== undefined || limit.until !== undefined;
    const chunks: Buffer[] = [];
    const recent: RawEvent[] = [];
    let [size, count, isOver, isCut] = [0, 0, false, false];
    const reader = new EventReader(headerValues(head, "content-type").join(), (event) => {
      if (recent.push(event) > RECENT_EVENTS) recent.shift();
      return ++count === limit.count || (limit.until?.(eventValue(event)) ?? false);
    });

    const close = (): boolean => {
      if (isOver) return false;
      isOver = true;
      clearTimeout(timer);
      body.close();
      return true;
    };
    const fail = (error: unknown): void => {
      if (!close()) return;
      watch.unfinished = { ...head, bytes: Buffer.concat(chunks, size) };
      watch.isDecoded = true;
      reject(error);
    };
    const finish = (ending: Streamed["ending"]): void => {
      if (!close()) return;
      const bytes = Buffer.concat(chunks, size);
      // A body of another kind has no half event to drop.
      const isEvents = reader.format ? reader.format !== "other" : /^[[{]/.test(bytes.toString("latin1", 0, 1));
      const streamed = { ending, count, recent, isEvents: isEvents || size === 0 };
      resolve({ ...head, bytes: isEvents ? bytes.subarray(0, reader.length) : bytes, streamed });
    };
    const guarded = (work: () => void): void => {
      try {
        if (!isOver) work();
      } catch (error) {
        fail(error);
      }
    };
    const ended = (): void => {
      if (!isCut) finish(reader.end() ? "met" : "ended");
      else if (awaitsEvent) finish("cut");
      else fail(cutOffBody());
    };
    const events: Sink = {
      write: (chunk) =>
        guarded(() => {
          const room = maxBody - size;
          chunks.push(chunk);
          size += chunk.length;
          if (reader.feed(chunk.subarray(0, room))) finish("met");
          else if (size > maxBody) fail(tooLargeBody(maxBody));
        }),
      end: () => guarded(ended),
      close: () => {},
    };
    const body = decoding(head, events, (name, error) => (isCut ? guarded(ended) : fail(damagedBody(name, error))));
    const timer = limit.ms === undefined ? undefined : setTimeout(finish, limit.ms, "for");

    watch.onStop = (reason) => (reason instanceof TimedOut && awaitsEvent ? finish("timeout") : fail(reason));
    message.on("data", (chunk: Buffer) => guarded(() => body.write(chunk)));
    message.on("end", () => guarded(body.end));
    message.on("error", () => {
      isCut = !message.complete;
      guarded(body.end);
    });
  });
}
