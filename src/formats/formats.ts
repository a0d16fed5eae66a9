// The one table of formats. Every run loads it, and a translator only when it meets one of its files.
import { basename } from "node:path";
import type { SourceFile } from "../source/place.js";
import { endingOf, parseSource } from "../source/read.js";
import { child, itemsOf, type Tree } from "../source/tree.js";
import { CAPTI_CONFIGS } from "./capti/config-names.js";
import type { TranslatorClass } from "./translator.js";

/** A tool's name, and where its files check a status and a body. */
interface Tool {
  readonly name: string;
  readonly status: string;
  readonly body: string;
}

const JIKKEN: Tool = { name: "Jikken", status: "response.status", body: "response.body or response.bodySchema" };
const CAPTI: Tool = { name: "Capti", status: "expect.status", body: "expect.body" };
const QAPIR: Tool = { name: "Qapir", status: "expected_http_status", body: "execute, with SELECT and EXPECT" };

export interface Format {
  readonly tool: Tool;
  /** A file with this ending has this format, whatever it holds. */
  readonly ending?: string;
  /** Its tool's ignore files may leave out files with that ending. */
  readonly hasIgnoreFiles?: boolean;
  /** Asked of a file that has no key of a native one. */
  recognises(tree: Tree): boolean;
  load(): Promise<TranslatorClass>;
}

const has = (tree: Tree, key: string): boolean => child(tree, key) !== undefined;

const loadCapti = async (): Promise<TranslatorClass> => (await import("./capti/translator.js")).CaptiTranslator;

/** The first to recognise a file has it. */
const FORMATS: readonly Format[] = [
  { tool: CAPTI, recognises: ({ file }) => CAPTI_CONFIGS.includes(basename(file.path)), load: loadCapti },
  {
    tool: QAPIR,
    recognises: (tree) =>
      has(tree, "test_steps") ||
      (/(?:^|[\\/])\.qapir[\\/]tests[\\/]/.test(tree.file.path) && /^ya?ml$/.test(endingOf(tree.file.path))),
    load: async () => (await import("./qapir/translator.js")).QapirTranslator,
  },
  {
    tool: QAPIR,
    recognises: (tree) => has(tree, "test_files"),
    load: async () => (await import("./qapir/translator.js")).QapirSuiteTranslator,
  },
  {
    tool: CAPTI,
    recognises(tree) {
      const isTest = (test: Tree): boolean => has(test, "test") && (has(test, "request") || has(test, "expect"));
      const entries = tree.kind === "map" ? [...tree.entries.values()] : [];
      return (
        (has(tree, "suite") && has(tree, "tests")) ||
        entries.some(({ value }) => value.kind === "list" && value.items.some(isTest))
      );
    },
    load: loadCapti,
  },
  {
    tool: JIKKEN,
    ending: "jkt",
    hasIgnoreFiles: true,
    recognises: (tree) =>
      [tree, child(tree, "setup"), ...itemsOf(child(tree, "stages"))].some(
        (holder) => child(child(holder, "request"), "url") !== undefined,
      ),
    load: async () => (await import("./jikken/translator.js")).JikkenTranslator,
  },
];

function formatByEnding(path: string): Format | undefined {
  const ending = endingOf(path);
  return FORMATS.find((format) => format.ending === ending);
}

/** Undefined for a native file, or data. */
export function formatOf(tree: Tree): Format | undefined {
  const isNative = has(tree, "actions") || has(tree, "action") || has(tree, "url") || has(tree, "workflows");
  return formatByEnding(tree.file.path) ?? (isNative ? undefined : FORMATS.find((format) => format.recognises(tree)));
}

/** Of a file that has been run, and so can be parsed. */
export function formatOfSource(file: SourceFile): Format | undefined {
  return formatByEnding(file.path) ?? formatOf(parseSource(file).tree);
}

/** The formats whose ignore files could apply to some of these files. */
export function formatsThatIgnore(paths: readonly string[]): Format[] {
  return FORMATS.filter((format) => format.hasIgnoreFiles && paths.some((path) => endingOf(path) === format.ending));
}
