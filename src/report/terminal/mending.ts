import { plural } from "../../lang/wording.js";
import type { MendedStep, Verdict } from "../results.js";
import { type Colors, cut, oneLine } from "./text.js";

export function drawMending({ mending }: Verdict, paint: Colors): string[] {
  if (!mending) return [];
  const { mended, left, withheld } = mending;
  if (withheld) return [paint.yellow(`Nothing was mended: ${withheld}.`)];
  if (mended.length + left.length === 0) return ["Nothing to mend: no shape is missing that could be written."];
  const name = ({ title, path, line }: Omit<MendedStep, "places">): string =>
    `  ${oneLine(cut(title, 100))}  ${paint.dim(oneLine(`${path}:${line}`))}`;
  const files = new Set(mended.map(({ path }) => path)).size;
  return [
    ...(files > 0 ? [paint.bold(`Mended ${plural(mended.length, "step")} in ${plural(files, "file")}:`)] : []),
    ...mended.map((step) => `${name(step)}${paint.dim(`, ${plural(step.places, "place")}`)}`),
    ...(files > 0 ? [paint.dim("  The score above is from before. Review the changes, then run --audit again.")] : []),
    ...(left.length > 0 ? [paint.yellow(`Left ${plural(left.length, "step")} unmended:`)] : []),
    ...left.map((step) => `${name(step)}: ${step.reason}`),
  ];
}
