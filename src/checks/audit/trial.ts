import type { Response } from "../../http/response.js";
import { Passed } from "../../lang/check/passed.js";
import { LangError } from "../../lang/error.js";
import { type FilledPath, ignoring } from "../../lang/path/ignore.js";
import type { Match } from "../../lang/path/match.js";
import type { Json } from "../../lang/value.js";
import type { Captures, Change } from "../../variables/captures.js";
import type { Judge } from "../judge.js";
import type { Evidence } from "../reading.js";
import { type Fault, spoiledStatus, spoilingsOf } from "./faults.js";
import { placesOf } from "./places.js";
import { Spoiler } from "./spoiled.js";

export const STATUS_PLACE = "rt:status";
export const MOST_PLACES = 2000;
const LARGE_FROM_BYTES = 20_000;

export interface Tried {
  readonly place: string;
  readonly fault: Fault;
  isCaught: boolean;
}

interface Case extends Tried {
  /** Made anew each time, since thousands of copies of a body would not fit in memory. */
  spoil(): Response;
  readonly changedAt?: readonly (string | number)[];
  /** What the checks so far would have captured from the spoiled response. */
  captures?: Captures | undefined;
}

/** The faults that one response could have had, and which of them its checks would have caught. */
export class Trial {
  private readonly cases: Case[] = [];
  private readonly passed = new Passed();
  private readonly isLarge: boolean;
  /** The places with faults that are past the limit. */
  readonly leftOut: number;

  constructor(response: Response, ignored: readonly FilledPath[]) {
    this.isLarge = response.reply.bytes.length >= LARGE_FROM_BYTES;
    const spoiler = new Spoiler(response);
    const body = bodyToAudit(response, ignored);
    const inBody = ignored.filter(({ path }) => path.source === "json");
    const spots = (body === undefined ? [] : placesOf(body, ignoring(inBody, body))).filter(
      ({ match }) => spoilingsOf(match).length > 0,
    );
    this.leftOut = Math.max(0, spots.length - MOST_PLACES);
    if (!ignored.some(({ path }) => path.source === "status")) {
      const spoil = (): Response => spoiler.withStatus(spoiledStatus(response.reply.status));
      this.cases.push({ place: STATUS_PLACE, fault: "status", isCaught: false, spoil });
    }
    for (const { place, match } of spots.slice(0, MOST_PLACES))
      for (const [fault, replacement] of spoilingsOf(match))
        this.cases.push({
          place,
          fault,
          isCaught: false,
          changedAt: keysTo(match),
          spoil: () => spoiler.withValue(match, replacement),
        });
  }

  get tried(): Tried[] {
    return this.cases.map(({ place, fault, isCaught }) => ({ place, fault, isCaught }));
  }

  /** Gives each fault that is still unnoticed to a judge that has passed the true response. */
  rejudge(judge: Judge, evidence: Evidence): void {
    for (const one of this.cases) {
      if (one.isCaught) continue;
      const variables = evidence.variables.through(one.captures);
      const copy = { changedAt: one.changedAt, passed: this.passed, isLarge: this.isLarge };
      const { failures, captures } = judge({ ...evidence, variables, response: one.spoil(), copy });
      one.isCaught = failures.length > 0;
      one.captures = one.isCaught ? undefined : captures;
    }
  }

  /** A variable that something else has set no longer depends on this response. */
  forget({ holder, name }: Omit<Change, "value">): void {
    for (const { captures } of this.cases) captures?.forget(holder, name);
  }
}

function keysTo({ parent, key }: Match): (string | number)[] {
  return parent && key !== undefined ? [...keysTo(parent), key] : [];
}

/** Undefined if the body is not JSON, or is ignored whole. */
export function bodyToAudit(response: Response, ignored: readonly FilledPath[]): Json | undefined {
  const isWhole = ({ path: { source, steps, jsonPath }, values }: FilledPath): boolean => {
    const isAtRoot = (jsonPath?.(values) ?? "$") === "$" && steps.every(({ kind }) => kind === "whole");
    return source === "body" || (source === "json" && isAtRoot);
  };
  try {
    return ignored.some(isWhole) ? undefined : response.json;
  } catch (error) {
    // It is nested too deep for any check to read.
    if (error instanceof LangError) return undefined;
    throw error;
  }
}
