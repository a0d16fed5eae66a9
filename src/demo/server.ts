import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import { text } from "node:stream/consumers";
import { codeOf, LangError, messageOf } from "../lang/error.js";
import { parseJson, toJson } from "../lang/json.js";
import { type Answer, createRoutes, type Route } from "./routes.js";

export interface DemoApi {
  readonly url: string;
  close(): void;
}

async function answer(request: IncomingMessage, routes: ReadonlyMap<string, Route>): Promise<Answer> {
  const { pathname, searchParams: query } = new URL(request.url ?? "/", "http://localhost");
  const [, collection, id = ""] = /^(.+)\/([^/]+)$/.exec(pathname) ?? [];
  const route = routes.get(`${request.method} ${pathname}`) ?? routes.get(`${request.method} ${collection}/:id`);
  const body = parseJson(await text(request));
  const token = request.headers.authorization?.replace(/^Bearer /, "") ?? "";
  return route?.({ id, query, body, token }) ?? [404, { error: "There is no such route. GET / lists them." }];
}

/** Serves the shop on loopback only. Port 0 is any free one. */
export async function startDemoApi(port = 0): Promise<DemoApi> {
  const routes = createRoutes();
  const server = createServer(async (request, response) => {
    const [status, body] = await answer(request, routes).catch(
      (error: unknown): Answer => [400, { error: messageOf(error) }],
    );
    response.writeHead(status, body === undefined ? {} : { "content-type": "application/json" });
    response.end(body === undefined ? undefined : toJson(body));
  });
  await once(server.listen(port, "127.0.0.1"), "listening").catch((error: unknown) => {
    const reason = codeOf(error) === "EADDRINUSE" ? "it is in use" : messageOf(error);
    throw new LangError(`The demo cannot listen on port ${port}: ${reason}.`, "Choose another with --port.");
  });
  const address = server.address();
  return {
    url: `http://127.0.0.1:${typeof address === "object" ? address?.port : port}`,
    close: () => server.close().closeAllConnections(),
  };
}
