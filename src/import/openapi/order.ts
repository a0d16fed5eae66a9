// Create, then read and change, then delete: the newest first.
import type { Operation } from "../../openapi/operations.js";
import { outlineOf } from "./chain.js";

/** `needs` has, for each operation in the document's order, those whose answers it uses. */
export function inOrder(needs: ReadonlyMap<Operation, readonly Operation[]>): Operation[] {
  const operations = [...needs.keys()];
  const needed = new Set([...needs.values()].flat());
  const outlinesOf = (method: string): Set<string> =>
    new Set(operations.filter((one) => one.method === method).map(({ path }) => outlineOf(path)));
  const read = outlinesOf("GET");
  const creates = (one: Operation): boolean =>
    one.method === "POST"
      ? needed.has(one) || one.responses.has("201") || (read.has(outlineOf(one.path)) && !one.path.endsWith("}"))
      : one.method === "PUT" && one.responses.has("201");
  const creators = operations.filter(creates).map((one) => ({ one, outline: `${outlineOf(one.path)}/` }));
  /** Those at its own path and above it, whether or not they give an id. */
  const parentsOf = ({ path }: Operation): Operation[] => {
    const own = `${outlineOf(path)}/`;
    const isAbove = (outline: string, { method }: Operation): boolean =>
      own === outline || own.startsWith(method === "PUT" ? outline : `${outline}{}`);
    return creators.filter(({ one, outline }) => isAbove(outline, one)).map(({ one }) => one);
  };
  const before = (one: Operation): Operation[] => [...(needs.get(one) ?? []), ...parentsOf(one)];

  const [met, placed] = [new Set<Operation>(), new Map<Operation, number>()];
  const place = (one: Operation): void => {
    if (met.has(one)) return;
    met.add(one);
    for (const earlier of before(one)) place(earlier);
    placed.set(one, placed.size);
  };
  for (const { one } of creators) place(one);
  for (const one of operations) if (one.method !== "DELETE") place(one);
  const deletes = operations
    .filter(({ method }) => method === "DELETE")
    .map((one) => ({ one, age: Math.max(-1, ...before(one).map((other) => placed.get(other) ?? -1)) }))
    .sort((a, b) => b.age - a.age || b.one.template.length - a.one.template.length);
  return [...placed.keys(), ...deletes.map(({ one }) => one)];
}
