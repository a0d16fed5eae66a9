import { join } from "node:path";
import type { JsonObject } from "../lang/value.js";
import { Planner } from "../plan/planner.js";
import { SourceFile } from "../source/place.js";
import { treeAt } from "../source/tree.js";

/** What `restest check` would say of an action file in this folder; undefined if it is sound. */
export function faultOf(document: JsonObject, folder: string): string | undefined {
  const planner = new Planner(undefined);
  const place = { file: new SourceFile(join(folder, "draft.json"), ""), start: 0, end: 0 };
  planner.problems.attempt(undefined, () => planner.workflow({ tree: treeAt(place, document), faults: [] }));
  return planner.problems.errors[0]?.message.toString();
}
