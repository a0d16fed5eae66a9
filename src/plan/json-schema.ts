import { compileSchema, type SchemaCheck } from "../lang/check/schema.js";
import type { Json } from "../lang/value.js";
import { identityOf } from "../source/output.js";
import { readTree, statOf } from "../source/read.js";
import { plainValue, stringOf, type Tree } from "../source/tree.js";
import type { Compiler } from "./compiler.js";
import type { Slot } from "./slot.js";

/** A schema that is written in place, or named as FILE or FILE#/POINTER. */
export function compileSchemaOrFile(tree: Tree, compiler: Compiler): Slot<SchemaCheck> {
  const readFile = (path: string): Json => {
    if (identityOf(path) !== identityOf(tree.file.path)) compiler.named.add(identityOf(path));
    return plainValue(readTree(path, compiler.encoding));
  };
  const compile = (document: Json, path: string, pointer = ""): SchemaCheck =>
    compileSchema(document, {
      path,
      pointer,
      read: (other, isOptional) => (isOptional && !statOf(other)?.isFile() ? undefined : readFile(other)),
      warn: (message, hint) => compiler.problems.warn(tree, message, hint),
    });
  if (stringOf(tree) === undefined)
    return compiler.map(compiler.value(tree), (schema) => compile(schema, tree.file.path));
  return compiler.map(compiler.filePath(tree), (written) => {
    // A file or a folder may have a # in its name.
    const ends = [written.length, ...Array.from(written.matchAll(/#/g), ({ index }) => index)];
    const end = ends.find((at) => statOf(written.slice(0, at))?.isFile()) ?? written.search(/#\/|$/);
    const path = written.slice(0, end);
    return compile(readFile(path), path, written.slice(end + 1));
  });
}
