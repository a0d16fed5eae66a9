// A Postman collection, of version 2.0 or 2.1, as a draft.
import { isObject } from "../../lang/value.js";
import { problem } from "../../source/problem.js";
import { plainValue, spellingOf, stringOf, type Tree } from "../../source/tree.js";
import type { Draft, Step, Variable } from "../draft.js";
import type { Input } from "../input.js";
import { POSTMAN } from "../script/dialects.js";
import { readScript } from "../script/read.js";
import { judged, stepsOf } from "../script/steps.js";
import { Stores } from "../script/stores.js";
import type { Effect } from "../script/terms.js";
import { type Text, variableName } from "../text.js";
import { carriersOf, secretsOf } from "./auth.js";
import { Placeholders } from "./placeholders.js";
import { type Inherited, requestOf } from "./request.js";
import { enabledAt, isOn, objectAt, objectsAt, partOf, textAt, textsAt } from "./shape.js";

interface Outer extends Inherited {
  /** Those of the collection first, and those of the request last. */
  readonly events: readonly Tree[];
}

export function readPostman(input: Input): Draft {
  const { tree } = input.parsed();
  // Postman's API wraps a collection so.
  const root = objectAt(tree, "collection") ?? tree;
  if (!partOf(root, "item"))
    throw problem(root, 'This Postman collection has no "item".', "Export it from Postman as version 2.1.");
  return new Collection(root).draft();
}

function keyOf(variable: Tree): string {
  return textAt(variable, "key") ?? textAt(variable, "id") ?? "";
}

class Collection {
  private readonly stores = new Stores();
  private readonly hidden: string[] = [];
  private readonly carriers: string[] = [];
  private readonly values: ReadonlyMap<string, string>;
  private readonly names: ReadonlySet<string>;
  /** What the values of variables refer to. */
  private readonly shared: Placeholders;

  constructor(private readonly root: Tree) {
    const variables = enabledAt(root, "variable");
    this.values = new Map(variables.map((one) => [keyOf(one), spellingOf(partOf(one, "value")) ?? ""]));
    this.names = new Set(this.values.keys());
    this.shared = new Placeholders(this.names, "collection_");
    for (const name of this.names) this.stores.write(name, "collection");
  }

  draft(): Draft {
    const { root, shared, values } = this;
    const defaults = this.variables(root);
    const steps = this.items(root, this.within(root, { auth: undefined, behaviour: {}, events: [], values }));
    return {
      name: textAt(objectAt(root, "info"), "name"),
      defaults: [...defaults, ...shared.computed],
      steps: [...shared.todos, ...steps],
      hidden: this.hidden,
      carriers: this.carriers.filter((name) => defaults.some((one) => one.name === name)),
    };
  }

  private variables(tree: Tree): Variable[] {
    const variables = objectsAt(tree, "variable").flatMap((one): Variable[] => {
      const [key, written] = [keyOf(one), partOf(one, "value")];
      const isSecret = textAt(one, "type") === "secret" || textAt(one, "secret") === "true";
      const text = stringOf(written);
      if (isSecret && text && !text.includes("{{")) this.hidden.push(text);
      // One that stands for itself is there to be given.
      if (!isOn(one) || key === "" || text?.includes(`{{${key}}}`)) return [];
      const value = text !== undefined ? this.shared.text(text) : written ? plainValue(written) : "";
      return [{ name: variableName(key), value, isSecret }];
    });
    return [...new Map(variables.map((one) => [one.name, one])).values()];
  }

  private within(tree: Tree, outer: Outer): Outer {
    const auth = objectAt(partOf(tree, "request"), "auth") ?? objectAt(tree, "auth");
    if (auth) {
      this.hidden.push(...secretsOf(auth));
      this.carriers.push(...carriersOf(auth));
    }
    const stated = objectAt(tree, "protocolProfileBehavior");
    const behaviour = stated && plainValue(stated);
    return {
      values: outer.values,
      auth: (textAt(auth, "type") ?? "inherit") === "inherit" ? outer.auth : auth,
      behaviour: isObject(behaviour) ? { ...outer.behaviour, ...behaviour } : outer.behaviour,
      events: [...outer.events, ...enabledAt(tree, "event")],
    };
  }

  private items(tree: Tree, outer: Outer): Step[] {
    return enabledAt(tree, "item").flatMap((item): Step[] => {
      const [inner, request] = [this.within(item, outer), partOf(item, "request")];
      if (request?.kind === "list") throw problem(request, '"request" must be an object, or a URL.');
      if (request && !partOf(item, "item")) return this.request(item, request, inner);
      if (!partOf(item, "item")) throw problem(item, 'This item has neither a "request" nor an "item".');
      const vars = this.variables(item).filter(({ name }) => !this.names.has(name));
      const steps = this.items(item, inner);
      return steps.length > 0 ? [{ kind: "section", title: textAt(item, "name") || "Folder", vars, steps }] : [];
    });
  }

  private request(item: Tree, tree: Tree, outer: Outer): Step[] {
    const before = stepsOf(this.effects(outer, "prerequest"));
    const placeholders = new Placeholders(this.names);
    const request = requestOf(tree, outer, placeholders);
    const { status = "any", checks, after } = judged(this.effects(outer, "test"));
    return [
      ...before,
      ...placeholders.computed.map((one): Step => ({ kind: "set", ...one })),
      ...placeholders.todos.map((todo) => ({ place: item, ...todo })),
      { ...request, title: textAt(item, "name"), place: item, status, ...checks },
      ...after,
    ];
  }

  private effects({ events }: Outer, listen: "prerequest" | "test"): Effect[] {
    const template = (written: string): Text | undefined => {
      const placeholders = new Placeholders(this.names);
      const text = placeholders.text(written);
      return placeholders.computed.length + placeholders.todos.length > 0 ? undefined : text;
    };
    const setting = { dialect: POSTMAN, stores: this.stores, hasResponse: listen === "test", template };
    return events
      .filter((event) => textAt(event, "listen") === listen)
      .flatMap((event): Effect[] => {
        const script = partOf(event, "script");
        if (partOf(script, "src"))
          return [{ kind: "todo", reason: "This script is kept elsewhere", text: `${listen} script`, place: event }];
        const text = stringOf(script) ?? textsAt(script, "exec").join("\n");
        return text.trim() === "" ? [] : readScript(text, setting, event);
      });
  }
}
