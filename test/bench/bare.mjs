// The least that a program with node-fetch can do: the same requests and checks, and nothing else.
import { Agent } from "node:http";
import fetch from "node-fetch";

async function main([url, count]) {
  const agent = new Agent({ keepAlive: true });
  for (let sent = 0; sent < Number(count); sent++) {
    const response = await fetch(url, { agent });
    const body = await response.json();
    if (response.status !== 200 || body.ok !== true || body.items[1].name !== "Item 1") process.exit(1);
  }
  agent.destroy();
}

main(process.argv.slice(2));
