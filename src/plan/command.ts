import { toBoolean, toDuration, toTimeLimit } from "../lang/convert.js";
import { LangError } from "../lang/error.js";
import { fillCode } from "../lang/template/fill.js";
import { describe, type Json } from "../lang/value.js";
import { itemsOf, stringOf, type Tree } from "../source/tree.js";
import { compileName, compileWord } from "./checks.js";
import type { Compiler } from "./compiler.js";
import { hasShape, type Keys } from "./keys.js";
import { fixed, type Slot } from "./slot.js";
import type { ActionOf, Wait } from "./steps.js";
import type { KeyOf } from "./vocabulary/actions.js";
import { TEXT } from "./vocabulary/shapes.js";

function compileSource(tree: Tree, otherWay: (name: string) => string, compiler: Compiler): Slot<string> {
  const lines = itemsOf(tree).map((line) => {
    const text = hasShape(line, TEXT, "a line of code", compiler.problems) ? (stringOf(line) ?? "") : "";
    return compiler.template(line, text, (parts, bindings) => fillCode(parts, bindings, otherWay), false);
  });
  return compiler.map(compiler.all(tree, lines), (filled) => filled.join("\n"));
}

export function compileCode(keys: Keys<KeyOf<"code">>, compiler: Compiler): ActionOf<"code"> {
  const written = compileWord(keys.get("lang"), ["python", "js", "javascript"], "a language for code", compiler);
  const language = written === "js" || written === "javascript" ? "js" : "python";
  const store = language === "js" ? "vars" : "self.rt.globals";
  return {
    kind: "code",
    language,
    code: compileSource(keys.need("code"), (name) => `${store}[${JSON.stringify(name)}]`, compiler),
    timeout: compiler.optional(keys.get("timeout"), toTimeLimit),
  };
}

export function compileShell(keys: Keys<KeyOf<"shell">>, compiler: Compiler): ActionOf<"shell"> {
  const save = keys.get("save");
  return {
    kind: "shell",
    command: compileSource(keys.need("run"), (name) => `the environment, as "$${environmentName(name)}"`, compiler),
    wait: compiler.optional(keys.get("wait_until"), toWait) ?? fixed<Wait>(keys.tree, { until: "finished" }),
    save: save && compileName(save, compiler),
    timeout: compiler.optional(keys.get("timeout"), toTimeLimit),
    ignoreError: compiler.optional(keys.get("ignore_error"), toBoolean),
  };
}

/** A shell can only read names of letters, digits and underscores. */
export function environmentName(variable: string): string {
  return `RESTEST_${variable.replace(/\W/g, "_")}`;
}

function toWait(value: Json): Wait {
  const text = typeof value === "string" ? value.trim() : "";
  const [, word = "", rest = ""] = /^([a-z]+)(?:\s+(.+))?$/is.exec(text) ?? [];
  const until = word.toLowerCase();
  if (until === "") return { until: "time", ms: toDuration(value) };
  if (until === "finished" && !rest) return { until };
  if (until === "none" && !rest) return { until: "time", ms: 0 };
  if (until === "output" && rest) return { until, text: /^(["'])(.+)\1$/s.exec(rest)?.[2] ?? rest };
  if (until === "port" && /^\d+$/.test(rest) && Number(rest) > 0 && Number(rest) < 65_536)
    return { until, port: Number(rest) };
  const hint = 'Use finished, none, "port 3000", "output TEXT", or a duration such as 2s.';
  throw new LangError(`${describe(value)} is nothing to wait for.`, hint);
}
