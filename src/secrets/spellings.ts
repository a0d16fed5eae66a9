// A secret has countless escaped spellings. So the escapes of a text are undone, and then there is only one to seek.
import { bytesOfText } from "../lang/bytes.js";
import type { Span } from "../lang/error.js";

/** A text in another spelling, and the way from a place in it back to the original. */
export interface View {
  readonly text: string;
  origin(offset: number): number;
}

const PERCENT = String.raw`%[0-7][\da-f]|%[cd][\da-f]%[89ab][\da-f]|%e[\da-f](?:%[89ab][\da-f]){2}|%f[0-4](?:%[89ab][\da-f]){3}`;
const PERCENT_ESCAPE = new RegExp(PERCENT, "gi");
const ANY_ESCAPE = new RegExp(
  String.raw`${PERCENT}|%[89a-f][\da-f]|\\+(?:u[\da-f]{4}|[^])?|&(?:#\d{1,7}|#x[\da-f]{1,6}|amp|quot|apos|lt|gt);|\+|\0+`,
  "gi",
);
const MEANINGS = new Map([
  ...Object.entries({ n: "\n", r: "\r", t: "\t", b: "\b", f: "\f" }),
  ...Object.entries({ "&amp;": "&", "&quot;": '"', "&apos;": "'", "&lt;": "<", "&gt;": ">" }),
]);
/** JSON in a query in a query in JSON is about as deep as real traffic goes. */
const MOST_LAYERS = 5;

function meaningOf(written: string): string {
  if (written === "+") return " ";
  // UTF-16, among bytes.
  if (written.startsWith("\0")) return "";
  if (written.startsWith("%")) return Buffer.from(written.replaceAll("%", ""), "hex").toString();
  const rest = written.replace(/^\\+/, "");
  const code = /^(?:u|&#x)./.test(rest)
    ? Number.parseInt(rest.replace(/^\D*?[ux]/, ""), 16)
    : Number.parseInt(rest.slice(2), 10);
  return code <= 0x10ffff ? String.fromCodePoint(code) : (MEANINGS.get(rest) ?? rest);
}

/** Lower case, with every character still in its place. A byte that is not text is U+FFFD, as reports show it. */
export function folded(written: string): string {
  const text = written.toWellFormed();
  return /[İΣς]/.test(text) ? text.replaceAll("İ", "i").toLowerCase().replaceAll("ς", "σ") : text.toLowerCase();
}

/** Undoes one layer of escapes; undefined if there is none. */
function undo(view: View, escapes: RegExp): View | undefined {
  // Where each escape ends, and by how much the text has shrunk up to there.
  const [ends, shrunk]: [number[], number[]] = [[0], [0]];
  const text = view.text.replace(escapes, (written: string, index: number) => {
    const meaning = meaningOf(written);
    const total = (shrunk.at(-1) ?? 0) + written.length - meaning.length;
    ends.push(index + written.length - total);
    shrunk.push(total);
    return meaning;
  });
  const origin = (offset: number): number => {
    let [low, high] = [0, ends.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((ends[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return view.origin(offset + (shrunk[low] ?? 0));
  };
  return ends.length > 1 ? { text, origin } : undefined;
}

const asItIs = (text: string): View => ({ text, origin: (offset) => offset });

/** The text in lower case; and if it has URL, form, JSON or HTML escapes, also without them. */
export function viewsOf(text: string): View[] {
  const plain = asItIs(folded(text));
  let view = plain;
  for (let layer = 0; layer < MOST_LAYERS; layer++) {
    const next = undo(view, ANY_ESCAPE);
    if (!next) break;
    view = { text: folded(next.text), origin: next.origin };
  }
  return view === plain ? [plain] : [plain, view];
}

export function withoutPercentEscapes(text: string): View | undefined {
  return undo(asItIs(text), PERCENT_ESCAPE);
}

export function inOriginal({ origin }: View, { start, end }: Span): Span {
  return { start: origin(start), end: origin(end) };
}

/** The text in hex, and in base64: alone, and at each of the three offsets that it can have inside a longer text. */
export function encodedForms(text: string): string[] {
  const bytes = bytesOfText(text);
  const inside = [0, 1, 2].map((offset) => {
    const encoded = Buffer.concat([Buffer.alloc(offset), bytes]).toString("base64");
    return encoded.slice(Math.ceil((offset * 4) / 3), Math.floor(((offset + bytes.length) * 4) / 3));
  });
  const whole = bytes.toString("base64");
  const forms = [whole, ...[whole.replace(/=+$/, ""), ...inside].filter((form) => form.length >= 6)];
  const forUrls = forms.map((form) => form.replaceAll("+", "-").replaceAll("/", "_"));
  return [...forms, ...forUrls, ...(bytes.length >= 4 ? [bytes.toString("hex")] : [])];
}
