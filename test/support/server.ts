import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";

/** A route that answers with a status, and JSON or the given text or bytes. */
export const reply =
  (status, body = {}, headers = {}) =>
  (_request, response) => {
    const isRaw = typeof body === "string" || Buffer.isBuffer(body);
    response.writeHead(status, { ...(!isRaw && { "content-type": "application/json" }), ...headers });
    response.end(isRaw ? body : JSON.stringify(body));
  };

const asRoute = (route) => (typeof route === "function" ? route : reply(200, route));

/** A route that gives each answer once, and then the last for ever. */
export function inTurn(...routes) {
  let turn = 0;
  return (request, response) => asRoute(routes[Math.min(turn++, routes.length - 1)])(request, response);
}

/** A route that answers only once this many requests are waiting, which proves that they ran at once. */
export function together(count) {
  const waiting = [];
  return (_request, response) => {
    if (waiting.push(response) === count) for (const one of waiting.splice(0)) one.end("{}");
  };
}

export async function listen(t, server, scheme = "http") {
  const sockets = new Set();
  server.on("connection", (socket) => sockets.add(socket));
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.teardown(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return {
    url: `${scheme}://127.0.0.1:${server.address().port}`,
    port: server.address().port,
    close: () => once(server.close(), "close"),
  };
}

/** A loopback server that notes each request. A route is JSON or a handler; any other path gives {}. */
export async function serve(t, routes = {}, create = createServer, scheme = "http") {
  const requests = [];
  const server = create(async (incoming, response) => {
    const { method, url, headers, socket } = incoming;
    const bytes = await buffer(incoming);
    const { pathname: path, searchParams } = new URL(url, "http://localhost");
    const request = {
      method,
      url,
      path,
      query: Object.fromEntries(searchParams),
      headers,
      bytes,
      body: `${bytes}`,
      socket,
    };
    requests.push(request);
    asRoute(Object.hasOwn(routes, path) ? routes[path] : {})(request, response);
  });
  return { ...(await listen(t, server, scheme)), requests };
}

/** An origin whose server this test has started and stopped again. */
export async function closedOrigin() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  // Another loopback address, so that a test that is given the same port meanwhile does not answer.
  const url = `http://${process.platform === "linux" ? "127.0.0.2" : "127.0.0.1"}:${server.address().port}`;
  await once(server.close(), "close");
  return url;
}
