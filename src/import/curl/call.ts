import { normalize } from "node:path";
import type { Place } from "../../source/place.js";
import type { Note, Step, Todo, Variable } from "../draft.js";
import { findFile } from "../files.js";
import { sketchOf, type Text, variable } from "../text.js";
import { Variables } from "./variables.js";

/** What the commands of one script have in common. */
export class Script {
  readonly steps: Step[] = [];
  readonly variables = new Variables(this.steps);
  readonly files: Variable[] = [];
  readonly notes: Note[] = [];
  /** The files that `--cookie-jar` has written. */
  readonly jars = new Set<string>();
  /** The files that responses have been written to. */
  readonly outputs = new Set<string>();
}

/** A pipe, a here-document or a redirection. */
export type StandardInput = { readonly text: Text } | { readonly path: Text };

/** One call of curl. */
export class Call {
  constructor(
    readonly script: Script,
    readonly place: Place,
    readonly input: StandardInput | undefined,
  ) {}

  /** It stands before the request. */
  todo(reason: string, text: string): undefined {
    const todo: Todo = { kind: "todo", reason, text, place: this.place };
    this.script.steps.push(todo);
    return undefined;
  }

  /** What `@name` reads, where `-` is standard input. */
  source(name: Text, written: string): StandardInput | undefined {
    const source = name !== "-" && name !== "/dev/stdin" ? { path: name } : this.input;
    if (source && "path" in source && this.script.outputs.has(normalize(sketchOf(source.path))))
      return this.todo("An earlier command writes a response to this file", written);
    return source ?? this.todo("curl reads this from standard input", written);
  }

  /** The same as text. A file is read by the workflow, so that nothing in it is copied. */
  contents(name: Text, written: string): Text {
    const source = this.source(name, written);
    if (!source || "text" in source) return source?.text ?? "";
    const { path } = source;
    if (typeof path === "string" && !findFile(path, this.place.file.path))
      return this.todo("The file to send is missing", path) ?? "";
    const { files } = this.script;
    let known = files.find(({ value }) => value === path);
    if (!known) {
      const words = sketchOf(path).replace(/.*\//, "").replace(/\W+/g, "_");
      const isTaken = files.some((other) => other.name === `${words}_file`);
      known = { name: `${words}_file${isTaken ? files.length : ""}`, value: path, isFile: true };
      files.push(known);
    }
    return variable(known.name);
  }
}
