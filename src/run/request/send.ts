import type { Trail } from "../../http/client.js";
import type { Reply, Response } from "../../http/response.js";
import { at } from "../../source/problem.js";
import type { Context } from "../context.js";
import type { Exchange } from "../events.js";
import type { Outcome } from "../outcome.js";
import type { Built } from "./build.js";

/** Reports show far less. The rest is there so that a secret is masked whole before the text is shortened. */
const KEPT_BODY_BYTES = 256 * 1024;

/** Sends a request, and notes the exchange whether or not a response came. */
export async function send(built: Built, context: Context, outcome: Outcome): Promise<Response> {
  const { client, options } = context.run;
  if (options.delay) await context.wait(options.delay);
  const [startedAt, started] = [Date.now(), performance.now()];
  const trail: Trail = { redirects: [], hops: [] };
  let response: Response | undefined;
  try {
    response = await client.send(built.request, context.signal, trail);
    return response;
  } catch (error) {
    return at(built.place, () => {
      throw error;
    });
  } finally {
    const ms = response?.ms ?? performance.now() - started;
    const { redirects, hops, unfinished } = trail;
    const reply = response?.reply ?? unfinished;
    const ending = response?.route.streamed?.ending;
    const url = redirects.at(-1)?.location ?? built.request.url.href;
    outcome.exchanges.push({
      request: built.shown,
      response: reply && kept(reply, url, !response || ending === "timeout" || ending === "cut"),
      redirects,
      hops,
      startedAt,
      ms,
    });
  }
}

function kept(reply: Reply, url: string, isUnfinished: boolean): Exchange["response"] {
  const { status, statusText, headers, bytes } = reply;
  return {
    status,
    statusText,
    headers,
    url,
    isUnfinished,
    size: bytes.length,
    bytes: bytes.length > KEPT_BODY_BYTES ? Buffer.copyBytesFrom(bytes, 0, KEPT_BODY_BYTES) : bytes,
  };
}
