// What each `{{...}}` stands for at one point of the file.
import type { Place } from "../../source/place.js";
import type { Note, Step, Variable } from "../draft.js";
import { concat, filtered, type Text, variable, variableName } from "../text.js";
import type { Definition, Line } from "./blocks.js";
import { dynamicOf, IS_UUID } from "./dynamic.js";
import { IS_REFERENCE, Responses } from "./responses.js";

const REFERENCE = /\{\{(?!\s*["'])([^{}\n]+)\}\}/g;
const NAME = /^[\p{L}\d_][\p{L}\d_.:$-]*(?:\[\d+\][\p{L}\d_.-]*)*$/u;
const URL_SYNTAX = /^$|^\/|\/$|[?&=+]|%[\da-f]{2}/i;

export class Variables {
  readonly responses = new Responses((base) => this.freeName(base));
  readonly notes: Note[] = [];
  readonly ofFile = new Map<string, Variable>();
  /** Those that are not what the file's first definition gave, since the last change. */
  ofSection = new Map<string, Variable>();
  /** The definitions whose text was put in the place of their name. */
  readonly inlined = new Set<Definition>();
  private readonly first = new Map<string, Definition>();
  private readonly current: Map<string, Definition>;
  private readonly taken: Set<string>;
  private readonly computed = new Map<string, string>();
  /** Read by a definition, and then those of them that a script has set since. */
  private readonly read = new Set<string>();
  private readonly changed = new Set<string>();
  private steps: Step[] = [];
  private resolved = new Map<string, "open" | "file" | "section">();

  /** A variable holds from its definition on. Above all its definitions, it has the first. */
  constructor(definitions: readonly Definition[], source: string) {
    for (const one of definitions) if (!this.first.has(one.name)) this.first.set(one.name, one);
    this.current = new Map(this.first);
    const named = source.matchAll(/(?:\{\{\s*(?:%|\$dotenv\s+)?|\.set\(\s*["'`])([\p{L}\d_-]+)/gu);
    this.taken = new Set([...this.first.keys(), ...Array.from(named, ([, name = ""]) => name)]);
  }

  define(definition: Definition): void {
    if (this.current.get(definition.name)?.text === definition.text) return;
    this.current.set(definition.name, definition);
    this.ofSection = new Map();
  }

  /** A script gives the variable a value. */
  assign(name: string, place: Place): void {
    if (this.ofSection.has(name)) this.todo("A script sets a variable that is defined several times", name, place);
    this.current.delete(name);
    if (!this.read.has(name)) return;
    this.changed.add(name);
    this.ofSection = new Map();
  }

  isDefined(name: string): boolean {
    return this.current.has(name);
  }

  todo(reason: string, text: string, place: Place): void {
    this.steps.push({ kind: "todo", reason, text, place });
  }

  /** The steps that must go before what was read since the last call. */
  takeSteps(): Step[] {
    const { steps } = this;
    [this.steps, this.resolved] = [[], new Map()];
    return steps;
  }

  text(line: Line): Text {
    return replaced(line.text, (written) => this.reference(written, line.place));
  }

  /** The editors put a value into a URL as it is, where restest would encode or refuse it. */
  url({ text, place }: Line): Text {
    return replaced(text, (written, at) => {
      const value = this.reference(written, place);
      const followsBase = /^(?:https?:\/\/[^/?]*|\{\{[^{}]*\}\})$/.test(text.slice(0, Math.min(at, 300)));
      const isLink = followsBase && !this.current.has(written) && /[\w}]/.test(text.charAt(at - 1));
      return at > 0 && (isLink || written.startsWith("%") || this.isUrlSyntax(written))
        ? filtered(value, "raw")
        : value;
    });
  }

  /** The definition of the variable that a text starts with. */
  leading(text: string): { definition: Definition; rest: string } | undefined {
    const [all = "", name = ""] = /^\s*\{\{([^{}]+)\}\}/.exec(text) ?? [];
    const definition = this.current.get(name.trim());
    return definition && { definition, rest: text.slice(all.length) };
  }

  private isUrlSyntax(name: string, seen = new Set<string>()): boolean {
    const text = seen.has(name) ? undefined : this.current.get(name)?.text;
    seen.add(name);
    if (text === undefined) return false;
    return (
      URL_SYNTAX.test(text.replace(REFERENCE, "x")) || namesIn(text).some((inner) => this.isUrlSyntax(inner, seen))
    );
  }

  /** `slot` tells the references of definitions apart, so that each is drawn once. */
  private reference(written: string, place: Place, slot?: string): Text {
    if (written.startsWith("%")) return filtered(this.reference(written.replace(/^%+/, ""), place, slot), "url");
    const unknown = (reason: string): Text => {
      this.todo(reason, `{{${written}}}`, place);
      return `{{${written}}}`;
    };
    if (written.startsWith("$"))
      return this.dynamic(written, place, slot) ?? unknown("This dynamic variable is not translated");
    if (IS_REFERENCE.test(written)) {
      const name = this.responses.capture(written);
      return name ? variable(name) : unknown("This is no part of a response above");
    }
    if (this.resolve(written) === "open") return unknown("This variable is defined by way of itself");
    if (this.first.has(written)) return variable(variableName(written));
    return NAME.test(written) ? variable(written) : unknown("This is no variable");
  }

  private resolve(name: string): "open" | "file" | "section" {
    const definition = this.current.get(name);
    // `@host = {{host}}` only hands on a value of the environment.
    const isHandedOn =
      definition?.text.replace(/^\{\{\s*(?:\$dotenv\s+)?|\s*\}\}$/g, "") === name && definition.text !== name;
    if (isHandedOn && definition.text.includes("$dotenv")) this.noteEnvFile(definition.place);
    if (!definition || isHandedOn) return this.changed.has(name) ? "section" : "file";
    const known = this.resolved.get(name);
    if (known) return known;
    this.resolved.set(name, "open");
    const { text, place } = definition;
    const value = replaced(text, (written, at) => this.reference(written, place, `${place.start} ${at}`));
    const inner = namesIn(text);
    for (const one of inner) this.read.add(one);
    const earlier = this.ofFile.get(name)?.value;
    const isFirst =
      text === this.first.get(name)?.text &&
      !inner.some((one) => this.resolve(one) === "section") &&
      (earlier === undefined || JSON.stringify(earlier) === JSON.stringify(value));
    (isFirst ? this.ofFile : this.ofSection).set(name, { name: variableName(name), value });
    this.resolved.set(name, isFirst ? "file" : "section");
    return isFirst ? "file" : "section";
  }

  private dynamic(written: string, place: Place, slot: string | undefined): Text | undefined {
    if (IS_UUID.test(written) && !this.taken.has("UUID")) return variable("UUID");
    const [, fromFile] = /^\$dotenv\s+([\w.-]+)$/.exec(written) ?? [];
    if (fromFile && !this.current.has(fromFile)) {
      this.noteEnvFile(place);
      return variable(fromFile);
    }
    const dynamic = dynamicOf(written);
    if (!dynamic) return undefined;
    const isFixed = /^\$(?:processEnv|env)/.test(written);
    const key = isFixed ? written : (slot ?? `${dynamic.name} for step ${this.steps.length}`);
    const name = this.computed.get(key) ?? this.freeName(isFixed ? `env_${dynamic.name}` : dynamic.name);
    this.computed.set(key, name);
    const computed = { name, value: dynamic.value, isComputed: true };
    if (isFixed || slot) this.ofFile.set(name, computed);
    else this.steps.push({ kind: "set", ...computed });
    return variable(name);
  }

  private noteEnvFile(place: Place): void {
    const message = "$dotenv reads a .env file. Give that file with --env-load.";
    if (!this.notes.some((note) => note.message === message)) this.notes.push({ message, place });
  }

  private freeName(base: string): string {
    let name = base;
    // The number goes in front of the last word, which says whether the value is secret.
    for (let count = 2; this.taken.has(name); count++) name = base.replace(/_|$/, `${count}$&`);
    this.taken.add(name);
    return name;
  }
}

export function namesIn(text: string): string[] {
  return Array.from(text.matchAll(REFERENCE), ([, name = ""]) => name.trim().replace(/^%/, ""));
}

function replaced(text: string, textFor: (written: string, at: number) => Text): Text {
  const parts: Text[] = [];
  let at = 0;
  for (const { 0: all, 1: written = "", index } of text.matchAll(REFERENCE)) {
    parts.push(text.slice(at, index), textFor(written.trim(), index));
    at = index + all.length;
  }
  return concat([...parts, text.slice(at)]);
}
