import { didYouMean } from "../../lang/wording.js";
import { at, problem } from "../../source/problem.js";
import { child, entriesOf, stringOf, type Tree } from "../../source/tree.js";
import { type DocumentFiles, withoutFragment } from "./files.js";

/** Under these keys stand names that the author chose, so an `example` there is no example. */
const NAMED = new Set(["properties", "patternProperties", "schemas", "definitions", "$defs", "parameters", "headers"]);
const DATA = new Set(["example", "examples", "enum", "const", "x-codeSamples", "x-examples"]);

/** A schema with an `$id`, from which the `$ref`s inside it lead. */
interface Scope {
  readonly address: URL;
  readonly tree: Tree;
}

/** The text of the `$ref`. A property of that name has a schema in its place. */
export function refOf(tree: Tree): Tree | undefined {
  const ref = child(tree, "$ref");
  return ref?.kind === "scalar" ? ref : undefined;
}

/** In a discriminator's mapping, a word is a schema's name and anything else is a `$ref`. */
export const isSchemaName = (text: string): boolean => /^[\w.-]+$/.test(text) && !/\.(?:json|ya?ml)$/i.test(text);

export class References {
  private readonly targets = new Map<Tree, Tree>();
  private readonly crossing = new Set<Tree>();
  private readonly scopes = new Map<Tree, Scope>();
  /** By the address that an `$id` or an `$anchor` gives them. */
  private readonly identified = new Map<string, Tree>();

  constructor(
    readonly files: DocumentFiles,
    readonly root: Tree,
  ) {}

  /** Opens every file that is referred to, so that following a `$ref` never has to wait. */
  async gather(): Promise<void> {
    const refs: Tree[] = [];
    this.scan(this.root, false, undefined, refs);
    for (const ref of refs) {
      const address = parsed(stringOf(ref), this.files.addressOf(ref));
      const tree = address && !this.byIdentity(ref) && (await this.files.prefetch(address));
      if (tree) this.scan(tree, true, undefined, refs);
    }
  }

  resolve(tree: Tree): Tree {
    const passed = new Set<Tree>();
    for (let ref = refOf(tree); ref; ref = refOf(tree)) {
      if (passed.has(ref)) throw problem(ref, "This $ref only leads back to itself.");
      passed.add(ref);
      tree = this.follow(ref);
    }
    return tree;
  }

  /** One step, from the text of a `$ref`. */
  follow(ref: Tree): Tree {
    const target = this.targets.get(ref) ?? at(ref, () => this.find(ref));
    this.targets.set(ref, target);
    return target;
  }

  private find(ref: Tree): Tree {
    const text = stringOf(ref);
    const address = parsed(text, this.files.addressOf(ref));
    if (text === undefined || !address)
      throw problem(ref, "A $ref is a path or a URL, as text.", "In YAML, put one that starts with # in quotes.");
    const fragment = decoded(text.replace(/^[^#]*#?/, ""));
    const resource = this.byIdentity(ref);
    if (fragment && !fragment.startsWith("/")) {
      const home = resource ?? this.files.treeOf(address);
      const anchored = this.identified.get(`${withoutFragment(this.files.addressOf(home))}#${fragment}`);
      if (anchored) return anchored;
      throw problem(ref, `No schema has the $anchor "${fragment}".`, "A pointer starts with #/.");
    }
    const steps = fragment
      .split("/")
      .slice(1)
      .map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
    // Authors who give a schema an $id often go on pointing from the top of the file.
    const isInside = resource && (!text.startsWith("#") || steps[0] === undefined || child(resource, steps[0]));
    return steps.reduce((tree, step) => this.stepInto(tree, step), isInside ? resource : this.files.treeOf(address));
  }

  private stepInto(tree: Tree, step: string): Tree {
    const entry = tree.kind === "map" ? tree.entries.get(step) : undefined;
    if (entry) this.files.refuseRepeated(entry.key);
    const next = tree.kind === "list" && /^\d+$/.test(step) ? tree.items[Number(step)] : entry?.value;
    if (next) return next;
    // A pointer may lead through a part that stands in another file.
    const ref = refOf(tree);
    if (ref && !this.crossing.has(ref)) {
      this.crossing.add(ref);
      try {
        return this.stepInto(this.follow(ref), step);
      } finally {
        this.crossing.delete(ref);
      }
    }
    const names = entriesOf(tree).map(([name]) => name);
    throw problem(
      undefined,
      `This $ref leads nowhere: ${tree.file.path} has no "${step}" there.`,
      didYouMean(step, names),
    );
  }

  private byIdentity(ref: Tree): Tree | undefined {
    if (this.identified.size === 0) return undefined;
    const address = parsed(stringOf(ref), this.scopes.get(ref)?.address ?? this.files.addressOf(ref));
    return address && this.identified.get(withoutFragment(address));
  }

  private scan(tree: Tree, hasNames: boolean, outer: Scope | undefined, refs: Tree[]): void {
    if (tree.kind === "list") for (const item of tree.items) this.scan(item, false, outer, refs);
    if (tree.kind !== "map") return;
    const { entries } = tree;
    const scope = entries.has("$id") || entries.has("$anchor") ? this.identify(tree, outer) : outer;
    entries.forEach(({ value }, key) => {
      if (value.kind === "scalar") {
        if (key !== "$ref") return;
        if (scope) this.scopes.set(value, scope);
        if (!stringOf(value)?.startsWith("#")) refs.push(value);
      } else if (hasNames || !DATA.has(key)) {
        if (key === "discriminator") refs.push(...mappedRefsIn(value));
        this.scan(value, !hasNames && NAMED.has(key), scope, refs);
      }
    });
  }

  private identify(tree: Tree, outer: Scope | undefined): Scope | undefined {
    const anchor = stringOf(child(tree, "$anchor"));
    if (anchor) this.identified.set(`${withoutFragment(this.files.addressOf(tree))}#${anchor}`, tree);
    const id = stringOf(child(tree, "$id"));
    const address = id && !id.startsWith("#") && parsed(id, outer?.address ?? this.files.addressOf(tree));
    if (!address) return outer;
    this.identified.set(withoutFragment(address), tree);
    return { address, tree };
  }
}

function mappedRefsIn(discriminator: Tree): Tree[] {
  const targets = entriesOf(child(discriminator, "mapping")).map(([, { value }]) => value);
  return targets.filter((target) => !isSchemaName(stringOf(target) ?? ""));
}

function parsed(text: string | undefined, base: URL): URL | undefined {
  return text !== undefined && URL.canParse(text, base.href) ? new URL(text, base) : undefined;
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
