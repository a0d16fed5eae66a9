// Reads a script, and never runs it. `judged` and `stepsOf` in steps.ts make its effects part of a draft.
import { type Program, parse } from "acorn";
import type { Place } from "../../source/place.js";
import type { Setting } from "./expressions.js";
import { Statements } from "./statements.js";
import type { Effect } from "./terms.js";

export const LONGEST_SCRIPT = 200_000;

export function readScript(written: string, setting: Setting, place?: Place): Effect[] {
  const text = written.replace(/\r\n?/g, "\n");
  const whole = (reason: string): Effect[] => [{ kind: "todo", text, reason, place }];
  if (text.length > LONGEST_SCRIPT) return whole("This script is longer than 200,000 characters, which is the limit");
  try {
    const program: Program = parse(text, {
      ecmaVersion: "latest",
      allowReturnOutsideFunction: true,
      allowAwaitOutsideFunction: true,
    });
    const statements = new Statements(text, setting);
    statements.read(program.body);
    return statements.effects.map((effect) => (effect.kind === "todo" ? { ...effect, place } : effect));
  } catch (error) {
    if (error instanceof SyntaxError) return whole("This script cannot be read as JavaScript");
    if (error instanceof RangeError) return whole("This script is nested too deeply");
    throw error;
  }
}
