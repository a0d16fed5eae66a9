// The usual ways in which a script asks for the time, or for a random number.
import type { AnyNode, CallExpression } from "acorn";
import type { Value } from "../draft.js";
import { concat, typed, variable } from "../text.js";
import { wordOf } from "./syntax.js";

interface Drawn {
  readonly name: string;
  readonly value: Value;
  readonly type: "number" | "string";
  readonly isComputed?: boolean;
}

export const ISO_FORMAT = "%Y-%m-%dT%H:%M:%S%.3fZ";

/** A computed value: the time in UTC. */
export function now(format: string): Value {
  return { $date: { from: concat([variable("NOW_UTC"), "Z"]), format } };
}

export function drawnBy(
  { callee, arguments: [first, second] }: CallExpression,
  nameOf: (node: AnyNode) => string | undefined,
): Drawn | undefined {
  const made = callee.type === "MemberExpression" && callee.object.type === "NewExpression" ? callee.object : undefined;
  const ofNow =
    made?.arguments.length === 0 &&
    nameOf(made.callee) === "Date" &&
    callee.type === "MemberExpression" &&
    wordOf(callee);
  if (!first && (ofNow === "getTime" || nameOf(callee) === "Date.now"))
    return { name: "script_time", value: typed("TIMESTAMP"), type: "number" };
  if (!first && ofNow === "toISOString")
    return { name: "script_time", value: now(ISO_FORMAT), type: "string", isComputed: true };
  if (nameOf(callee) !== "Math.floor" || second || first?.type !== "BinaryExpression" || first.operator !== "*")
    return undefined;
  const { left, right } = first;
  const count = right.type === "Literal" && typeof right.value === "number" ? right.value : 0;
  const isRandom = left.type === "CallExpression" && !left.arguments[0] && nameOf(left.callee) === "Math.random";
  if (!isRandom || !Number.isSafeInteger(count) || count < 1) return undefined;
  const value = { $generate: { type: "int", min: 0, max: count - 1 } };
  return { name: "script_random", value, type: "number", isComputed: true };
}
