import type { SourceFile } from "../source/place.js";
import { ProblemError } from "../source/problem.js";
import { parseEither } from "../source/read.js";
import { type Parsed, plainValue } from "../source/tree.js";
import type { Draft } from "./draft.js";

export const STANDARD_INPUT = "standard input";

/** A file that may be a source, decoded. Its line ends are as they were. */
export class Input {
  private plain: { readonly value: unknown } | undefined;
  private tree: Parsed | undefined;

  /** `encoding` is what `--encoding` names, for the files that this one refers to. */
  constructor(
    readonly file: SourceFile,
    readonly encoding: string | undefined,
  ) {}

  /** JSON or YAML with the place of each part. It throws if the file is neither. */
  parsed(): Parsed {
    this.tree ??= parseEither(this.file);
    return this.tree;
  }

  /** A JSON object without places, which is many times quicker to read; undefined for any other file. */
  json(): unknown {
    this.plain ??= { value: /^\s*(?:\{|\/[/*])/.test(this.file.text) ? this.readJson() : undefined };
    return this.plain.value;
  }

  /** What `json()` has under these keys. */
  at(...keys: readonly string[]): unknown {
    return keys.reduce<unknown>(
      (value, key) =>
        typeof value === "object" && value !== null ? Object.getOwnPropertyDescriptor(value, key)?.value : undefined,
      this.json(),
    );
  }

  private readJson(): unknown {
    try {
      return JSON.parse(this.file.text);
    } catch {
      // It may have comments, or a trailing comma.
    }
    try {
      return plainValue(this.parsed().tree);
    } catch (error) {
      if (error instanceof ProblemError) return undefined;
      throw error;
    }
  }
}

/** For a broken source it throws a ProblemError. That is shown with its file and line, and without the line's text. */
export type Reader = (input: Input) => Draft | Promise<Draft>;
