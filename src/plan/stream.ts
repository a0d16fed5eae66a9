import { toCount, toTimeLimit } from "../lang/convert.js";
import { stringOf, type Tree } from "../source/tree.js";
import type { Compiler } from "./compiler.js";
import { compilePattern } from "./pattern.js";
import type { PatternSlot, Stream } from "./steps.js";
import { STREAM_KEYS } from "./vocabulary/request.js";

const EVENT_KEYS = ["event", "id", "data"];
const UNTIL_HINT = 'An event is {event, id, data}. Write {"event": "done"}, or put what it carries under "data".';

export function compileStream(tree: Tree | undefined, compiler: Compiler): Stream | undefined {
  if (!tree) return undefined;
  const keys = compiler.keys(tree, STREAM_KEYS, '"stream"');
  const ends = ["count", "for", "until"] as const;
  if (tree.kind === "map" && !ends.some((key) => keys.has(key) || keys.misspelt(key)))
    compiler.problems.add(tree, 'Nothing ends this "stream".', 'Give it "count", "for" or "until".');
  const until = keys.get("until");
  return {
    place: tree,
    count: compiler.optional(keys.get("count"), (value) => toCount(value, 1)),
    duration: compiler.optional(keys.get("for"), toTimeLimit),
    until: until && compileUntil(until, compiler),
  };
}

/** A pattern that no event can match would only show itself at the timeout. */
function compileUntil(tree: Tree, compiler: Compiler): PatternSlot {
  if (tree.kind === "map") {
    for (const [name, { key }] of tree.entries)
      if (!EVENT_KEYS.includes(name) && !/^\$|%\(/.test(name))
        compiler.problems.add(key, `No event has the key "${name}".`, UNTIL_HINT);
  } else if (!/^(?:\$|%\()/.test(stringOf(tree) ?? ""))
    compiler.problems.add(tree, '"until" is matched against a whole event, so this would never match.', UNTIL_HINT);
  return compilePattern(tree, compiler);
}
