import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { statOf } from "../source/read.js";
import { concat, startOf, type Text } from "./text.js";

/** The file that a source names, sought beside it and then in the working folder. */
export function findFile(path: string, source: string): string | undefined {
  const candidates = [path, path.replaceAll("\\", "/")].flatMap((one) =>
    isAbsolute(one) ? [one] : [join(dirname(source), one), one],
  );
  return candidates.find((one) => statOf(one)?.isFile());
}

/** That file's path for a workflow in `folder`; undefined if it is missing. One with a variable is taken on trust. */
export function pathFrom(folder: string, path: Text, source: string): Text | undefined {
  const from = (target: string): string => relative(folder, resolve(target)).replaceAll(sep, "/");
  if (typeof path !== "string") {
    const lead = startOf(path) === "" || isAbsolute(startOf(path)) ? "" : from(dirname(source));
    return concat([lead && `${lead}/`, path]);
  }
  const found = findFile(path, source);
  return found && (isAbsolute(path) ? found : from(found));
}
