// Pages are rewritten on a machine that is busy with other tests, whose times would mislead a reader.
const FIRST_REQUEST_MS = 30;
const LATER_REQUEST_MS = 6;
const RETRY_MS = 30;
const RUN_MS = 100;

const REQUEST_TIME = /(?<=→ \d{3}, )(?:\d+ ms|\d+\.\d s)(?=(?:, (\d+) attempts)?)/g;
const RUN_TIME = /(?<=requests? · )(?:\d+ ms|\d+\.\d s)/g;

const millisecondsOf = (time) => Number.parseFloat(time) * (time.endsWith(" ms") ? 1 : 1000);

/** One command's output, with no request or run slower than is usual on loopback. Times in messages stay. */
export function capTimes(output) {
  let requests = 0;
  let spent = 0;
  return output
    .replace(REQUEST_TIME, (time, attempts = 1) => {
      const cap = (requests++ ? LATER_REQUEST_MS : FIRST_REQUEST_MS) + RETRY_MS * (attempts - 1);
      const ms = Math.min(millisecondsOf(time), cap);
      spent += ms;
      return `${ms} ms`;
    })
    .replace(RUN_TIME, (time) => `${Math.min(millisecondsOf(time), RUN_MS + spent)} ms`);
}
