import type { JsonObject } from "../lang/value.js";
import { isSecretName } from "../secrets/names.js";
import { commonBase } from "./base-url.js";
import { withoutCredentials } from "./credentials.js";
import { type Draft, everyStep, type Note, namesSetBy } from "./draft.js";
import { rootOf, Speller, stated } from "./speller.js";
import { isPlaceholder, nameIn, Template, variable } from "./text.js";
import type { Vault } from "./vault.js";
import { faultOf } from "./vet.js";
import { type Paths, Writer } from "./writer.js";

export interface Converted {
  readonly document: JsonObject;
  /** Masked, and each one line. */
  readonly notes: readonly Note[];
  /** The names to give with `--secret`, and with `--key`. */
  readonly secrets: readonly string[];
  readonly keys: readonly string[];
}

const BUILT_IN = /^(?:NOW|TODAY)(?:_UTC)?$|^(?:TIMESTAMP|UUID|counter)$/;

export function documentOf(original: Draft, paths: Paths): Converted {
  const used = namesUsedIn(original);
  const { draft, vault } = withoutCredentials(original, used);
  // Few drafts have a step that `check` refuses, and one look at them all is much quicker than a look at each.
  const trusting = written(draft, vault, used, paths, false);
  return faultOf(trusting.document, paths.folder) === undefined ? trusting : written(draft, vault, used, paths, true);
}

function written(draft: Draft, vault: Vault, used: ReadonlySet<string>, paths: Paths, vets: boolean): Converted {
  const speller = new Speller(vault);
  const base = draft.baseUrl ?? commonBase(draft);
  const defined = [...(draft.defaults ?? []), ...(draft.vars ?? [])].map(({ name }) => name);
  const hasToken = [used, vault.names, new Set([...defined, ...everyStep(draft.steps).flatMap(namesSetBy)])].some(
    (names) => names.has("token"),
  );
  const writer = new Writer(speller, paths, base, hasToken, vets);
  for (const name of defined) speller.setSoFar.add(name);
  // Manuals write a stand-in such as https://<your-domain>, which `check` refuses.
  const isStandIn = typeof base === "string" && /^https?:/i.test(base) && !URL.canParse(base);
  const system = base === undefined ? undefined : { base_url: speller.text(isStandIn ? variable("base_url") : base) };
  const actions = writer.steps(draft.steps);
  // These are worked out when they are used, so they may use what a step captures.
  const todos: JsonObject[] = [];
  const [defaults, vars] = [draft.defaults, draft.vars].map((variables) => writer.variables(variables, todos));
  const needed = [...speller.needed].filter((name) => !BUILT_IN.test(name));
  const isSecret = (name: string): boolean =>
    vault.names.has(name) || vault.names.has(rootOf(name)) || isSecretName(name);
  const unused = [...vault.names].filter(
    (name) => !speller.setSoFar.has(name) && !speller.needed.has(name) && !BUILT_IN.test(name),
  );
  const notes = [
    ...(draft.notes ?? []).map((note) => ({ ...note, message: vault.maskedTitle(note.message) })),
    ...writer.notes,
  ];
  if (isStandIn)
    notes.push({ message: vault.maskedTitle(`${base} is no URL, so the variable base_url stands for it.`) });
  if (unused.length > 0)
    notes.push({
      message: `No request uses ${unused.join(", ")}. If you add one that does, give the value with --secret.`,
    });
  return {
    document: stated({
      name: draft.name === undefined ? undefined : speller.title(draft.name),
      system,
      defaults,
      vars,
      actions: [...todos, ...actions],
    }),
    notes,
    secrets: needed.filter(isSecret),
    keys: needed.filter((name) => !isSecret(name)),
  };
}

function namesUsedIn(part: unknown, names = new Set<string>()): Set<string> {
  if (part instanceof Template) {
    for (const piece of part.pieces) {
      if (isPlaceholder(piece)) names.add(nameIn(piece));
      else namesUsedIn(piece, names);
    }
  } else if (
    Array.isArray(part) ||
    (typeof part === "object" && part && Object.getPrototypeOf(part) === Object.prototype)
  )
    for (const inner of Object.values(part)) namesUsedIn(inner, names);
  return names;
}
