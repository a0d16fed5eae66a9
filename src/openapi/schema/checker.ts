import { LangError } from "../../lang/error.js";
import { limitingTime } from "../../lang/regex.js";
import type { Json } from "../../lang/value.js";
import { at, problem } from "../../source/problem.js";
import type { Tree } from "../../source/tree.js";
import type { ApiDocument, Checker, Violation } from "../document.js";
import type { Family } from "./family.js";
import { Findings } from "./findings.js";
import { Judge } from "./judge.js";
import type { References } from "./references.js";
import { Rules, type Schema } from "./rules.js";
import { valueAt } from "./stand-ins.js";
import { Translator } from "./translate.js";
import { violationsOf } from "./violations.js";

export function checkersOf(references: References, family: Family): ApiDocument["checkerFor"] {
  const [rules, ofBodies, ofCopies] = [new Rules(), new Judge(), new Judge(true)];
  const sides = {
    request: { translator: new Translator(references, family, rules, "request"), checkers: new Map<Tree, Checker>() },
    response: { translator: new Translator(references, family, rules, "response"), checkers: new Map<Tree, Checker>() },
  };

  const check = (judge: Judge, tree: Tree, schema: Schema, value: Json, path: string): Violation[] => {
    const spot = { parent: judge.standIns.replace([value]), key: 0 };
    if (judge.passes(schema, valueAt(spot), spot)) return [];
    const violations = judge.isForCopies
      ? []
      : violationsOf(new Findings(judge, rules).of(schema, valueAt(spot), spot), path);
    return violations.length > 0
      ? violations
      : [{ rule: tree, message: `${path || "The body"} does not meet its schema.` }];
  };

  return (tree, side) => {
    const { translator, checkers } = sides[side];
    const known = checkers.get(tree);
    if (known) return known;
    const schema = placed(tree, () => translator.translate(tree));
    const { hasRegex } = translator;
    const checker: Checker = (value, path = "", isCopy = false) => {
      const judge = isCopy ? ofCopies : ofBodies;
      const work = (): Violation[] => check(judge, tree, schema, value, path);
      try {
        return placed(tree, hasRegex ? () => judge.withoutTimeLimit(work) ?? inTime(judge, work) : work);
      } finally {
        judge.reset();
      }
    };
    checkers.set(tree, checker);
    return checker;
  };
}

/** Compiling is not a pattern's fault, so work that had to compile gets another turn. */
function inTime<T>(judge: Judge, work: () => T): T {
  for (;;) {
    const before = judge.compilations;
    try {
      return limitingTime("A pattern of the schema", work);
    } catch (error) {
      if (!(error instanceof LangError) || judge.compilations === before) throw error;
      judge.reset();
    }
  }
}

function placed<T>(tree: Tree, work: () => T): T {
  try {
    return at(tree, work);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw problem(tree, "This schema cannot be used: it is nested too deep.");
  }
}
