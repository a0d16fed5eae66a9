import { setTimeout as sleep } from "node:timers/promises";
import { listed } from "../../lang/wording.js";
import type { Settings } from "../../options/option.js";
import { isWorkflow } from "../../prepare/load.js";
import { oneLine } from "../../report/terminal/text.js";
import { Problems } from "../../source/problem.js";
import { parseSource, skimSource } from "../../source/read.js";
import { listenForInterrupts } from "../interrupts.js";
import type { Terminal } from "../screen.js";
import { Inputs } from "./inputs.js";

const LOOK_EVERY_MS = 150;
/** In a large folder, the pause is this many times as long as the look. */
const REST_FACTOR = 10;
/** Data that changes during so many runs in a row is being written by a command of the run, or by the server. */
const MOST_RESTLESS_RUNS = 3;

/** Runs, and again after each change, until Ctrl-C. `run` gives the settings that it ran with. */
export async function watch(run: () => Promise<Settings>, terminal: Terminal): Promise<number> {
  const { signal, release } = listenForInterrupts();
  const tell = (text: string): void => terminal.printError(terminal.paint.cyan(`\n${oneLine(text)}`));
  let restlessRuns = 0;
  try {
    while (!signal.aborted) {
      const inputs = new Inputs();
      await inputs.record(run);
      if (signal.aborted) break;
      const meanwhile = inputs.changes();
      const paths = [...meanwhile.keys()];
      restlessRuns = paths.length > 0 && !paths.some(holdsWorkflow) ? restlessRuns + 1 : 0;
      if (restlessRuns >= MOST_RESTLESS_RUNS) {
        inputs.accept(meanwhile);
        tell(`Not running again for ${listed(paths, 5)}, which the run itself seems to change.`);
      }
      tell("Watching for changes. Ctrl-C ends it.");
      const changed = await settledChanges(inputs, signal);
      if (changed.length > 0) tell(`Changed: ${listed(changed, 5)}`);
    }
    return 130;
  } finally {
    release();
  }
}

function holdsWorkflow(path: string): boolean {
  return new Problems().attempt(undefined, () => isWorkflow(parseSource(skimSource(path)))) ?? false;
}

/** Waits until two looks agree, since an editor may save in several moves. Empty after Ctrl-C. */
async function settledChanges(inputs: Inputs, signal: AbortSignal): Promise<string[]> {
  for (let before = ""; !signal.aborted; ) {
    const started = performance.now();
    const changes = inputs.changes();
    const state = JSON.stringify([...changes]);
    if (changes.size > 0 && state === before) return [...changes.keys()];
    before = state;
    const pause = Math.max(LOOK_EVERY_MS, (performance.now() - started) * REST_FACTOR);
    await sleep(pause, undefined, { signal }).catch(() => {});
  }
  return [];
}
