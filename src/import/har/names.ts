// Whether two equal values are the same thing: by how unlikely they are, or else by what they are called.
import { isSecretName } from "../../secrets/names.js";

/** What a value is called: its key, and the things that it may belong to, the likeliest first. */
export interface Label {
  readonly key: string;
  readonly owners: readonly string[];
}

/** A key that says nothing without its owner. */
const BARE_ID = /^(?:id|pk|uuid|guid)$/;
const IDENTIFYING =
  /(?:^|_)(?:id|pk|uuid|guid|ref|reference|key|code|slug|number|no|sku|cursor|etag|jwt|nonce|session|csrf|xsrf)$/;
const WRAPPER =
  /^(?:data|item|result|record|row|content|value|node|edge|payload|body|response|attribute|entry|list|input|variable|embedded|)$/;
const COMMON =
  /^(?:\d{4}-\d\d-\d\d|-?\d+\.\d{1,4}|\d{1,3}0{3,}|v?\d+(?:\.\d+)+|(?:application|text|image)\/.*|[A-Z][a-z]+\/[A-Z][a-z_]+|XMLHttpRequest|https?:\/\/[^/]*\/?)$/;

export function snakeCase(name: string): string {
  const spaced = name.slice(0, 100).replace(/([a-z\d])([A-Z])/g, "$1_$2");
  return (spaced.toLowerCase().match(/[a-z\d]+/g) ?? []).join("_").replace(/^x_/, "");
}

function singular(word: string): string {
  return word.replace(/ies$/, "y").replace(/(ss|x|ch|sh|tus)es$|(?<![su])s$/, "$1");
}

export function isIdentifying(key: string): boolean {
  return isSecretName(key) || IDENTIFYING.test(singular(snakeCase(key)));
}

/** Whether a value is too odd to turn up twice by chance. */
export function isDistinct(value: string, key = ""): boolean {
  if (value.length < 5 || COMMON.test(value)) return false;
  if (isSecretName(key) || (value.length >= 8 && isIdentifying(key))) return true;
  if (/\s/.test(value)) return /^\w+ [\w.~+/=-]{12,}$/.test(value) && /\d/.test(value);
  if (/^\d+$/.test(value)) return true;
  return /\d/.test(value) ? value.length >= 6 : value.length >= 20 || /(?:[a-z][A-Z].*){3}/.test(value);
}

/** What a URL's path is about: `order` for /shops/7/orders, and `search` or else `product` for /products/search. */
export function subjectsOf(segments: readonly string[]): string[] {
  const nouns = segments.filter((one) => /^[a-z][a-z_.-]*$/i.test(one) && one !== "api");
  const [last, before] = nouns
    .slice(-2)
    .reverse()
    .map((noun) => snakeCase(noun.replace(/\.\w+$/, "")));
  if (last === undefined) return [];
  return singular(last) !== last ? [singular(last)] : before === undefined ? [last] : [last, singular(before)];
}

/** The owners of what stands under `parent`, in a body that is about `outer`. */
export function ownersUnder(parent: string, outer: readonly string[]): readonly string[] {
  const owner = singular(snakeCase(parent));
  return WRAPPER.test(owner) ? outer : [...new Set([owner, owner.replace(/.*_/, "")])];
}

/** The names agree if one of those that a value was given under is among those that it is sent under. */
export function givenNames({ key, owners }: Label): string[] {
  const name = singular(snakeCase(key));
  if (BARE_ID.test(name)) return [...owners.map((owner) => `${owner}_id`), "id"];
  return [name || key, ...owners.map((owner) => `${owner}_${name}`)];
}

/** `isLoose` is for a request that names no collection, such as /cancel: its `id` may be that of anything. */
export function sentNames({ key, owners }: Label, isLoose: boolean): string[] {
  const name = singular(snakeCase(key))
    .replace(/^if_match$/, "etag")
    .replace(/^if_unmodified_since$/, "last_modified");
  if (BARE_ID.test(name)) return [...owners.map((owner) => `${owner}_id`), ...(isLoose ? ["id"] : [])];
  return [name || key, `${name}_id`];
}

export function segmentNames(before: string): string[] {
  const owner = singular(snakeCase(before));
  return ["id", "number", "no", "slug", "code", "key", "ref", "sku"].map((key) => `${owner}_${key}`);
}

export function namesCollection(segments: readonly string[]): boolean {
  return segments.some((segment) => singular(segment) !== segment);
}

/** As in `order_id` or `access_token`. It is never `token`, which restest would send with every request. */
export function variableFor({ key, owners: [owner] }: Label): string {
  const name = snakeCase(key) || "value";
  const isVague =
    /^(?:id|pk|[ug]uid|ref|key|code|slug|number|no|name|value|status|type|url|token|password|counter|\d.*)$/.test(name);
  return isVague ? `${owner && /^[a-z]/.test(owner) ? owner : "the"}_${name}` : name;
}
