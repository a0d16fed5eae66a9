// The benchmark's server, in a process of its own. It prints its port, and ends when its standard input does.
import { createServer } from "node:http";

const item = (id) => ({ id, name: `Item ${id}`, price: (id % 1000) + 0.5, tags: ["a", "b"], note: "x".repeat(40) });
const listOf = (count, make) =>
  Buffer.from(JSON.stringify({ ok: true, items: Array.from({ length: count }, (_, id) => make(id)) }));
const entry = (_, id) =>
  `<Item id="${id}"><Key>folder/file-${id}.csv</Key><Size>${id}</Size><ETag>${"e".repeat(40)}</ETag></Item>`;
const BODIES = {
  "/xml": Buffer.from(`<List xmlns="urn:store">${Array.from({ length: 40_000 }, entry).join("")}</List>`),
  "/small": listOf(3, item),
  "/small?limit=3": listOf(3, item),
  "/slow": listOf(3, item),
  "/wide": listOf(1600, (id) => Object.fromEntries(Array.from({ length: 48 }, (_, n) => [`field${n}`, id + n]))),
  "/page": listOf(649, item),
  "/large": listOf(107_000, item),
  "/items/100000": listOf(100_000, (id) => ({ id, price: id % 1000 })),
  "/items/1000000": listOf(1_000_000, (id) => ({ id, price: id % 1000 })),
};

const EVENTS = Buffer.from(
  Array.from({ length: 100_000 }, (_, id) => `id: ${id}\ndata: ${JSON.stringify(item(id))}\n\n`).join(""),
);

const server = createServer(({ url }, response) => {
  if (url === "/events") return response.writeHead(200, { "content-type": "text/event-stream" }).write(EVENTS);
  const body = BODIES[url];
  const answer = () =>
    response.writeHead(200, { "content-type": "application/json", "content-length": body.length }).end(body);
  if (url === "/slow") setTimeout(answer, 50);
  else answer();
});
server.listen(0, "127.0.0.1", () => console.log(server.address().port));
process.stdin.resume().on("end", () => process.exit());
