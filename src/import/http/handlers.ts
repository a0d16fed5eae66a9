// The scripts above and below a request.
import type { Field, Step, Value } from "../draft.js";
import type { Line } from "./blocks.js";
import type { Variables } from "./variables.js";

export function readBefore(lines: readonly Line[], _variables: Variables): Step[] {
  return lines.map(({ text, place }) => ({ kind: "todo", text, place }));
}

export function readAfter(
  lines: readonly Line[],
  variables: Variables,
): { status: Value; fields: Field[]; steps: Step[]; assigned: string[] } {
  return { status: "2xx", fields: [], steps: readBefore(lines, variables), assigned: [] };
}
