// Undoes the content codings of a body while it is still coming.
import type { Transform } from "node:stream";
import { loadPackage } from "../lang/packages.js";
import { type Coding, codingsOf, hasZlibHeader } from "./decode.js";
import type { Reply } from "./response.js";

export interface Sink {
  write(chunk: Buffer): void;
  /** The body has ended. */
  end(): void;
  /** No more of it is wanted. */
  close(): void;
}

type OnError = (coding: Coding, error: Error) => void;

export function decoding(head: Reply, decoded: Sink, onError: OnError): Sink {
  return codingsOf(head).reduceRight((next, coding) => decoder(coding, next, onError), decoded);
}

function decoder(coding: Coding, next: Sink, onError: OnError): Sink {
  let start = Buffer.alloc(0);
  let stream: Transform | undefined;
  const open = (): Transform => {
    const zlib = loadPackage("node:zlib");
    const inflate = hasZlibHeader(start) ? zlib.createInflate : zlib.createInflateRaw;
    const opened =
      coding === "br" ? zlib.createBrotliDecompress() : coding === "deflate" ? inflate() : zlib.createGunzip();
    opened.on("data", next.write).on("end", next.end);
    opened.on("error", (error) => onError(coding, error)).write(start);
    return opened;
  };
  return {
    write(chunk) {
      if (stream) return void stream.write(chunk);
      // The first two bytes tell the kinds of deflate apart.
      start = Buffer.concat([start, chunk]);
      if (start.length > 1) stream = open();
    },
    end() {
      if (start.length === 0) return next.end();
      stream ??= open();
      stream.end();
    },
    close() {
      stream?.destroy();
      next.close();
    },
  };
}
