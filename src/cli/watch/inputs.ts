import { subscribe, unsubscribe } from "node:diagnostics_channel";
import type { Settings } from "../../options/option.js";
import { outputFiles } from "../../prepare/outputs.js";
import { ACCESS_CHANNEL } from "../../source/access.js";
import { listFolder } from "../../source/folder.js";
import { identityOf } from "../../source/output.js";
import { Problems } from "../../source/problem.js";
import { statOf } from "../../source/read.js";

/** Differs once the file at a path is written, replaced, made readable or removed. */
function stampOf(path: string): string {
  const found = statOf(path);
  if (!found) return "missing";
  return found.isFile() ? [found.ino, found.size, found.mtimeMs, found.ctimeMs].join() : "no file";
}

const filesIn = (folder: string): string[] => new Problems().attempt(undefined, () => listFolder(folder)) ?? [];

/** The files that one run depended on, as they were when it read them. Paths are compared, never open files. */
export class Inputs {
  private readonly stamps = new Map<string, string>();
  private readonly missing = new Set<string>();
  private readonly folders = new Map<string, Set<string>>();
  private readonly written = new Set<string>();
  /** By identity. */
  private outputs = new Set<string>();

  async record(run: () => Promise<Settings>): Promise<void> {
    const hear = (message: unknown): void => {
      const { access, path } = Object(message);
      if (access === "write") this.written.add(path);
      else if (access === "miss") this.missing.add(path);
      else if (access === "read" && !this.stamps.has(path)) this.stamps.set(path, stampOf(path));
      else if (access === "list" && !this.folders.has(path)) this.folders.set(path, new Set(filesIn(path)));
    };
    subscribe(ACCESS_CHANNEL, hear);
    this.discountOutputs(await run().finally(() => unsubscribe(ACCESS_CHANNEL, hear)));
  }

  /** A file that the run both read and wrote counts from how the run left it. A report never counts. */
  private discountOutputs(settings: Settings): void {
    const loaded = new Set([...(settings.envLoad ?? []), ...(settings.envFiles ?? [])].map(identityOf));
    const named = outputFiles(settings).map(({ path }) => identityOf(path));
    const written = new Set([...this.written].map(identityOf));
    this.outputs = new Set([...named, ...written]);
    for (const path of new Set([...this.stamps.keys(), ...this.missing])) {
      const identity = identityOf(path);
      if (!this.outputs.has(identity)) continue;
      const isInput = loaded.has(identity) || (this.stamps.has(path) && !named.includes(identity));
      this.missing.delete(path);
      if (!isInput) this.stamps.delete(path);
      else if (written.has(identity) || !this.stamps.has(path)) this.stamps.set(path, stampOf(path));
    }
  }

  /** The files that have changed or appeared since, each with its present stamp. */
  changes(): Map<string, string> {
    const changed = [...this.stamps].flatMap(([path, stamp]) => (stampOf(path) === stamp ? [] : path));
    const appeared = [...this.missing].filter((path) => !this.stamps.has(path) && statOf(path)?.isFile());
    const added = [...this.folders].flatMap(([folder, known]) =>
      filesIn(folder).filter((path) => !known.has(path) && !this.outputs.has(identityOf(path))),
    );
    return new Map([...changed, ...appeared, ...added].map((path) => [path, stampOf(path)]));
  }

  /** Takes these changes as seen. */
  accept(changes: ReadonlyMap<string, string>): void {
    for (const [path, stamp] of changes) {
      this.stamps.set(path, stamp);
      for (const known of this.folders.values()) known.add(path);
    }
  }
}
