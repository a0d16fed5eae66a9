import { isAbsolute, normalize, relative, sep } from "node:path";
import type { SaveBody } from "../../plan/steps.js";
import { checkWritable, identityOf, targetOf, writeOutput, writing } from "../../source/output.js";
import { at, problem } from "../../source/problem.js";
import type { Context } from "../context.js";

/**
 * Gives what writes the body. The path is checked now, before the request has any effect, unless it needs one of
 * the names that the step captures.
 */
export function bodySaver(save: SaveBody, captured: readonly string[], context: Context): (bytes: Buffer) => void {
  const { place } = save.path;
  const fill = (): string => normalize(save.path.fill(context.variables));
  const check = (path: string): void => {
    if (!save.path.known) refuseEscape(path, save.folder);
    checkWritable(path);
    context.run.overwrites.refuse(path);
  };
  const mustWait = save.uses.some(({ name, root }) => captured.includes(name) || captured.includes(root));
  const early = mustWait ? undefined : fill();
  if (early !== undefined) at(place, () => check(early));
  return (bytes) =>
    at(place, () => {
      const path = early ?? fill();
      check(path);
      writeOutput(path, bytes);
      context.run.overwrites.allow(path);
    });
}

/** `written` is the folder that the workflow spells out before its first placeholder, which may be anywhere. */
function refuseEscape(path: string, written: string): void {
  const target = writing(path, () => targetOf(path));
  const isIn = (folder: string): boolean => {
    const way = typeof target === "string" ? relative(identityOf(folder), target) : "..";
    return !isAbsolute(way) && way.split(sep)[0] !== "..";
  };
  if (isIn(".") || isIn(normalize(written))) return;
  throw problem(
    undefined,
    `A placeholder would lead "save_body" to ${path}, which is outside the working folder.`,
    'Its value may not lead out by "..", an absolute path or a symbolic link. To save elsewhere, write that folder into the path.',
  );
}
