// The files of one document. Nothing else reads or fetches for it.
import { isAbsolute, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { messageOf } from "../../lang/error.js";
import { MAX_DOCUMENT_FILES, MAX_FILE_BYTES } from "../../lang/limits.js";
import { decodeFile } from "../../source/encoding.js";
import { parseLongYaml } from "../../source/long-yaml.js";
import type { Place, SourceFile } from "../../source/place.js";
import { type Problem, ProblemError, problem } from "../../source/problem.js";
import { parseSource, readSource, statOf, tooLarge, unpack } from "../../source/read.js";
import type { Tree } from "../../source/tree.js";
import type { Reading } from "../document.js";

interface Opened {
  readonly address: URL;
  readonly tree: Tree;
  /** By the offset at which each starts. */
  readonly faults: ReadonlyMap<number | undefined, Problem>;
}

export const withoutFragment = ({ href }: URL): string => href.replace(/#.*/s, "");

export class DocumentFiles {
  readonly paths: string[] = [];
  private readonly trees = new Map<string, Tree | ProblemError>();
  private readonly opened = new Map<SourceFile, Opened>();
  private readonly isLocal: boolean;

  constructor(
    private readonly home: URL,
    private readonly source: string,
    private readonly reading: Reading,
  ) {
    this.isLocal = home.protocol === "file:";
  }

  async openRoot(): Promise<Tree> {
    const file = this.reading.root ?? (this.isLocal ? this.read(this.source) : await this.fetch(this.home));
    const tree = this.parse(this.home, file);
    this.trees.set(withoutFragment(this.home), tree);
    return tree;
  }

  /** Gives the file if it is new and sound. A fault is kept for whoever needs the file. */
  async prefetch(address: URL): Promise<Tree | undefined> {
    const key = withoutFragment(address);
    if (this.trees.has(key) || this.refusal(address)) return undefined;
    const fetched = this.isLocal ? undefined : await this.fetch(address).catch(asProblem);
    const tree = fetched instanceof ProblemError ? fetched : this.attempt(address, fetched);
    this.trees.set(key, tree);
    return tree instanceof ProblemError ? undefined : tree;
  }

  treeOf(address: URL): Tree {
    const key = withoutFragment(address);
    const tree = this.trees.get(key) ?? this.refusal(address) ?? this.attempt(address, undefined);
    this.trees.set(key, tree);
    if (tree instanceof ProblemError) throw tree;
    return tree;
  }

  addressOf({ file }: Tree): URL {
    return this.opened.get(file)?.address ?? this.home;
  }

  /** Which of two equal keys was meant cannot be known. */
  refuseRepeated(key: Place): void {
    const fault = this.opened.get(key.file)?.faults.get(key.start);
    if (fault) throw new ProblemError([fault]);
  }

  private refusal(address: URL): ProblemError | undefined {
    const { protocol, host } = this.home;
    if (address.protocol !== protocol || address.host !== host) {
      return problem(
        undefined,
        `This $ref leads to ${shown(address)}, which is never fetched.`,
        this.isLocal
          ? "From a file, a $ref leads only to files. Save that one beside the document, and name it."
          : "From a URL, a $ref leads only to the same origin.",
      );
    }
    if (this.trees.size < MAX_DOCUMENT_FILES) return undefined;
    return problem(undefined, `The document has more than ${MAX_DOCUMENT_FILES} files, which is the limit.`);
  }

  private attempt(address: URL, fetched: SourceFile | undefined): Tree | ProblemError {
    try {
      if (fetched) return this.parse(address, fetched);
      if (!this.isLocal)
        throw problem(undefined, `${shown(address)} is only named inside an example, so is not fetched.`);
      const whole = fileURLToPath(address);
      const path = isAbsolute(this.source) ? whole : relative("", whole);
      // A pipe or a device would keep the run waiting.
      if (statOf(path)?.isFile() === false) throw problem(undefined, `Cannot read ${path}: it is not a file.`);
      return this.parse(address, this.read(path));
    } catch (error) {
      return asProblem(error);
    }
  }

  private read(path: string): SourceFile {
    const file = readSource(path, this.reading.encoding);
    this.paths.push(path);
    return file;
  }

  private async fetch(address: URL): Promise<SourceFile> {
    const name = shown(address);
    const bytes = await this.reading.fetch(new URL(withoutFragment(address))).catch((error: unknown) => {
      throw error instanceof ProblemError ? error : problem(undefined, `Cannot fetch ${name}: ${messageOf(error)}`);
    });
    if (bytes.length > MAX_FILE_BYTES) throw tooLarge(name);
    return decodeFile(name, unpack(bytes, name), this.reading.encoding);
  }

  private parse(address: URL, file: SourceFile): Tree {
    const { tree, faults } = parseSource(file, parseLongYaml);
    this.opened.set(file, { address, tree, faults: new Map(faults.map((fault) => [fault.place?.start, fault])) });
    return tree;
  }
}

/** A password or a query may be a secret, and this name is in every message about the file. */
function shown({ protocol, host, pathname }: URL): string {
  return `${protocol}${pathname.startsWith("/") ? "//" : ""}${host}${pathname}`;
}

function asProblem(error: unknown): ProblemError {
  return error instanceof ProblemError ? error : problem(undefined, messageOf(error));
}
