import { dirname, isAbsolute, relative, resolve } from "node:path";
import { Keys, type KeyTable } from "../plan/keys.js";
import type { SourceFile } from "../source/place.js";
import type { Problems } from "../source/problem.js";
import { stringOf, type Tree } from "../source/tree.js";
import type { Draft, DraftObject } from "./draft.js";

/** Where `convert` puts a document. */
export interface Destination {
  readonly folder: string;
  /** Where another workflow will be. */
  pathOf(workflow: string): string;
}

/** What the translation of one file needs. */
export class Translation {
  /** With a destination the document leaves this process, and so gets no secret's value. */
  constructor(
    readonly file: SourceFile,
    readonly problems: Problems,
    readonly encoding: string | undefined,
    readonly destination?: Destination,
  ) {}

  keys<Name extends string>(tree: Tree, table: KeyTable<Name>, what: string): Keys<Name> {
    return new Keys(tree, table, what, this.problems, { nullIsAbsent: true });
  }

  /** A path from the working folder, as the document must write it. */
  path(target: string, keepsAbsolute = false): string {
    if (keepsAbsolute && isAbsolute(target)) return target;
    return relative(this.destination?.folder ?? dirname(this.file.path), resolve(target));
  }

  workflowPath(target: string): string {
    return this.path(this.destination?.pathOf(target) ?? target);
  }

  /** What the other tools send, and check, when a file says nothing: no body, no token, any status. */
  requestDefaults(method: Tree | undefined, body: Draft | undefined): DraftObject {
    const name = (stringOf(method) ?? "GET").toUpperCase();
    return {
      body,
      send_body: (body !== undefined && !/^(?:POST|PUT|PATCH|DELETE|OPTIONS)$/.test(name)) || undefined,
      content: body === undefined && !/^(?:GET|HEAD|DELETE)$/.test(name) ? "none" : undefined,
      auth: false,
    };
  }
}
