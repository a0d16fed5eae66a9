// What an operation promises of its responses.
import { headerValues, type Response } from "../http/response.js";
import { say } from "../lang/sentence.js";
import { listed } from "../lang/wording.js";
import type { Place } from "../source/place.js";
import { child, type Entry, entriesOf, itemsOf, type Tree } from "../source/tree.js";
import type { Violation } from "./document.js";
import { type Content, essenceOf, isFileSchema, isJsonType, listedContent, mediaFor, swaggerContent } from "./media.js";
import { nameOf, type Operation, responseKey } from "./operations.js";
import { Parameter } from "./parameter.js";
import { keyPlace, type Notes } from "./rule.js";
import { ifSound } from "./schema/write-only.js";
import { vetResponse } from "./vet.js";

const WITHOUT_BODY = new Set([204, 304]);

export class ResponseRules {
  private readonly headers = new Map<Tree, Parameter>();
  private readonly contents = new Map<Tree, Content>();

  constructor(private readonly operation: Operation) {}

  verify(response: Response, notes: Notes): void {
    const { operation } = this;
    const { document } = operation;
    const check = (place: Place, find: () => readonly Violation[]): void =>
      notes.guard(place, () => notes.fail(find()));
    const entry = operation.responses.get(responseKey(operation, response.reply.status) ?? "");
    if (!notes.isCopy) this.maskWriteOnly(entry ? [entry] : [...operation.responses.values()], response, notes);
    notes.guard(entry?.key ?? operation.place, () => {
      for (const key of operation.keys) document.refuseRepeated(key);
      if (!entry) return notes.fail([this.undescribed(response.reply.status)]);
      document.refuseRepeated(entry.key);
      const described = document.resolve(entry.value);
      vetResponse(described, document, notes);
      for (const [name, { key, value }] of entriesOf(child(described, "headers")))
        check(key, () => {
          document.refuseRepeated(key);
          return this.ofHeader(name, value, response);
        });
      check(entry.key, () => this.ofBody(this.contentOf(described), response, notes));
    });
  }

  /** Whatever the media type, since a response that breaks the document is the one that gets printed. */
  private maskWriteOnly(entries: readonly Entry[], response: Response, notes: Notes): void {
    const { document } = this.operation;
    const media = entries.flatMap(({ value }) => ifSound(() => this.contentOf(document.resolve(value)).media));
    for (const schema of new Set(media.flatMap((one) => one.schema ?? [])))
      for (const value of ifSound(() => document.writeOnlyIn(response.json ?? null, schema))) notes.mask(value);
  }

  private undescribed(status: number): Violation {
    const { tree, document, responses, place } = this.operation;
    // If a $ref is why it has no responses, that is the fault to report.
    for (const written of itemsOf(child(document.resolve(tree), "responses"))) document.resolve(written);
    return {
      rule: child(tree, "responses") ? keyPlace(tree, "responses") : place,
      message: say`The status ${status} is not described for ${nameOf(this.operation)}.`,
      hint: responses.size ? `It has ${listed([...responses.keys()], 30)}.` : "It has no responses.",
    };
  }

  private ofHeader(name: string, written: Tree, { reply }: Response): Violation[] {
    const { document } = this.operation;
    const lowerName = name.toLowerCase();
    // OpenAPI says to ignore it: the media types describe it.
    if (lowerName === "content-type") return [];
    const header =
      this.headers.get(written) ?? new Parameter(name, "header", document.resolve(written), document, "response");
    this.headers.set(written, header);
    const lines = headerValues(reply, lowerName);
    if (lines.length === 0)
      return header.isRequired ? [{ rule: header.requiredAt, message: say`The header ${name} is missing.` }] : [];
    const texts = lowerName === "set-cookie" ? lines : [lines.join(", ")];
    return texts
      .flatMap((text) => header.valuesIn(text))
      .flatMap((one) => header.violations(one, `rt:headers.${name}`));
  }

  private contentOf(described: Tree): Content {
    const { operation } = this;
    const { document } = operation;
    const content =
      this.contents.get(described) ??
      (document.version === "2.0"
        ? swaggerContent(described, "produces", operation)
        : listedContent(described, document));
    this.contents.set(described, content);
    return content;
  }

  private ofBody(content: Content, response: Response, { isCopy }: Notes): Violation[] {
    const { document, method } = this.operation;
    const { reply, route } = response;
    if (content.media.length === 0 || method === "HEAD" || WITHOUT_BODY.has(reply.status)) return [];
    const type = essenceOf(headerValues(reply, "content-type")[0] ?? "");
    const media = mediaFor(content, type);
    const json = isJsonType(type) ? response.json : undefined;
    // A stream that the step closed may have had more to come.
    const isPartial = route.streamed !== undefined && route.streamed.ending !== "ended";
    if (json === undefined && !isPartial && reply.bytes.length === 0) return this.ofEmptyBody(content, type);
    if (!media) {
      const types = listed([...new Set(content.media.map((one) => one.type))]);
      const came = type ? say`is ${type}` : "there is no Content-Type";
      return [{ rule: content.place, message: say`The media type should be ${types}, but ${came}.` }];
    }
    for (const key of [media.place, media.schemaKey]) document.refuseRepeated(key);
    if (!isJsonType(type) || isFileSchema(media.schema, document)) return [];
    if (json !== undefined) return media.schema ? document.checkerFor(media.schema, "response")(json, "", isCopy) : [];
    const isPromised = !isPartial && (media.schema !== undefined || isJsonType(media.type));
    return isPromised ? [{ rule: media.place, message: "The body should be JSON, but does not parse." }] : [];
  }

  /** JSON is promised by the response's own type, or else by a list in which nothing could be empty text. */
  private ofEmptyBody(content: Content, type: string): Violation[] {
    const stated = mediaFor(content, type);
    const mayBeText = (stated && type !== "") || content.media.some((one) => one.type.startsWith("text/plain"));
    const promised =
      stated && isJsonType(type) && (stated.schema || isJsonType(stated.type))
        ? stated
        : !mayBeText && content.media.find((one) => isJsonType(one.type));
    if (!promised || isFileSchema(promised.schema, this.operation.document)) return [];
    return [{ rule: promised.place, message: "The body should be JSON, but is empty." }];
  }
}
