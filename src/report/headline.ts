import type { Verdict } from "./results.js";
import { missedGates } from "./verdict.js";

/** A run's verdict in a few words. The page's script uses it too. */
export function headlineOf({ exitCode, summary, problems, gates }: Verdict): string {
  if (exitCode === 0) return "Passed";
  if (exitCode === 130) return "Interrupted";
  const wrong = summary.failed + summary.errors;
  if (wrong > 0) return `${wrong.toLocaleString("en")} ${wrong === 1 ? "step" : "steps"} failed`;
  const [missed] = missedGates({ gates });
  if (missed) return `${missed.subject} is under ${missed.minimum}%`;
  return `The run had ${problems.length === 1 ? "a problem" : `${problems.length} problems`}`;
}
