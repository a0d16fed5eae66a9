// `--audit-fix`: gathers the shape of each step's bodies during a run, and afterwards writes what is not checked.
import type { StepAudit } from "../checks/audit/tally.js";
import { bodyToAudit } from "../checks/audit/trial.js";
import { ignoring } from "../lang/path/ignore.js";
import type { PathSlot } from "../plan/slot.js";
import { redactTitle } from "../report/audit.js";
import { maskFor } from "../report/redact.js";
import type { Mending } from "../report/results.js";
import type { Pass } from "../run/auditor.js";
import type { Mask } from "../secrets/mask.js";
import { identityOf } from "../source/output.js";
import type { Place } from "../source/place.js";
import { Problems } from "../source/problem.js";
import { mendFile, type Patient } from "./file.js";
import { needOf } from "./needs.js";
import { addBody, Shape } from "./shape.js";

const keyOf = ({ file, start }: Place): string => `${identityOf(file.path)}:${start}`;
const holdsSecret = (key: string, mask: Mask): boolean => mask.data(key, Number.POSITIVE_INFINITY) !== key;

export class Mender {
  private readonly shapes = new Map<string, Shape>();

  /** `secrets` knows every secret of the run, also under --show-secrets. */
  constructor(
    private readonly secrets: Mask,
    private readonly encoding: string | undefined,
  ) {}

  /** A run that the audit does not count is gathered too: the new pattern will judge it, and it must pass again. */
  readonly notePass = ({ step, response, exchanges, variables }: Pass): void => {
    if (step.audit === false) return;
    const key = keyOf(step.place);
    const shape = this.shapes.get(key) ?? new Shape();
    this.shapes.set(key, shape);
    const fill = (paths: readonly PathSlot[]) => paths.map((path) => path.fill(variables));
    const { ignore } = step.audit;
    const paths = new Problems().attempt(undefined, () => ({
      audit: fill(ignore),
      expect: fill(step.expect?.ignore ?? []),
    }));
    const json = bodyToAudit(response, []);
    if (!paths || (json !== undefined && bodyToAudit(response, [...paths.audit, ...paths.expect]) === undefined)) {
      shape.isLeftOut = true;
      return;
    }
    // A pattern meets a body that is not JSON as a text.
    const body = json === undefined ? "" : json;
    const inBody = paths.audit.filter(({ path }) => path.source === "json");
    let mask: Mask | undefined;
    addBody(shape, body, {
      audit: ignoring(inBody, body),
      expect: ignoring(paths.expect, body),
      isSecret: (name) => {
        mask ??= maskFor({ exchanges }, this.secrets);
        return holdsSecret(name, mask);
      },
    });
  };

  /** Writes the files. Those that cannot be written are added to `problems`. `mask` is for what is reported. */
  mend(audited: readonly StepAudit[], problems: Problems, mask: Mask): Mending {
    const files = new Map<string, Patient[]>();
    for (const { place, title, secrets, missed } of audited) {
      const shape = this.shapes.get(keyOf(place));
      const need = shape && needOf(shape, missed, (key) => holdsSecret(key, this.secrets));
      if (!need?.places) continue;
      const identity = identityOf(place.file.path);
      const steps = files.get(identity) ?? [];
      files.set(identity, steps);
      steps.push({ place, title: redactTitle(title, mask.knowing(secrets)), need });
    }
    const mending: Mending = { mended: [], left: [] };
    for (const identity of [...files.keys()].sort()) {
      const steps = files.get(identity)?.sort((a, b) => a.place.start - b.place.start) ?? [];
      const file = steps[0]?.place.file;
      for (const { step, line, reason } of file ? mendFile(file, steps, this.encoding, problems) : []) {
        const named = { path: step.place.file.path, line, title: step.title };
        if (reason) mending.left.push({ ...named, reason });
        else mending.mended.push({ ...named, places: step.need.places });
      }
    }
    return mending;
  }
}
