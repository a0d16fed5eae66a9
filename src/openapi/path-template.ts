// The paths of a document, such as /orders/{id} or /report.{format}, and the paths that they stand for.

/** `literals` has one more item than `names`: the text before, between and after the templates. */
interface Segment {
  readonly literals: readonly string[];
  readonly names: readonly string[];
}

export type PathTemplate = readonly Segment[];

/** How much of a segment is fixed. One with no template outranks every other. */
const LITERAL = Number.MAX_SAFE_INTEGER;

export function decoded(text: string): string {
  try {
    return text.includes("%") ? decodeURIComponent(text) : text;
  } catch {
    return text;
  }
}

/** Split first, so that an encoded slash stays in its segment. */
export function segmentsOf(path: string): string[] {
  return path.replace(/^\//, "").split("/").map(decoded);
}

/** The segments of a server's path, or the base URL's. */
export function prefixOf(path: string): string[] {
  return segmentsOf(path).filter(Boolean);
}

export function parseTemplate(path: string): PathTemplate {
  return path
    .replace(/^\//, "")
    .split("/")
    .map((segment) => {
      const pieces = segment.split(/\{([^{}]*)\}/);
      return {
        literals: pieces.filter((_, index) => index % 2 === 0).map(decoded),
        names: pieces.filter((_, index) => index % 2 === 1),
      };
    });
}

/** The text of each template, if the segments are those of this path. None may be empty. */
export function matchTemplate(template: PathTemplate, segments: readonly string[]): Map<string, string> | undefined {
  if (template.length !== segments.length) return undefined;
  const values = new Map<string, string>();
  return template.every((segment, index) => fits(segment, segments[index] ?? "", values)) ? values : undefined;
}

/** From the right, so that {name}.{ending} gives every dot but the last to the name. It never backtracks. */
function fits({ literals, names }: Segment, text: string, values: Map<string, string>): boolean {
  const [first = "", last = ""] = [literals[0], literals.at(-1)];
  if (names.length === 0) return text === first;
  if (!text.startsWith(first) || !text.endsWith(last)) return false;
  let end = text.length - last.length;
  for (let index = names.length - 1; index >= 0; index--) {
    const before = literals[index] ?? "";
    const at = index === 0 ? 0 : text.lastIndexOf(before, end - before.length - 1);
    const start = at + before.length;
    if (at < 0 || start >= end) return false;
    values.set(names[index] ?? "", text.slice(start, end));
    end = at;
  }
  return true;
}

/** A number for each segment of the whole path, the `taken` that were taken off included. */
export function rankOf(template: PathTemplate, taken: number): number[] {
  const own = template.map(({ literals, names }) => (names.length === 0 ? LITERAL : literals.join("").length));
  return [...Array<number>(taken).fill(LITERAL), ...own];
}

/** The first segment that differs decides. */
export function outranks(rank: readonly number[], other: readonly number[]): boolean {
  const index = rank.findIndex((value, at) => value !== other[at]);
  return (rank[index] ?? 0) > (other[index] ?? 0);
}
