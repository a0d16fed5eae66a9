// A value that a response gave and a later request sent becomes a field and a placeholder.
import { isSecretName } from "../../secrets/names.js";
import type { Field, Request } from "../draft.js";
import type { Entry } from "./entries.js";
import { givenNames, isDistinct, isIdentifying, variableFor } from "./names.js";
import { type Offer, offersOf, Wanted } from "./offers.js";
import { type Lookup, type Use, withVariables } from "./uses.js";

export interface Call {
  readonly entry: Entry;
  readonly request: Request;
}

interface Given {
  readonly offer: Offer;
  /** Those of the step that gave it. */
  readonly fields: Field[];
  readonly isByWrite: boolean;
  name?: string;
}

/** A request for each call, and the recorded credentials that they capture. */
export function chained(calls: readonly Call[]): { requests: Map<Entry, Request>; credentials: string[] } {
  const wanted = new Wanted();
  const noting: Lookup = ({ value }) => void wanted.add(value);
  for (const { request } of calls) withVariables(request, noting);
  const ledger = new Ledger();
  const requests = new Map<Entry, Request>();
  for (const { entry, request } of calls) {
    const sent = new Sent();
    const filled = withVariables(request, (use) => {
      if (!use.isAuthorization) sent.add(use);
      return ledger.variableOf(use);
    });
    const fields: Field[] = [];
    ledger.enter(offersOf(entry, wanted), sent, fields, entry.method !== "GET");
    requests.set(entry, { ...filled, fields });
  }
  return { requests, credentials: ledger.credentials };
}

const keysOf = (value: string, names: readonly string[]): string[] => names.map((name) => `${name}\n${value}`);

class Sent {
  private readonly values = new Set<string>();
  private readonly named = new Set<string>();

  add({ value, names }: Use): void {
    this.values.add(value);
    for (const key of keysOf(value, names)) this.named.add(key);
  }

  has(value: string, keys: readonly string[], isOdd: boolean): boolean {
    return isOdd ? this.values.has(value) : keys.some((key) => this.named.has(key));
  }
}

class Ledger {
  readonly credentials: string[] = [];
  private readonly byValue = new Map<string, Given>();
  private readonly byName = new Map<string, Given>();
  /** What was sent before any response gave it: the user's own. */
  private readonly own = new Sent();
  private readonly counts = new Map<string, number>();
  private readonly taken = new Set<string>();

  /** A response that only repeats what was sent gives nothing. */
  enter(offers: readonly Offer[], sent: Sent, fields: Field[], isByWrite: boolean): void {
    for (const offer of offers) {
      const { value, key, isListed } = offer;
      const isOdd = isDistinct(value, key);
      if (!isOdd && isListed && !isIdentifying(key)) continue;
      const keys = keysOf(value, givenNames(offer));
      const isNewId = !isOdd && isByWrite && isIdentifying(key);
      if (sent.has(value, keys, isOdd) || (!isNewId && this.own.has(value, keys, isOdd))) continue;
      const given = { offer, fields, isByWrite };
      if (isOdd) keep(this.byValue, value, given);
      for (const one of keys) keep(this.byName, one, given);
    }
  }

  variableOf(use: Use): ReturnType<Lookup> {
    const odd = this.byValue.get(use.value);
    const named = keysOf(use.value, use.names).flatMap((key) => this.byName.get(key) ?? []);
    const given = odd ? (named.find((one) => isAsGood(one, odd)) ?? odd) : named[0];
    if (!given) {
      this.own.add(use);
      return undefined;
    }
    given.name ??= this.capture(given);
    return { name: given.name, type: given.offer.type };
  }

  private capture({ offer, fields }: Given): string {
    const base = variableFor(offer);
    let name = base;
    while (this.taken.has(name)) {
      const count = (this.counts.get(base) ?? 1) + 1;
      this.counts.set(base, count);
      name = `${base}_${count}`;
    }
    this.taken.add(name);
    // The number at its end would hide that the name is a secret's.
    const more = isSecretName(base) && !isSecretName(name) ? { secret: true } : undefined;
    fields.push({ path: offer.path, save: name, more });
    if (isSecretName(offer.key)) this.credentials.push(offer.value);
    return name;
  }
}

/** Of two places in one response, that with the agreeing name is meant, unless it is harder to find again. */
function isAsGood(named: Given, first: Given): boolean {
  const isPart = (given: Given): boolean => given.offer.path.includes("(");
  return (
    named.fields === first.fields && named.offer.isListed === first.offer.isListed && isPart(named) === isPart(first)
  );
}

/** The latest response wins, but not a list that shows what an earlier step made: its order may differ next time. */
function keep(index: Map<string, Given>, key: string, given: Given): void {
  const earlier = index.get(key);
  const isOnlyShown = given.offer.isListed && earlier?.isByWrite && !earlier.offer.isListed;
  if (earlier?.fields !== given.fields && !isOnlyShown) index.set(key, given);
}
