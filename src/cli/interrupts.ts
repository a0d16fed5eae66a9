const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** npm and some shells pass one Ctrl-C on twice. */
const ECHO_MS = 200;

export interface Interrupts {
  /** The first Ctrl-C: stop, clean up, and write the files. */
  readonly signal: AbortSignal;
  /** The second: stop the cleanups too. A third ends the process. */
  readonly lastResort: AbortSignal;
  release(): void;
}

export function listenForInterrupts(): Interrupts {
  const [first, second] = [new AbortController(), new AbortController()];
  let heardAt = Number.NEGATIVE_INFINITY;
  const hear = (): void => {
    if (performance.now() - heardAt < ECHO_MS) return;
    heardAt = performance.now();
    if (second.signal.aborted) process.exit(130);
    (first.signal.aborted ? second : first).abort();
  };
  for (const name of SIGNALS) process.on(name, hear);
  return {
    signal: first.signal,
    lastResort: second.signal,
    release(): void {
      for (const name of SIGNALS) process.off(name, hear);
    },
  };
}
