// A tool has several scopes of variables, and restest has one. This notices where that would make a difference.
import { childPath } from "../../lang/path/print.js";
import { variable, variableName } from "../text.js";
import { SCOPES, type Scope } from "./dialects.js";
import { refuse, type Term } from "./terms.js";

/** One for a whole source. */
export class Stores {
  private readonly scopes = new Map<string, Scope>();
  private readonly texts = new Set<string>();

  /** Gives the name in the workflow. With `asText`, the tool keeps the value's text. */
  write(written: string, scope: Scope, asText = false): string {
    const name = variableName(written);
    if (SCOPES.indexOf(this.scopes.get(name) ?? scope) > SCOPES.indexOf(scope))
      refuse("A variable of this name in a narrower scope hides this one");
    this.scopes.set(name, scope);
    if (asText) this.texts.add(name);
    else this.texts.delete(name);
    return name;
  }

  read(written: string, scope: Scope): Term {
    const name = variableName(written);
    if (scope !== "any" && (this.scopes.get(name) ?? scope) !== scope) refuse("This variable is set in another scope");
    if (this.texts.has(name)) return { kind: "computed", value: variable(name), type: "string" };
    return { kind: "subject", path: childPath("rt:vars", name), variable: name };
  }
}
