// The comments above a request that start with `@`.
import type { Todo, ValueObject } from "../draft.js";
import type { Line } from "./blocks.js";

export interface Directives {
  name?: string;
  title?: string;
  followsRedirects?: boolean;
  more: ValueObject;
  readonly todos: Todo[];
}

/** A prompted variable is one with no value, which `convert` asks for anyway. */
const WITHOUT_EFFECT = /^(?:no-log|prompt|description)$/;

export function directivesOf(lines: readonly Line[]): Directives {
  const found: Directives = { more: {}, todos: [] };
  for (const { text, place } of lines) {
    const [, key = "", value = ""] = /^([\w-]+)[\s=]*(.*)$/s.exec(text) ?? [];
    const [, amount, unit = "s"] = /^([1-9]\d{0,5})\s*(ms|s|m)?$/.exec(value) ?? [];
    if (key === "name" || key === "title") found[key] = value;
    else if (key === "no-redirect") found.followsRedirects = false;
    else if (key === "no-cookie-jar") found.more = { ...found.more, no_cookies: true };
    else if (key === "timeout" && amount) found.more = { ...found.more, timeout: amount + unit };
    else if (!WITHOUT_EFFECT.test(key)) {
      const reason =
        key === "note" ? "The editor asks before it sends this request" : "This directive is not translated";
      found.todos.push({ kind: "todo", reason, text: `# @${text}`, place });
    }
  }
  return found;
}
