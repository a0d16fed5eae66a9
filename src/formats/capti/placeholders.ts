import { problem } from "../../source/problem.js";
import { stringOf, type Tree } from "../../source/tree.js";
import { type Placeholder, Placeholders, placeholder, spellsPieceOfUrl } from "../text.js";

/** Variables that name each other can double a document at every level. */
const MOST_INLINED = 100_000;

/** What the tests of one suite share. */
export interface SuiteScope {
  readonly variables: ReadonlyMap<string, Tree>;
  /** The names that some test extracts. */
  readonly extracted: ReadonlySet<string>;
  /** The names that a test's `define` gives. */
  readonly defined: ReadonlySet<string>;
  /** Each name that stayed a placeholder, and where first. */
  readonly used: Map<string, Tree>;
}

export class CaptiPlaceholders extends Placeholders {
  protected readonly reference = /\$\{([\w-]+)\}/g;
  readonly used = new Set<string>();
  private readonly open: string[] = [];
  private readonly changes = new Map<string, boolean>();
  private inlined = 0;

  constructor(
    private readonly suite: SuiteScope,
    private readonly own: ReadonlyMap<string, Tree> = new Map(),
  ) {
    super();
  }

  /** The value that the file gives a name, unless a response may replace it. */
  definitionOf(name: string | undefined): Tree | undefined {
    if (name === undefined) return undefined;
    const outer = this.suite.extracted.has(name) ? undefined : this.suite.variables.get(name);
    // A test's own variable may build on the suite's of the same name.
    return this.open.includes(name) && outer && !this.open.includes(name, this.open.indexOf(name) + 1)
      ? outer
      : (this.own.get(name) ?? outer);
  }

  /** Translates a variable's value in the place of its name. */
  inline<T>(name: string, definition: Tree, translate: (definition: Tree) => T): T {
    const most = this.own.has(name) && this.suite.variables.has(name) ? 2 : 1;
    if (this.open.filter((other) => other === name).length >= most) {
      throw problem(definition, `These variables need each other in a circle: ${[...this.open, name].join(" → ")}.`);
    }
    if (++this.inlined > MOST_INLINED || this.open.length > 100)
      throw problem(definition, "These variables expand out of all proportion, past the limit.");
    this.open.push(name);
    try {
      return translate(definition);
    } finally {
      this.open.pop();
    }
  }

  /** The mapping or list that a tree is, or that the variable which it names holds. */
  resolved(tree: Tree): Tree {
    const name = this.wholeName(tree);
    const definition = this.definitionOf(name);
    return name && definition ? this.inline(name, definition, (inner) => this.resolved(inner)) : tree;
  }

  private dependsOnWhatChanges(name: string): boolean {
    const { extracted, defined } = this.suite;
    const definition = this.definitionOf(name);
    if (!definition) return false;
    if (!this.changes.has(name)) {
      this.changes.set(name, false);
      const changes = (other: string): boolean =>
        extracted.has(other) || defined.has(other) || this.dependsOnWhatChanges(other);
      this.changes.set(name, this.namesWithin(definition).some(changes));
    }
    return this.changes.get(name) === true;
  }

  /**
   * Capti expands a variable anew at each use, and a native one is worked out once. So a suite's variable that
   * depends on what changes from test to test is defined again for each test, as its own are.
   */
  valueInTest(name: string): Tree | undefined {
    return this.own.get(name) ?? (this.dependsOnWhatChanges(name) ? this.definitionOf(name) : undefined);
  }

  protected pieceFor(name: string, conversion: "s" | "j", place: Tree): Placeholder {
    this.used.add(name);
    // A test's own variable that names itself means the suite's.
    const own = this.own.get(name);
    const isSuites = own ? this.namesWithin(own).includes(name) : !this.dependsOnWhatChanges(name);
    if (isSuites && !this.suite.used.has(name)) this.suite.used.set(name, place);
    return placeholder(name, conversion);
  }

  protected override isPieceOfUrl(name: string): boolean {
    return spellsPieceOfUrl(this.definitionOf(name));
  }

  /** The text with the file's own variables written out, for where they are syntax: in a $regex or a $length. */
  expanded(text: string): string {
    return text.replace(this.reference, (written, name: string) => {
      const definition = this.definitionOf(name);
      const isSyntax = definition && /[\\^$*+?()[\]{}|/<>=]/.test(stringOf(definition) ?? "");
      return isSyntax ? this.inline(name, definition, (inner) => this.expanded(stringOf(inner) ?? "")) : written;
    });
  }
}
