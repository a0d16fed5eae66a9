// Readers that validate a tree and give a typed value. Each fault names its place.
import { ExactNumber } from "../../lang/number.js";
import { problem } from "../../source/problem.js";
import { child, entriesOf, type Tree } from "../../source/tree.js";

/** `name` is the path to the value, for messages. */
export type Shape<T> = (tree: Tree, name: string) => T;

export const REPORT_HINT = "Give merge the files that --json wrote, unchanged.";

function refuse(tree: Tree, name: string, wanted: string): never {
  throw problem(tree, `In a report, ${name} must be ${wanted}.`, REPORT_HINT);
}

function scalar<T>(wanted: string, holds: (value: unknown) => value is T): Shape<T> {
  return (tree, name) => {
    const written = tree.kind === "scalar" ? tree.value : undefined;
    const value = written instanceof ExactNumber ? Number(String(written)) : written;
    return holds(value) ? value : refuse(tree, name, wanted);
  };
}

export const text: Shape<string> = scalar("text", (value) => typeof value === "string");
export const flag: Shape<boolean> = scalar("true or false", (value) => typeof value === "boolean");

/** Far past any real count or time, and low enough that sums stay exact and dates valid. */
const LARGEST = 1e14;
const isAmount = (value: unknown): value is number => typeof value === "number" && value >= 0 && value <= LARGEST;

export const amount: Shape<number> = scalar("a number from 0 to 10^14", isAmount);
export const count: Shape<number> = scalar(
  "a whole number from 0 to 10^14",
  (value): value is number => isAmount(value) && Number.isInteger(value),
);
export const integer: Shape<number> = scalar("a whole number", (value): value is number => Number.isSafeInteger(value));

export function oneOf<const T extends string | number>(...choices: readonly T[]): Shape<T> {
  return scalar(`one of ${choices.join(", ")}`, (value): value is T => choices.some((choice) => choice === value));
}

export function listOf<T>(item: Shape<T>): Shape<T[]> {
  return (tree, name) =>
    tree.kind === "list"
      ? tree.items.map((one, index) => item(one, `${name}[${index}]`))
      : refuse(tree, name, "a list");
}

export function mapOf<T>(item: Shape<T>): Shape<Record<string, T>> {
  return (tree, name) =>
    tree.kind === "map"
      ? Object.fromEntries(entriesOf(tree).map(([key, { value }]) => [key, item(value, `each of ${name}`)]))
      : refuse(tree, name, "an object");
}

export interface Fields {
  need<T>(key: string, shape: Shape<T>): T;
  may<T>(key: string, shape: Shape<T>): T | undefined;
}

/** A key that `build` does not ask for is left behind. */
export function object<T>(build: (fields: Fields) => T): Shape<T> {
  return (tree, name) => {
    if (tree.kind !== "map") refuse(tree, name, "an object");
    const nameOf = (key: string): string => (name ? `${name}.${key}` : key);
    const opening = { ...tree, end: tree.start + 1 };
    return build({
      need: (key, shape) => shape(child(tree, key) ?? refuse(opening, nameOf(key), "there"), nameOf(key)),
      may(key, shape) {
        const value = child(tree, key);
        return value && shape(value, nameOf(key));
      },
    });
  };
}
