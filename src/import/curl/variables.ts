// The shell's variables, as the defaults and the `set` steps that give them the same values at each command.
import { isSecretHeader, isSecretName } from "../../secrets/names.js";
import { IS_ENCODED } from "../body.js";
import type { Step, Variable } from "../draft.js";
import { isPlaceholder, isText, piecesOf, startOf, type Text, variable } from "../text.js";

export class Variables {
  readonly defaults: Variable[] = [];
  /** Undefined for one that holds a part of a response. */
  private readonly values = new Map<string, Text | undefined>();
  /** Those that only `${NAME:-value}` has given a value. */
  private readonly fallbacks = new Set<string>();
  /** The defaults that no step has set since. They are worked out at each use. */
  private readonly late = new Map<string, Text>();
  /** Pieces of a command line that were made of a variable which has changed since. */
  readonly outdated = new Set<string>();

  constructor(private readonly steps: Step[]) {}

  has(name: string): boolean {
    return this.values.has(name);
  }

  valueOf(name: string): Text | undefined {
    return this.values.get(name);
  }

  isFallback(name: string): boolean {
    return this.fallbacks.has(name);
  }

  /** The value, if it is a piece of a command line: options, a header or `@file`. No variable of a workflow can be that. */
  syntaxIn(name: string): Text | undefined {
    const value = this.values.get(name);
    const start = startOf(value ?? "");
    const header = /^([\w-]+): /.exec(start)?.[1];
    if (header) return /^accept$|-/i.test(header) || isSecretHeader(header) ? value : undefined;
    return /^\s*--?[a-z]|^@\S*[./]/i.test(start) && !isSecretName(name) ? value : undefined;
  }

  isEncoded(name: string): boolean {
    const pieces = piecesOf(this.values.get(name) ?? "");
    return pieces.some((piece) => typeof piece === "string" && IS_ENCODED.test(piece));
  }

  /** A first value is a default, so that `--key` wins over it. */
  assign(name: string, value: Text): void {
    const isUsedEarlier = this.defaults.some((other) => isText(other.value) && uses(other.value, name));
    const isFirst = !this.has(name) && !isUsedEarlier && !uses(value, name);
    this.willChange(name);
    this.values.set(name, value);
    if (this.syntaxIn(name) !== undefined) return;
    if (!isFirst) this.steps.push({ kind: "set", name, value });
    else {
      this.defaults.push({ name, value });
      this.late.set(name, value);
    }
  }

  fallBack(name: string, value: Text): void {
    if (this.has(name)) return;
    this.assign(name, value);
    this.fallbacks.add(name);
  }

  capture(name: string): void {
    this.willChange(name);
    this.values.set(name, undefined);
  }

  /** The shell has copied the old value into the variables that were made of it. */
  private willChange(name: string): void {
    if (!this.has(name)) return;
    this.fallbacks.delete(name);
    this.late.delete(name);
    this.outdated.delete(name);
    for (const other of this.values.keys())
      if (other !== name && uses(this.syntaxIn(other) ?? "", name)) this.outdated.add(other);
    for (const [other, value] of this.late) {
      if (!uses(value, name)) continue;
      this.late.delete(other);
      this.steps.push({ kind: "set", name: other, value: variable(other) });
    }
  }
}

function uses(text: Text, name: string): boolean {
  return piecesOf(text).some((piece) => isPlaceholder(piece) && piece.name === name);
}
