import { suggest } from "../../lang/wording.js";
import type { Place } from "../../source/place.js";
import type { Problems } from "../../source/problem.js";
import { stringOf, type Tree } from "../../source/tree.js";
import { type Placeholder, Placeholders, placeholder, splitText, translated } from "../text.js";

/** From the scope that keeps a plain name to the one that gives way when a file uses one name in several. */
const SCOPES = ["env", "param", "var"];
const GENERATED = new Map([
  ["gen.timestamp", "TIMESTAMP"],
  ["gen.uuid", "UUID"],
]);

export class QapirPlaceholders extends Placeholders {
  protected readonly reference = /\$\{(\w+\.[^{}\s]+)\}/g;
  /** The native names of the test's own variables. */
  readonly locals = new Set<string>();
  private readonly written: ReadonlySet<string>;

  constructor(
    fileText: string,
    parameters: readonly string[],
    private readonly problems: Problems,
  ) {
    super();
    this.written = new Set([
      ...this.namesIn(fileText).map((name) => name.replace(/#.*/, "")),
      ...parameters.map((name) => `param.${name}`),
    ]);
  }

  /** The native name, or path into a variable, for `var.x`, `env.x#2`, `gen.uuid` and the like. */
  nameOf(reference: string, place: Place): string {
    const generated = GENERATED.get(reference);
    if (generated) return generated;
    const [, scope = "", name = "", index] = /^(\w+)\.([\w-]+)(?:#(\d+))?$/.exec(reference) ?? [];
    if (!SCOPES.includes(scope)) {
      const known = [...SCOPES.map((one) => `${one}.${name || "NAME"}`), ...GENERATED.keys()];
      return (
        this.problems.add(place, `There is no variable like \${${reference}}.`, suggest(reference, known)) ?? "unknown"
      );
    }
    const isTaken = SCOPES.slice(0, SCOPES.indexOf(scope)).some((other) => this.written.has(`${other}.${name}`));
    const native = isTaken ? `${scope}_${name}` : name;
    if (scope === "var") this.locals.add(native);
    return index === undefined ? native : `${native}[${index}]`;
  }

  protected pieceFor(reference: string, conversion: "s" | "j", place: Tree): Placeholder {
    return placeholder(this.nameOf(reference, place), conversion);
  }

  /** In a payload that is JSON, a value arrives intact: escaped inside a string, and as JSON outside one. */
  payload(tree: Tree): Tree {
    const text = stringOf(tree);
    if (text === undefined) return this.body(tree);
    if (!/^\s*[[{"]/.test(text)) return this.text(tree);
    const pieces = splitText(text, this.reference, (reference, before) => {
      const isInString = before.replace(/\\./gs, "").split('"').length % 2 === 0;
      const name = this.nameOf(reference, tree);
      return isInString ? placeholder(`${name}|json`, "s") : placeholder(name, "j");
    });
    return translated(tree, pieces);
  }
}
