import type { Signer } from "../../http/auth/signer.js";
import type { Leg, Request, Trail } from "../../http/client.js";
import type { Reply, Response } from "../../http/response.js";
import { at } from "../../source/problem.js";
import type { Context } from "../context.js";
import type { Exchange } from "../events.js";
import type { Outcome } from "../outcome.js";
import { authorize } from "./auth.js";
import type { Built } from "./build.js";

/** Reports show far less. The rest is there so that a secret is masked whole before the text is shortened. */
const KEPT_BODY_BYTES = 256 * 1024;

/** Sends a request. After a 401 that is not `expected`, credentials that can be renewed are, and it goes once more. */
export async function send(
  built: Built,
  context: Context,
  outcome: Outcome,
  expected: (response: Response) => boolean,
  legs?: Leg[],
): Promise<Response> {
  const { delay } = context.run.options;
  if (delay) await context.wait(delay);
  if (!built.auth) return sendOnce(built, undefined, context, outcome, legs);
  const tell = (exchange: Exchange): void => context.emit({ type: "preliminary", file: context.file, exchange });
  const signer = await authorize(built.auth, built.request, context, (request, answer) =>
    tell(tokenExchange(built, request, answer)),
  );
  const response = await sendOnce(built, signer, context, outcome, legs);
  if (!signer.renew || !refusesCredentials(built, response) || expected(response)) return response;
  const refused = outcome.exchanges.at(-1);
  if (refused) tell(refused);
  await signer.renew();
  outcome.exchanges.pop();
  legs?.splice(0);
  return sendOnce(built, signer, context, outcome, legs);
}

function tokenExchange({ shown }: Built, { method, url, headers, body }: Request, { reply, ms }: Response): Exchange {
  const content = { body: body && { text: body.toString() }, bodySize: body?.length ?? 0 };
  return {
    request: { ...shown, ...content, method, url: url.href, headers: headers.lines(), scheme: undefined },
    response: kept(reply, url.href, false),
    redirects: [],
    startedAt: Date.now() - ms,
    ms,
  };
}

/** Another origin never saw them. A request that a redirect turned into a GET has had its effect. */
function refusesCredentials({ request }: Built, { reply, route }: Response): boolean {
  const isSame = route.redirects.every(({ method }) => method === request.method);
  return reply.status === 401 && route.url.origin === request.url.origin && isSame;
}

/** Notes the exchange whether or not a response came. */
async function sendOnce(
  built: Built,
  signer: Signer | undefined,
  context: Context,
  outcome: Outcome,
  legs: Leg[] | undefined,
): Promise<Response> {
  const { client } = context.run;
  const [startedAt, started] = [Date.now(), performance.now()];
  const trail: Trail = { redirects: [], hops: [], legs };
  let response: Response | undefined;
  try {
    response = await client.send(signer ? { ...built.request, signer } : built.request, context.signal, trail);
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
      request: trail.signedHeaders ? { ...built.shown, headers: trail.signedHeaders } : built.shown,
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
