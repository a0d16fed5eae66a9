// A shell word as text with variables. Nothing is expanded, and nothing is run.
import { parse, type Word, type WordPart } from "unbash";
import { textOfBytes } from "../../lang/bytes.js";
import { concat, piecesOf, sketchOf, splitAll, type Text, variable } from "../text.js";
import type { Variables } from "./variables.js";

const NAME = /^[A-Za-z_]\w*$/;
const HIGH_BYTES = /\\\\|(?:\\x[89a-f][\da-f]|\\[23][0-7]{2})+/gi;

export class Words {
  /** Expansions that only a shell could work out, as they are written. */
  readonly untranslated: string[] = [];

  constructor(private readonly variables: Variables) {}

  /** The arguments that a word gives: the shell splits a variable that stands outside quotes. */
  split(word: Word): Text[] {
    const text = this.text(word);
    const bare = (word.parts ?? []).flatMap((part) => {
      const name = part.type === "SimpleExpansion" ? part.text.slice(1) : "parameter" in part ? part.parameter : "";
      return this.variables.valueOf(name) === undefined ? [] : [name];
    });
    const [name] = bare;
    if (name !== undefined && word.parts?.length === 1 && this.variables.syntaxIn(name) !== undefined)
      return splitAll(spaced(text), " ").filter((one) => one !== "");
    if (name !== undefined && word.parts?.length === 1 && this.variables.valueOf(name) === "") return [];
    if (bare.some((one) => /\s/.test(sketchOf(this.variables.valueOf(one) ?? "")))) this.untranslated.push(word.text);
    return [text];
  }

  private variable(name: string): Text {
    if (this.variables.outdated.has(name)) this.untranslated.push(`$${name}`);
    return this.variables.syntaxIn(name) ?? variable(name);
  }

  text({ value, parts }: Pick<Word, "value" | "parts">): Text {
    return parts ? concat(parts.map((part) => this.part(part))) : value;
  }

  private part(part: WordPart): Text {
    switch (part.type) {
      case "Literal":
      case "SingleQuoted":
      case "Glob":
        return part.value;
      case "AnsiCQuoted":
        return withBytes(part.text) ?? part.value;
      case "DoubleQuoted":
      case "LocaleString":
        return concat(part.parts.map((inner) => this.part(inner)));
      case "SimpleExpansion":
        if (NAME.test(part.text.slice(1))) return this.variable(part.text.slice(1));
        break;
      case "ParameterExpansion": {
        const { parameter, prefix, index, operation } = part;
        if (!NAME.test(parameter) || prefix || index) break;
        if (operation && (operation.type !== "Default" || operation.operator.endsWith("+"))) break;
        if (!operation || operation.operator.endsWith("?")) return this.variable(parameter);
        const [fallback, value] = [this.text(operation.operand), this.variables.valueOf(parameter)];
        if (value === "" && operation.operator === ":-") return fallback;
        // A workflow's variable has one default.
        if (this.variables.isFallback(parameter) && sketchOf(value ?? "") !== sketchOf(fallback)) break;
        this.variables.fallBack(parameter, fallback);
        return this.variable(parameter);
      }
    }
    this.untranslated.push(part.text);
    return variable("from_shell");
  }
}

function spaced(text: Text): Text {
  return concat(piecesOf(text).map((piece) => (typeof piece === "string" ? piece.replace(/\s/g, " ") : piece)));
}

/** In `$'\xc3\xa9'` each escape is a byte, and the parser takes it for a character. */
function withBytes(quoted: string): string | undefined {
  const written = quoted.replace(HIGH_BYTES, (run) => {
    if (run === "\\\\") return run;
    const codes = run.split("\\").slice(1);
    return textOfBytes(Buffer.from(codes.map((code) => (/^x/i.test(code) ? Number(`0${code}`) : Number(`0o${code}`)))));
  });
  const command = written === quoted ? undefined : parse(written).commands[0]?.command;
  return command?.type === "Command" ? command.name?.value : undefined;
}
