// Translates the clauses of an `execute` block into fields, tests and set actions, in their order.
import { parseJson } from "../../lang/json.js";
import { numberAsWritten, numberFrom, spellsNumber } from "../../lang/number.js";
import { childPath } from "../../lang/path/print.js";
import { suggest } from "../../lang/wording.js";
import type { Problems } from "../../source/problem.js";
import type { Tree } from "../../source/tree.js";
import { build, type Draft, type DraftObject } from "../draft.js";
import type { QapirPlaceholders } from "./placeholders.js";
import type { Clause, Part, Qtl, Statement, Token, Value } from "./qtl.js";

/** Fields and then tests that one step can hold, or a `set` action. */
export type Block = { readonly fields: Tree[]; readonly tests: Tree[] } | { readonly set: Tree };

const MODES = new Map(
  Object.entries({
    "-type": "TYPE",
    "-eq": "EQUALS",
    "-neq": "NOT_EQUAL",
    "-lt": "LT",
    "-le": "LTE",
    "-gt": "GT",
    "-ge": "GTE",
    "-len": "SIZE",
    "-in": "IN",
    "-nin": "NOT_IN",
    "-contains": "CONTAINS",
    "-ncontains": "NOT_CONTAINS",
    "-exists": "PRESENT",
    "-nexists": "NOT_EXISTS",
  }),
);
const SIZE_MODES = new Map(Object.entries({ "<": "SIZE-LT", "<=": "SIZE-LTE", ">": "SIZE-GT", ">=": "SIZE-GTE" }));
const RESPONSE_PATHS = new Map(Object.entries({ "response.body": "*", "response.headers": "rt:headers" }));

export class QtlBlocks {
  readonly blocks: Block[] = [{ fields: [], tests: [] }];

  /** `iterables` are the variables that SELECT_ALL has filled so far in the test. */
  constructor(
    private readonly qtl: Qtl,
    private readonly placeholders: QapirPlaceholders,
    private readonly iterables: Set<string>,
    private readonly problems: Problems,
  ) {}

  add(statement: Statement): void {
    const isSelect = ({ keyword }: Clause): boolean => keyword.startsWith("SELECT");
    const isFrom = ({ keyword }: Clause): boolean => keyword === "FROM";
    const leads = statement.findIndex(isFrom) < statement.findIndex(isSelect);
    for (const [index, clause] of statement.entries()) {
      const [before, after] = [statement.slice(0, index).findLast(isFrom), statement.slice(index).find(isFrom)];
      const source = (leads ? before : (after ?? before))?.parts[0]?.variable;
      if (isSelect(clause) && !source)
        this.problems.add(this.qtl.place(clause), `This ${clause.keyword} has no FROM.`, "Add FROM ${response.body}.");
      else if (isFrom(clause) && !statement.some(isSelect))
        this.problems.add(this.qtl.place(clause), "This FROM has no SELECT.");
      for (const part of clause.parts) {
        if (isSelect(clause) && source)
          this.open("fields").push(this.field(part, source, clause.keyword === "SELECT_ALL"));
        else if (clause.keyword === "SET") this.blocks.push({ set: this.assignment(part) });
        else if (clause.keyword.startsWith("EXPECT"))
          this.open("tests").push(...this.tests(part, clause.keyword === "EXPECT_ALL"));
      }
    }
  }

  /** A step captures before it checks, so a field that follows a test starts another. */
  private open(kind: "fields" | "tests"): Tree[] {
    const last = this.blocks.at(-1);
    if (last && "fields" in last && (kind === "tests" || last.tests.length === 0)) return last[kind];
    const block = { fields: [], tests: [] };
    this.blocks.push(block);
    return block[kind];
  }

  private reference(variable: Token): string {
    return this.qtl.text(variable).slice(2, -1);
  }

  private pathOf(variable: Token): string {
    const reference = this.reference(variable);
    return RESPONSE_PATHS.get(reference) ?? `rt:vars.${this.placeholders.nameOf(reference, this.qtl.place(variable))}`;
  }

  private target(variable: Token, isIterable = false): string {
    const [reference, place] = [this.reference(variable), this.qtl.place(variable)];
    if (!/^(?:var|env)\.[^#]+$/.test(reference))
      return (
        this.problems.add(place, `\${${reference}} cannot be set.`, "Use ${var.name} or ${env.name}.") ?? "unknown"
      );
    if (isIterable) this.iterables.add(reference);
    else this.iterables.delete(reference);
    return this.placeholders.nameOf(reference, place);
  }

  private field({ variable, value }: Part, source: Token, each: boolean): Tree {
    const selector = value ?? variable;
    const written = this.qtl.text(selector);
    const from = this.pathOf(source);
    const name = written.replace(/^\$\.|^["']|["']$/g, "");
    const path =
      from === "rt:headers" ? childPath(from, name) : /^\$(?![{\w])/.test(written) ? written : `$.${written}`;
    return build(this.qtl.place(selector, variable), {
      path: this.placeholders.text(build(this.qtl.place(selector), path)),
      from: from.startsWith("rt:vars") ? from : undefined,
      save: this.target(variable, each),
      each: each || undefined,
      unwrap: /\[\s*\?/.test(written) || undefined,
      optional: true,
    });
  }

  private assignment({ variable, value }: Part): Tree {
    return build(this.qtl.place(variable, value), {
      action: "set",
      key: this.target(variable),
      value: value && this.value(value),
    });
  }

  private tests({ variable, term = variable, value, ifExists }: Part, each: boolean): Tree[] {
    const [place, name] = [this.qtl.place(variable, value ?? term), this.qtl.text(term)];
    const mode = MODES.get(name);
    if (!mode)
      return (
        this.problems.add(this.qtl.place(term), `There is no term ${name}.`, suggest(name, [...MODES.keys()])) ?? []
      );
    if (name.endsWith("exists") === (value !== undefined)) {
      const message = value ? `${name} takes no value.` : `${name} needs a value.`;
      return (
        this.problems.add(value ? this.qtl.place(value) : place, message, value && "Is an AND missing before this?") ??
        []
      );
    }
    const [only, second] = value?.type === "run" ? value.tokens : [];
    // Two variables of SELECT_ALL are equal item by item just when the lists are.
    const isPairwise =
      each && only?.type === "variable" && !second && this.iterables.has(this.reference(only)) && !name.endsWith("in");
    if (isPairwise && name !== "-eq")
      this.problems.add(place, `Two variables of SELECT_ALL can only be compared with -eq.`);
    const common = {
      field: this.pathOf(variable),
      each: (each && !isPairwise) || undefined,
      if_exists: ifExists || undefined,
      nullable: ifExists || undefined,
    };
    // Natively null simply differs from everything, or equals null; here it is a value that is not there.
    const needsValue = !ifExists && (name === "-neq" || name === "-nin" || isPairwise);
    // These would pass over no items.
    const needsItems = each && (ifExists || isPairwise || name === "-nexists");
    const tests: (DraftObject | false)[] = [
      needsItems && { field: common.field, mode: "SIZE-GT", value: 0 },
      needsValue && { ...common, each: each || undefined, mode: "PRESENT" },
      { ...common, mode, ...(value && this.operand(name, value)) },
    ];
    return tests.flatMap((test) => (test ? build(place, test) : []));
  }

  private operand(term: string, value: Value): DraftObject {
    const [written, place] = [this.qtl.text(value), this.qtl.place(value)];
    if (term === "-type")
      return { value: build(place, written.replace(/^["']|["']$/g, "").replace(/^bool$/, "boolean")) };
    if (term === "-len") {
      const [, sign = "", count = ""] = /^([<>]=?|==?|)\s*(.*)$/s.exec(written) ?? [];
      return {
        mode: SIZE_MODES.get(sign) ?? "SIZE",
        value: spellsNumber(count) ? build(place, numberFrom(count)) : this.placeholders.text(build(place, count)),
      };
    }
    if (/^-[lg][te]$/.test(term) && !spellsNumber(written.replace(/^"|"$/g, "")) && !written.includes("${")) {
      return this.problems.add(place, `${term} only compares numbers.`) ?? { value: 0 };
    }
    return { value: this.value(value) };
  }

  private value(value: Value): Draft {
    const [written, place] = [this.qtl.text(value), this.qtl.place(value)];
    if (value.type === "list")
      return build(
        place,
        value.items.map((item) => this.value(item)),
      );
    const { tokens } = value;
    // Without this, the rest of the statement would pass for the words of one value.
    const swallowed = tokens.find(
      (token, index) => index > 0 && token.type === "variable" && MODES.has(this.qtl.text(tokens[index + 1] ?? token)),
    );
    if (swallowed) this.problems.add(this.qtl.place(swallowed), "An AND is missing before this.");
    if (tokens.length === 1 && tokens[0]?.type === "quoted") {
      const text = parseJson(written);
      return this.placeholders.text(
        build(place, typeof text === "string" ? text : written.slice(1, -1).replace(/\\(['"\\])/g, "$1")),
      );
    }
    if (spellsNumber(written)) return build(place, numberAsWritten(written));
    return /^(?:true|false)$/.test(written)
      ? build(place, written === "true")
      : this.placeholders.value(build(place, written));
  }
}
