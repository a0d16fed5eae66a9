// The scripts above and below a request.
import { readSource } from "../../source/read.js";
import type { Checks, Step, Value } from "../draft.js";
import { findFile } from "../files.js";
import { JETBRAINS } from "../script/dialects.js";
import { readScript } from "../script/read.js";
import { judged, stepsOf } from "../script/steps.js";
import { Stores } from "../script/stores.js";
import { type Effect, STATUS } from "../script/terms.js";
import { type Line, SCRIPT_START } from "./blocks.js";
import type { Variables } from "./variables.js";

export class Handlers {
  private readonly stores = new Stores();

  constructor(
    private readonly variables: Variables,
    private readonly encoding: string | undefined,
  ) {}

  before(lines: readonly Line[]): Step[] {
    return stepsOf(lines.flatMap((line) => this.effectsOf(line, "<")));
  }

  after(lines: readonly Line[]): { status: Value; checks: Checks; after: readonly Step[] } {
    const effects = lines.flatMap((line) => this.effectsOf(line, ">"));
    // A todo ends the run anyway, and may be what accepts this status.
    const judgesStatus = effects.some((effect) =>
      effect.kind === "todo"
        ? effect.text.includes("response.status")
        : effect.kind === "test" && !effect.isGuard && effect.test.path === STATUS.path,
    );
    const { status = judgesStatus ? "any" : "2xx", checks, after } = judged(effects);
    return { status, checks, after };
  }

  private effectsOf(line: Line, sign: "<" | ">"): Effect[] {
    const { text, place } = line;
    const script = text.trimStart().startsWith(sign) ? this.scriptOf(line) : undefined;
    if (script === undefined) return [{ kind: "todo", reason: "This line is not translated", text, place }];
    const effects = readScript(script, { dialect: JETBRAINS, stores: this.stores, hasResponse: sign === ">" }, place);
    const names = namesSetBy(effects);
    // Such a value ends with its request, where a `set` would last.
    if (script.includes("request.variables.set") && names.some((name) => this.variables.isDefined(name)))
      return [{ kind: "todo", reason: "This script changes a file's variable for one request", text, place }];
    for (const name of names) this.variables.assign(name, place);
    return effects;
  }

  private scriptOf({ text, place }: Line): string | undefined {
    if (SCRIPT_START.test(text)) return text.slice(text.indexOf("{%") + 2, -2);
    const written = /^\s*[<>]\s+(\S+\.js)\s*$/.exec(text)?.[1];
    const path = written && findFile(written, place.file.path);
    return path ? readSource(path, this.encoding).text : undefined;
  }
}

function namesSetBy(effects: readonly Effect[]): string[] {
  return effects.flatMap((effect) => {
    if (effect.kind === "if") return namesSetBy([...effect.effects, ...effect.otherwise]);
    return effect.kind === "capture" ? [effect.field.save] : effect.kind === "set" ? [effect.name] : [];
  });
}
