// Which operation gives the value of which parameter.
import type { Operation } from "../../openapi/operations.js";
import { type Capture, idOfAnyObject, keyInBody, type Link, linksOf, locationOf, wholeBody } from "./answer.js";
import { keyOf, singular, wordsOf } from "./names.js";

export interface Origin {
  readonly operation: Operation;
  /** Absent where the answer does not tell. The request's own body may. */
  readonly capture?: Capture | undefined;
  /** The likeliest place, for a parameter that would otherwise have no value. */
  readonly guess?: Capture | undefined;
  /** A name for its variable. */
  readonly name: string;
}

/** The path with its templates unnamed and no slash at its end, as in `/shops/{}/pens`. */
export function outlineOf(path: string): string {
  return path.replace(/\{[^{}]*\}/g, "{}").replace(/\/$/, "");
}

export function namesInPath({ template }: Operation): string[] {
  return template.flatMap(({ names }) => names);
}

/** The outline of what comes before a parameter. */
function collectionOf({ path }: Operation, name: string): string {
  return outlineOf(path.slice(0, path.indexOf(`{${name}}`)));
}

/** `pen` for `/shops/{}/pens`, `/pens.json` and `/pens/create`. */
function nounOf(outline: string): string {
  const last =
    outline
      .replace(/(?:\/(?:create|add|new))?(?:\.json)?$/, "")
      .split("/")
      .at(-1) ?? "";
  return singular(wordsOf(last).join("_"));
}

export class Chain {
  private readonly posts = new Map<string, Operation>();
  private readonly byNoun = new Map<string, Operation[]>();
  private readonly links: (Link & { readonly from: Operation })[];

  constructor(operations: readonly Operation[]) {
    for (const one of operations.filter(({ method }) => method === "POST")) {
      const outline = outlineOf(one.path);
      const noun = keyOf(nounOf(outline));
      if (!this.posts.has(outline)) this.posts.set(outline, one);
      if (noun) this.byNoun.set(noun, [...(this.byNoun.get(noun) ?? []), one]);
    }
    this.links = operations
      .filter(({ method }) => method !== "DELETE")
      .sort((a, b) => Number(b.method === "POST") - Number(a.method === "POST"))
      .flatMap((from) => linksOf(from, operations).map((link) => ({ ...link, from })));
  }

  /** A link to one operation holds for every path that starts as its own does. */
  ofPath(operation: Operation, name: string): Origin | undefined {
    const collection = collectionOf(operation, name);
    const isBeside = ({ path }: Operation): boolean => !outlineOf(path).startsWith(`${collection}/{}`);
    const links = this.links.filter(
      ({ from, target, parameter }) =>
        isBeside(from) && namesInPath(target).includes(parameter) && collectionOf(target, parameter) === collection,
    );
    const link = links.find(({ target, from }) => target === operation && from.method === "POST") ?? links[0];
    const noun = nounOf(collection);
    const elsewhere = this.onlyCreatorOf(keyOf(noun)) ?? this.creatorNamedIn(name);
    // The keys of a shop are not those of a user.
    const isNamesake =
      collection.includes("{}") && elsewhere?.path.includes("{") && nounOf(outlineOf(elsewhere.path)) === noun;
    const posted = this.posts.get(collection) ?? (isNamesake ? undefined : elsewhere);
    if (link && (link.from.method === "POST" || !posted))
      return { operation: link.from, capture: link.capture, name: variableFor(noun, name) };
    return posted && isBeside(posted) ? originIn(posted, name, true) : undefined;
  }

  /** For any other parameter, or a property: a link, or a name such as `pen_id`. */
  ofName(operation: Operation, name: string): Origin | undefined {
    const link = this.links.find(({ target, parameter }) => target === operation && parameter === name);
    if (link) return { operation: link.from, capture: link.capture, name: variableFor("", name) };
    const posted = this.creatorNamedIn(name);
    return posted && posted !== operation ? originIn(posted, name, false) : undefined;
  }

  private creatorNamedIn(name: string): Operation | undefined {
    const words = wordsOf(name);
    return words.at(-1) === "id" ? this.onlyCreatorOf(words.slice(0, -1).join("")) : undefined;
  }

  private onlyCreatorOf(noun: string): Operation | undefined {
    const all = this.byNoun.get(noun) ?? [];
    const [only, second] = all.length > 1 ? all.filter(({ path }) => !path.includes("{")) : all;
    return second ? undefined : only;
  }
}

function originIn(operation: Operation, name: string, isInPath: boolean): Origin {
  const noun = nounOf(outlineOf(operation.path));
  const [key, nounKey] = [keyOf(name), keyOf(noun)];
  const twin = key.startsWith(nounKey) ? key.slice(nounKey.length) : nounKey + key;
  const inBody = (keys: readonly string[]): Capture | undefined => keyInBody(operation, keys, nounKey);
  const isId = key === nounKey || /(?:id|^pk|identifier)$/.test(key);
  const asId = (): Capture | undefined => inBody(["id", `${nounKey}id`, "uuid"]) ?? wholeBody(operation);
  const capture =
    inBody([key]) ?? inBody([twin]) ?? (isId ? asId() : undefined) ?? (isInPath ? locationOf(operation) : undefined);
  const guess = isId ? (inBody(["slug", "key", "code", "name"]) ?? idOfAnyObject(operation)) : asId();
  return { operation, capture, guess, name: variableFor(noun, isId ? "id" : name) };
}

function variableFor(noun: string, name: string): string {
  const words = wordsOf(name).join("_") || "id";
  return noun === "" || keyOf(words).startsWith(keyOf(noun)) ? words : `${noun}_${words}`;
}
