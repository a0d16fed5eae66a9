import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";

const PEAK = fileURLToPath(new URL("peak.cjs", import.meta.url));

const median = (numbers) => numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)];

/** One whole Node process, with its output read through a pipe. It must pass. */
async function runOnce(words, cwd, nodeFlags = []) {
  // Nothing of this shell's environment, such as extra certificates, may slow Node's start.
  const env = { PATH: process.env.PATH, HOME: cwd, STEPCI_DISABLE_ANALYTICS: "1" };
  const started = performance.now();
  const child = spawn(process.execPath, [...nodeFlags, ...words], {
    cwd,
    env,
    stdio: ["ignore", "pipe", "pipe", "pipe"],
  });
  const [[exit], output, errors, peak] = await Promise.all([
    once(child, "close"),
    ...child.stdio.slice(1).map((stream) => text(stream)),
  ]);
  if (exit !== 0) throw new Error(`${words.join(" ")} exited with ${exit}:\n${output.slice(-2000)}${errors}`);
  return { ms: performance.now() - started, mb: Number(peak) / 1024 };
}

/** Times the commands in turn, round after round, so that a slow moment of the machine falls on all alike. */
export async function compare(commands, rounds, cwd) {
  // Memory is measured in a run of its own, which also warms the disk cache.
  const results = [];
  for (const words of commands) results.push({ mb: (await runOnce(words, cwd, ["--require", PEAK])).mb, times: [] });
  for (let round = 0; round < rounds; round++) {
    for (const [index, words] of commands.entries()) results[index].times.push((await runOnce(words, cwd)).ms);
  }
  return results.map(({ mb, times }) => ({ mb, ms: median(times) }));
}
