import { didYouMean } from "../lang/wording.js";
import type { Problem } from "../source/problem.js";
import { VARIABLES } from "./kinds.js";
import { OPTIONS } from "./table.js";

/** A program in JavaScript has no types to catch a misspelt option, which would otherwise be ignored. */
export function checkOptions(options: unknown): Problem[] {
  if (!VARIABLES.holds(options))
    return [{ message: "The options must be an object.", hint: 'Write run({ files: ["a.json"] }).' }];
  const rows = new Map(Object.entries(OPTIONS).filter(([, row]) => !row.commandOnly));
  return Object.entries(Object(options)).flatMap(([name, value]): Problem[] => {
    const row = rows.get(name);
    if (!row) return [{ message: `There is no option "${name}".`, hint: didYouMean(name, rows.keys()) }];
    if (value === "" && "writes" in row)
      return [{ message: `The option "${name}" is empty.`, hint: "Name the file to write, or leave the option out." }];
    const { kind } = row;
    return value === undefined || kind.holds(value)
      ? []
      : [{ message: `The option "${name}" must be ${kind.mustBe}.` }];
  });
}
