import type { Mismatch } from "../lang/check/mismatch.js";
import type { Json } from "../lang/value.js";
import type { Place, SourceFile } from "../source/place.js";
import type { Tree } from "../source/tree.js";

export type Version = "2.0" | "3.0" | "3.1";
export type Side = "request" | "response";

export interface Violation extends Mismatch {
  /** The keyword that the value breaks. */
  readonly rule: Place;
}

/** `at` names the value, if it is not a whole body. Of a copy only the verdict is told. Throws a ProblemError past a limit. */
export type Checker = (value: Json, at?: string, isCopy?: boolean) => Violation[];

export interface ApiDocument {
  readonly root: Tree;
  readonly version: Version;
  readonly url?: URL | undefined;
  /** The local files that were read. */
  readonly files: readonly string[];
  /** Follows `$ref`, across files. Throws a ProblemError with the place. */
  resolve(tree: Tree): Tree;
  /** The schema, and all that must hold with it by `$ref` and `allOf`. Throws a ProblemError with the place. */
  lineageOf(schema: Tree): ReadonlySet<Tree>;
  /** The schema that each value of a discriminator's property picks. */
  discriminatorOf(schema: Tree): { readonly property: string; readonly picks: ReadonlyMap<string, Tree> } | undefined;
  hasFlag(schema: Tree, flag: "readOnly" | "writeOnly"): boolean;
  /** Compiled on first use. Throws a ProblemError with the place. */
  checkerFor(schema: Tree, side: Side): Checker;
  /** The values that any branch of the schema calls `writeOnly`. A fault of the schema is passed over. */
  writeOnlyIn(body: Json, schema: Tree): Json[];
  /** Throws a ProblemError if the key that is written there repeats an earlier one. */
  refuseRepeated(key: Place): void;
}

export interface Reading {
  readonly encoding?: string | undefined;
  /** The first file, if it has been read already. */
  readonly root?: SourceFile;
  fetch(url: URL): Promise<Buffer>;
}
