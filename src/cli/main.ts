import { messageOf } from "../lang/error.js";
import { main } from "./program.js";

/** Whatever ends here is a fault of restest's own, or a limit of the machine. It must never look like a pass. */
function giveUp(error: unknown): void {
  const detail = process.env.RESTEST_DEBUG && error instanceof Error ? error.stack : "RESTEST_DEBUG=1 shows where.";
  process.stderr.write(`restest could not go on: ${messageOf(error)}\n${detail}\n`);
  process.exitCode = 3;
}

// Node's own exit code would be 1, which says that a check failed.
process.on("uncaughtException", (error) => {
  giveUp(error);
  process.exit();
});

// If the event loop ran dry before the run ended, this is the verdict.
process.exitCode = 3;
main(process.argv.slice(2)).then((exitCode) => {
  process.exitCode = exitCode;
}, giveUp);
