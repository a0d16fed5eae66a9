import type { StepAudit } from "../checks/audit/tally.js";
import { formatOfSource } from "../formats/formats.js";
import { scalarsOf } from "../lang/value.js";
import type { Event } from "../run/events.js";
import { type Mask, MOST_LEARNED } from "../secrets/mask.js";
import { SHORTEST_DISTINCT } from "../secrets/secrets.js";
import { exposedIn } from "./redact.js";
import { urlWithoutBase } from "./request-text.js";
import type { Audit, AuditedStep } from "./results.js";

/** Such as the "required" of `{"password": "required"}`, which another body may have as an ordinary key. */
const PLAIN_WORD = /^[a-z_]{1,11}$/i;

/** What an exchange holds under secret names, and could not turn up in another by chance. */
export function lastingSecretsIn(event: Event): string[] {
  if (event.type !== "exchange" && event.type !== "preliminary") return [];
  return scalarsOf(exposedIn(event.exchange))
    .slice(0, MOST_LEARNED)
    .map(String)
    .filter((text) => text.length >= SHORTEST_DISTINCT && !PLAIN_WORD.test(text));
}

export function auditOf(steps: AuditedStep[]): Audit {
  const sum = (field: "caught" | "total"): number => steps.reduce((count, step) => count + step[field], 0);
  const byPlace = (a: AuditedStep, b: AuditedStep): number =>
    (a.path < b.path ? -1 : Number(a.path > b.path)) || a.line - b.line || a.column - b.column;
  return { caught: sum("caught"), total: sum("total"), steps: steps.toSorted(byPlace) };
}

export function redactTitle(title: StepAudit["title"], mask: Mask): string {
  return typeof title === "string"
    ? mask.data(title, 500)
    : `${mask.text(title.method)} ${urlWithoutBase({ url: mask.data(title.url, 500), baseUrl: title.baseUrl })}`;
}

export function redactAudit(steps: readonly StepAudit[], general: Mask): Audit {
  const files = new Set(steps.map(({ place }) => place.file));
  const tools = new Map([...files].map((file) => [file, formatOfSource(file)?.tool]));
  const redacted = steps.map(
    ({ place: { file, start }, title, secrets, caught, total, missed, leftOut }): AuditedStep => {
      const mask = general.knowing(secrets);
      const format = tools.get(file);
      const { line, lineStart } = file.locate(start);
      return {
        path: file.path,
        line,
        column: start - lineStart + 1,
        title: redactTitle(title, mask),
        ...(format && { format: { ...format } }),
        caught,
        total,
        // A key of a body may be a secret.
        missed: missed.map(({ place, faults }) => ({ place: mask.data(place, 1000), faults: [...faults] })),
        ...(leftOut > 0 && { leftOut }),
      };
    },
  );
  return auditOf(redacted);
}
