// Pages are rewritten on a machine that is busy with other tests, whose times would mislead a reader.
const FIRST_REQUEST_MS = 30;
const LATER_REQUEST_MS = 6;
const RUN_MS = 50;
const RUN_MS_PER_REQUEST = 25;

const atMost = (time, ms) => `${Math.min(ms, Number.parseFloat(time) * (time.endsWith(" ms") ? 1 : 1000))} ms`;

/** One command's output, with no request or run slower than is usual on loopback. Times in messages stay. */
export function capTimes(output) {
  let seen = 0;
  return output
    .replace(/(?<=→ \d{3}, )(?:\d+ ms|\d+\.\d s)/g, (time) => atMost(time, seen++ ? LATER_REQUEST_MS : FIRST_REQUEST_MS))
    .replace(
      /(?<=· (\d+) requests? · )(?:\d+ ms|\d+\.\d s)/g,
      (time, requests) => atMost(time, RUN_MS + RUN_MS_PER_REQUEST * Number(requests)),
    );
}
