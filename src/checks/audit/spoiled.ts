// A response as a server with one fault would have sent it.
import { type Reply, Response } from "../../http/response.js";
import { bytesOfText } from "../../lang/bytes.js";
import { toJson } from "../../lang/json.js";
import type { Match } from "../../lang/path/match.js";
import type { Json } from "../../lang/value.js";
import { parseJsonFile } from "../../source/json.js";
import { SourceFile } from "../../source/place.js";
import { child, type Tree } from "../../source/tree.js";
import { replaced } from "./faults.js";

interface Splice {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** Makes the spoiled copies of one response. */
export class Spoiler {
  private positions: Tree | undefined;

  constructor(private readonly original: Response) {}

  withStatus(status: number): Response {
    const { original } = this;
    const reply = { ...original.reply, status };
    return new Spoiled(
      original,
      reply,
      () => original.json,
      () => original.text,
    );
  }

  /** The text keeps its layout, or any check of it would catch every fault. Text and JSON are only made if a check reads them. */
  withValue(match: Match, replacement: Json | undefined): Response {
    const { original } = this;
    const { status, statusText, headers, bytes } = original.reply;
    const splice = once(() => this.spliceFor(match, replacement));
    const text = once(() => original.text.slice(0, splice().start) + splice().text + original.text.slice(splice().end));
    const spoiledBytes = once(() => bytesOfText(text()));
    const length = (stated: string): string => {
      const { start, end, text: added } = splice();
      return String(Number(stated) + Buffer.byteLength(added) - Buffer.byteLength(original.text.slice(start, end)));
    };
    const statesLength = headers.some(([name, value]) => name === "content-length" && Number(value) === bytes.length);
    const spoiledHeaders = once(() =>
      headers.map(
        ([name, value]) => [name, statesLength && name === "content-length" ? length(value) : value] as const,
      ),
    );
    const reply: Reply = {
      status,
      statusText,
      get headers() {
        return spoiledHeaders();
      },
      get bytes() {
        return spoiledBytes();
      },
    };
    return new Spoiled(
      original,
      reply,
      once(() => replaced(match, replacement)),
      text,
    );
  }

  private treeAt({ parent, key }: Match): Tree {
    this.positions ??= parseJsonFile(new SourceFile("body", this.original.text.replace(/^\ufeff/, " "))).tree;
    if (!parent) return this.positions;
    const holder = this.treeAt(parent);
    return (holder.kind === "list" ? holder.items[Number(key)] : child(holder, String(key))) ?? holder;
  }

  private spliceFor(match: Match, replacement: Json | undefined): Splice {
    const { start, end, file } = this.treeAt(match);
    const holder = match.parent && this.treeAt(match.parent);
    if (replacement !== undefined || holder?.kind !== "map") return { start, end, text: toJson(replacement ?? null) };
    const keyStart = holder.entries.get(String(match.key))?.key.start ?? start;
    const comma = /\s*,\s*/y;
    comma.lastIndex = end;
    if (comma.test(file.text)) return { start: keyStart, end: comma.lastIndex, text: "" };
    const before = file.text.lastIndexOf(",", keyStart);
    return { start: before > holder.start ? before : keyStart, end, text: "" };
  }
}

class Spoiled extends Response {
  constructor(
    original: Response,
    reply: Reply,
    private readonly makeJson: () => Json | undefined,
    private readonly makeText: () => string,
  ) {
    super(original.request, reply, original.route);
  }

  override get json(): Json | undefined {
    return this.makeJson();
  }

  override get text(): string {
    return this.makeText();
  }
}

function once<T>(make: () => T): () => T {
  let made: { readonly value: T } | undefined;
  return () => {
    made ??= { value: make() };
    return made.value;
  };
}
