/** The lists and objects that are known to meet a rule. Copies of a body share most of theirs, and need not be walked again. */
export class Passed {
  private readonly rules = new WeakMap<object, Map<unknown, number>>();

  /** `manner` tells apart the ways in which one rule may be applied. */
  has(value: object, rule: unknown, manner: number): boolean {
    return this.rules.get(value)?.get(rule) === manner;
  }

  add(value: object, rule: unknown, manner: number): void {
    this.rules.set(value, (this.rules.get(value) ?? new Map()).set(rule, manner));
  }
}
