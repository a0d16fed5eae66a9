// A shell word as text with variables. Nothing is expanded, and nothing is run.
import { parse, type Word, type WordPart } from "unbash";
import { textOfBytes } from "../../lang/bytes.js";
import { concat, type Text, variable } from "../text.js";

const NAME = /^[A-Za-z_]\w*$/;
const HIGH_BYTES = /\\\\|(?:\\x[89a-f][\da-f]|\\[23][0-7]{2})+/gi;

export class Words {
  /** Expansions that only a shell could work out, as they are written. */
  readonly untranslated: string[] = [];
  /** What `${NAME:-text}` gives a variable that is unset. */
  readonly fallbacks = new Map<string, Text>();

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
        if (NAME.test(part.text.slice(1))) return variable(part.text.slice(1));
        break;
      case "ParameterExpansion": {
        const { parameter, prefix, index, operation } = part;
        if (!NAME.test(parameter) || prefix || index) break;
        if (operation && (operation.type !== "Default" || operation.operator.endsWith("+"))) break;
        if (operation && !operation.operator.endsWith("?")) this.fallbacks.set(parameter, this.text(operation.operand));
        return variable(parameter);
      }
    }
    this.untranslated.push(part.text);
    return variable("from_shell");
  }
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
