// `body_template`: a file whose placeholders are filled. Its faults point into that file.
import { mediaTypeOf } from "../http/multipart.js";
import { LangError } from "../lang/error.js";
import { fillText } from "../lang/template/fill.js";
import { parseTemplate } from "../lang/template/parse.js";
import { fillXml } from "../lang/template/xml.js";
import type { Json } from "../lang/value.js";
import { dataKindOf } from "../source/data-file.js";
import { decodeFile, isEncoding } from "../source/encoding.js";
import type { SourceFile } from "../source/place.js";
import { problem } from "../source/problem.js";
import { readBytes, readSource, readTree } from "../source/read.js";
import type { Tree } from "../source/tree.js";
import { Compiler } from "./compiler.js";
import type { Slot } from "./slot.js";
import type { FilledTemplate } from "./steps.js";

type CompileBody = (tree: Tree, compiler: Compiler) => Slot<Json>;

export function compileBodyTemplate(tree: Tree, compiler: Compiler, compileBody: CompileBody): Slot<FilledTemplate> {
  const path = compiler.filePath(tree);
  const template = compiler.map(path, (file) => {
    if (path.known) return compileFile(file, compiler, compileBody);
    // A name that depends on a variable can only be read, and checked, when its step runs.
    const late = new Compiler(compiler.encoding, compiler.named);
    const compiled = compileFile(file, late, compileBody);
    late.problems.throwIfAny();
    return compiled;
  });
  return compiler.later(tree, (bindings) => template.fill(bindings).fill(bindings));
}

function compileFile(path: string, compiler: Compiler, compileBody: CompileBody): Pick<Slot<FilledTemplate>, "fill"> {
  const kind = dataKindOf(path);
  if (kind === "json" || kind === "yaml")
    return compiler.map(compileBody(readTree(path, compiler.encoding), compiler), (json) => ({ json }));
  const named = mediaTypeOf(path.replace(/\.(?:gz|bz2)$/i, ""));
  const isXml = named.endsWith("xml");
  const file = isXml ? readXml(path, compiler.encoding) : readSource(path, compiler.encoding);
  if (isXml && file.text.trim() === "") throw problem(undefined, `${path} is empty.`);
  const charset = (isXml && declaredEncoding(file.text)) || "utf-8";
  const type = `${isXml || named.startsWith("text/") ? named : "text/plain"}; charset=${charset}`;
  const parts = inFile(file, () => parseTemplate(file.text));
  compiler.lookalikes.noteFile(file);
  const fill = isXml ? fillXml : fillText;
  return { fill: (bindings) => ({ text: inFile(file, () => fill(parts, bindings)), type }) };
}

function declaredEncoding(xml: string): string | undefined {
  return /^<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)["']/.exec(xml)?.[1]?.toLowerCase();
}

/** XML that is not Unicode names its own encoding. */
function readXml(path: string, encoding: string | undefined): SourceFile {
  const bytes = readBytes(path);
  const declared = declaredEncoding(bytes.toString("latin1", 0, 200));
  return decodeFile(path, bytes, isEncoding(declared) && !declared.startsWith("utf") ? declared : encoding);
}

/** The template is the file's whole text, so a fault's span is its place. */
function inFile<T>(file: SourceFile, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof LangError)) throw error;
    throw problem({ file, start: error.span?.start ?? 0, end: error.span?.end ?? 1 }, error.message, error.hint);
  }
}
