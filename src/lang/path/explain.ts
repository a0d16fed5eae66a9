import { type Explanation, joined, quote, say } from "../sentence.js";
import { childrenOf, describe, isList, isObject, type Json, own } from "../value.js";
import { capitalisedBody, didYouMean, listed, nearest, plural } from "../wording.js";
import { evaluate, narrows } from "./evaluate.js";
import { singularKeys } from "./jsonpath.js";
import { type Match, type Miss, matchesOf, trailOf } from "./match.js";
import { type Filter, joinPieces, operandValue, type Path, type Step } from "./path.js";
import { childPath, needsQuotes, printCall, printQuery, rootOf } from "./print.js";

/** Enough values to show what is there, without reading a million. */
const SAMPLE = 1000;
const VALUES_SHOWN = 8;

export { rootOf };

/** Says how far a path got, and what was there. */
export function explainMiss(path: Path, miss: Miss, values: readonly Json[] = [], whole = "the body"): Explanation {
  const [first] = miss.tried;
  if (path.jsonPath && miss.step === 0) return explainJsonPath(path, miss, values, whole);
  const step = path.steps[miss.step];
  if (!first) return { message: `${path.text} finds nothing.`, span: step?.span };
  const reached = printQuery({ counted: false, steps: path.steps.slice(0, miss.step) }, values, rootOf(path));
  const trail = trailOf(first, rootOf(path));
  const subject = trail || capitalisedBody(whole);
  if (!step) return { message: say`${subject} is ${quote(first.value, trail)}, which has no length.` };

  const several = miss.tried.length > 1 ? `${miss.tried.length} matches of ${reached}` : undefined;
  const { span } = step;
  if (step.kind === "call") {
    const where = several ? `the ${several}` : trail || whole;
    return { message: `${printCall(step, values)} finds nothing in ${where}.`, span };
  }
  if (step.kind === "filter") {
    return { ...explainFilter(step, path.steps[miss.step - 1], miss.tried, values, reached || whole), span };
  }
  if (step.kind === "key" || step.kind === "keyOrIndex") {
    const name = joinPieces(step.name, values);
    if (path.source === "vars" && miss.step === 0) {
      return { message: `The variable "${name}" is not set.`, hint: didYouMean(name, keysOf([first.value])), span };
    }
    const isIndex = step.kind === "keyOrIndex" && isList(first.value) && /^-?\d+$/.test(name);
    if (!isIndex) return { ...explainKey(name, miss.tried, trail, subject, several), span };
  }
  if (step.kind === "items" && (isList(first.value) || isObject(first.value))) {
    return { message: `${reached || subject} has no items.`, span };
  }
  const item = printQuery({ counted: false, steps: [step] }, values);
  if (several) return { message: `None of the ${several} has an item ${item}.`, span };
  const hint = isObject(first.value) ? keysHint(Object.keys(first.value)) : undefined;
  return { message: say`${subject} is ${quote(first.value, trail)}, so it has no item ${item}.`, hint, span };
}

function explainKey(
  name: string,
  tried: readonly Match[],
  trail: string,
  subject: string,
  several?: string,
): Explanation {
  const value = tried[0]?.value;
  if (isList(value)) {
    const hint = /^\d+$/.test(name)
      ? `Write ${trail}[${name}] for an item.`
      : name === "length"
        ? `Write #${trail || "*"} for its length.`
        : `Write ${childPath(`${trail}[0]`, name)} for the first item, or ${childPath(`${trail}[*]`, name)} for all.`;
    return { message: `${subject} is a list, so it has no key "${name}".`, hint };
  }
  if (!several && !isObject(value))
    return { message: say`${subject} is ${quote(value, trail)}, so it has no key "${name}".` };
  const keys = keysOf(tried.slice(0, SAMPLE).map((match) => match.value));
  const message = several ? `None of the ${several} has the key "${name}".` : `${subject} has no key "${name}".`;
  return { message, hint: [didYouMean(name, keys), keysHint(keys)].filter(Boolean).join(" ") };
}

function explainFilter(
  filter: Filter,
  previous: Step | undefined,
  tried: readonly Match[],
  values: readonly Json[],
  subject: string,
): Explanation {
  const applies = tried.filter(({ value }) => isList(value) || narrows(previous, value));
  if (applies.length === 0)
    return {
      message: say`${capitalisedBody(subject)} is ${quote(tried[0]?.value, subject)}, and a filter needs a list.`,
    };
  const items = applies.flatMap(({ value }) => (narrows(previous, value) ? [value] : childrenOf(value)));
  const key = printQuery(filter.query, values);
  const at = `${subject}.${key}`;
  const { test } = filter;
  const operand = test && operandValue(test.operand, values);
  const style = operand !== undefined && needsQuotes(operand) ? "json" : "bare";
  const wanted = test
    ? say`${key} ${test.operator} ${quote(operand, at, isList(operand) || isObject(operand) ? "json" : style)}`
    : key;
  if (items.length === 0)
    return { message: say`${capitalisedBody(subject)} is an empty list, so no item has ${wanted}.` };

  const message =
    items.length === 1
      ? say`The one item of ${subject} does not have ${wanted}.`
      : say`None of the ${plural(items.length, "item")} of ${subject} has ${wanted}.`;
  const sample = items.slice(0, SAMPLE);
  const present = sample.flatMap((item) => matchesOf(evaluate(filter.query, item, { values })));
  if (present.length === 0) {
    const keys = keysOf(sample);
    return { message, hint: [didYouMean(key, keys), keysHint(keys)].join(" ").trim() };
  }
  const seen = new Map(
    present.map(({ value }) => [typeof value === "string" && value ? value : describe(value), value]),
  );
  const isWord = test?.operator === "=" && typeof operand === "string" && !/^[\d.-]+$/.test(operand);
  const near = isWord ? nearest(operand, seen.keys()) : undefined;
  const quotes = [...seen.values()].slice(0, VALUES_SHOWN).map((value) => quote(value, at, "bare"));
  const more = seen.size > VALUES_SHOWN ? say` and ${seen.size - VALUES_SHOWN} more` : "";
  return {
    message: say`${message} They have: ${joined(quotes, ", ")}${more}.`,
    hint: near && say`Did you mean "${quote(near, at, "bare")}"?`,
  };
}

function explainJsonPath(path: Path, miss: Miss, values: readonly Json[], whole: string): Explanation {
  const [first] = miss.tried;
  if (first && miss.key !== undefined) return explainKey(miss.key, [first], trailOf(first), trailOf(first));
  if (first?.parent)
    return { message: say`${trailOf(first)} is ${quote(first.value, trailOf(first))}, which has no length.` };
  const span = { start: 0, end: path.text.length };
  const keys = singularKeys(path.jsonPath?.(values) ?? "$") ?? [];
  const steps = keys.map(
    (key): Step => (typeof key === "number" ? { kind: "index", index: key, span } : { kind: "key", name: [key], span }),
  );
  const plain: Path = { text: path.text, source: "json", counted: false, steps };
  const found = evaluate(plain, first?.value ?? null);
  return found.kind === "none" ? explainMiss(plain, found.miss, [], whole) : { message: `${path.text} finds nothing.` };
}

function keysOf(values: readonly Json[]): string[] {
  return [...new Set(values.flatMap((value) => (isObject(value) ? Object.keys(value) : [])))];
}

function keysHint(keys: readonly string[]): string {
  return keys.length ? `The keys there: ${listed(keys)}.` : "There are no keys there.";
}

/** Whether the path missed only because it put a key on a list whose items do have that key. */
export function overlooksItems(path: Path, miss: Miss, values: readonly Json[] = []): boolean {
  const step = path.steps[miss.step];
  if (step?.kind !== "key") return false;
  const name = joinPieces(step.name, values);
  return miss.tried.some(({ value }) => isList(value) && value.some((item) => (own(item, name) ?? null) !== null));
}
