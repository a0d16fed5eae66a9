// Carries what one step creates into the requests of later ones.
import type { Operation } from "../../openapi/operations.js";
import type { Field, Value } from "../draft.js";
import { concat, isText, type Text, typed, variable } from "../text.js";
import { entriesIn, isValueList, isValueObject, mapEntries } from "../value.js";
import { type Chain, namesInPath, type Origin } from "./chain.js";
import type { Inputs } from "./inputs.js";
import { claim, keyOf } from "./names.js";
import { plainText } from "./writing.js";

/** By the name of a path parameter, and of any other parameter or property. */
export interface Origins {
  readonly inPath: ReadonlyMap<string, Origin>;
  readonly elsewhere: ReadonlyMap<string, Origin>;
}

export function originsOf(operation: Operation, { parameters, payload }: Inputs, chain: Chain): Origins {
  const found = (names: readonly string[], find: (name: string) => Origin | undefined): Map<string, Origin> =>
    new Map(names.flatMap((name) => [find(name) ?? []].flat().map((origin) => [name, origin])));
  const inPath = found(namesInPath(operation), (name) => chain.ofPath(operation, name));
  const ownId = operation.path.endsWith("}") ? inPath.get(namesInPath(operation).at(-1) ?? "") : undefined;
  const asInPath = (name: string): Origin | undefined => {
    const origin = inPath.get(name) ?? (name === "id" ? ownId : undefined);
    return origin?.name.endsWith("id") ? origin : undefined;
  };
  const anywhere = (name: string): Origin | undefined => asInPath(name) ?? chain.ofName(operation, name);
  const others = parameters.flatMap(({ parameter }) => (parameter.location === "path" ? [] : parameter.name));
  const keys = isValueObject(payload?.value) ? Object.keys(payload.value) : [];
  // An example goes as its author wrote it, but must not contradict its path.
  const elsewhere = [...found(others, anywhere), ...found(keys, payload?.isExample ? asInPath : anywhere)];
  return { inPath, elsewhere: new Map(elsewhere.filter(([, { capture }]) => capture)) };
}

export class Carrier {
  /** What each step so far sends, and what it captures for later ones. */
  private readonly steps = new Map<Operation, { readonly inputs: Inputs; readonly fields: Field[] }>();

  constructor(private readonly taken: Set<string>) {}

  /** The list grows as later steps ask for values. */
  fieldsOf(operation: Operation, inputs: Inputs): readonly Field[] {
    const fields: Field[] = [];
    this.steps.set(operation, { inputs, fields });
    return fields;
  }

  inPath({ parameters }: Inputs, { inPath }: Origins): Map<string, Text> {
    return new Map(
      [...inPath].flatMap(([name, origin]): [string, Text][] => {
        const chosen = this.chosen(origin, name);
        const hasValue = parameters.some(({ parameter }) => parameter.location === "path" && parameter.name === name);
        const capture = origin.capture ?? (chosen === undefined && !hasValue ? origin.guess : undefined);
        const saved = this.saved({ ...origin, capture });
        const text = saved === undefined ? chosen : variable(saved);
        return text === undefined ? [] : [[name, text]];
      }),
    );
  }

  into({ parameters, payload }: Inputs, { elsewhere }: Origins): Inputs {
    const carried = (value: Value, name: string, keepsType: boolean): Value => {
      const origin = isValueList(value) || isValueObject(value) ? undefined : elsewhere.get(name);
      const saved = origin && this.saved(origin);
      if (saved === undefined) return value;
      return keepsType && !isText(value) ? typed(origin?.capture?.regex ? `${saved}|number` : saved) : variable(saved);
    };
    return {
      parameters: parameters.map((one) => ({ ...one, value: carried(one.value, one.parameter.name, false) })),
      payload:
        payload && isValueObject(payload.value)
          ? { ...payload, value: mapEntries(payload.value, (value, name) => carried(value, name, true)) }
          : payload,
    };
  }

  /** The variable that holds it; undefined if its step does not come earlier. */
  private saved({ operation, capture, name }: Origin): string | undefined {
    const fields = this.steps.get(operation)?.fields;
    if (!fields || !capture) return undefined;
    const known = fields.find(({ path }) => path === capture.path);
    if (known) return known.save;
    const save = claim(this.taken.has(name) ? `new_${name}` : name, this.taken);
    fields.push({ path: capture.path, save, more: { regex: capture.regex } });
    return save;
  }

  /** A key that the client chose, such as the `name` that it posted. */
  private chosen({ operation }: Origin, name: string): Text | undefined {
    const body = this.steps.get(operation)?.inputs.payload?.value;
    const entries = isValueObject(body) ? entriesIn(body) : [];
    const [, value] =
      entries.find(([key]) => keyOf(key) === keyOf(name)) ??
      entries.find(([key]) => /^(?:id|name|key|slug|code)$/.test(key) && keyOf(name).endsWith(key)) ??
      [];
    if (value === undefined || value === null || isValueList(value) || isValueObject(value)) return undefined;
    const text = plainText(value);
    return typeof text === "string" ? encodeURIComponent(Buffer.from(text).toString()) || undefined : concat([text]);
  }
}
