import colors from "picocolors";

export type Colors = ReturnType<typeof colors.createColors>;

export function colorsFor(enabled: boolean): Colors {
  return colors.createColors(enabled);
}

/** What a terminal would act on, or would reorder text for. Tabs and line feeds are not among them. */
export const UNPRINTABLE: RegExp = /[\0-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

/** Text from a server or a file, with whatever a terminal would act on spelt out, as JSON would spell it. */
export function printable(text: string): string {
  return text
    .replaceAll("\r\n", "\n")
    .replace(UNPRINTABLE, (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export function oneLine(text: string): string {
  return printable(text).replace(/[\n\t]+/g, " ");
}

/** The columns that a text takes: two for East Asian letters and emoji, none for a combining mark. */
export function widthOf(text: string): number {
  if (!/[\u0300-\u036f\u1100-\u115f\u2e80-\uffff]/.test(text)) return text.length;
  const wide = text.match(/[\u1100-\u115f\u2e80-\ud7a3\uf900-\ufaff\uff00-\uff60]/g)?.length ?? 0;
  return text.length + wide - (text.match(/[\u0300-\u036f\ufe00-\ufe0f]/g)?.length ?? 0);
}

export function fit(text: string, columns: number): string {
  if (widthOf(text) <= columns) return text;
  const letters = [...text].slice(0, Math.max(0, columns - 1));
  while (letters.length > 0 && widthOf(letters.join("")) >= columns) letters.pop();
  return `${letters.join("")}…`;
}

export function cut(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most)}…` : text;
}

export function indented(text: string, indent: string): string {
  return text.replace(/^(?=.)/gm, indent);
}

export function formatDuration(ms: number): string {
  if (ms < 999.5) return `${Math.round(ms)} ms`;
  return ms < 60_000
    ? `${(ms / 1000).toFixed(1)} s`
    : `${Math.floor(ms / 60_000)} min ${Math.floor((ms % 60_000) / 1000)} s`;
}
