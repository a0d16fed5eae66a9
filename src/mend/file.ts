// Mends the steps of one file, and writes it once.
import { formatOf } from "../formats/formats.js";
import { decodeFile } from "../source/encoding.js";
import { parseJsonFile } from "../source/json.js";
import { cannotWrite, checkWritable, draftOutput, isStream } from "../source/output.js";
import type { Place, SourceFile } from "../source/place.js";
import { Problems } from "../source/problem.js";
import { endingOf, parseSource, readStored, unpack } from "../source/read.js";
import { bytesWith, isUnicode, textWith } from "./bytes.js";
import { Editor, type Insertion } from "./insertions.js";
import { type Change, Merge } from "./merge.js";
import type { Need } from "./needs.js";
import { passesShapes, readsAsMeant, surveyOf } from "./proof.js";

export interface Patient {
  readonly place: Place;
  readonly title: string;
  readonly need: Need;
}

export interface Treated {
  readonly step: Patient;
  /** Why it was left as it is. */
  readonly reason?: string | undefined;
  /** Where it stands once the file is written. */
  readonly line: number;
}

const REASONS = {
  foreign: "only restest's own JSON and YAML files are mended",
  stream: "it was not read from a file",
  packed: "its file is compressed",
  shared: "a YAML alias or merge key shares what would change",
  unproven: "the new checks could not be written so that the rest reads as before",
  encoding: "the new text cannot be written in its file's encoding",
  unwritten: "its file could not be written",
} as const;

/** A file that cannot be written is added to `problems`. */
export function mendFile(
  file: SourceFile,
  steps: readonly Patient[],
  encoding: string | undefined,
  problems: Problems,
): Treated[] {
  const reasons = new Map<Patient, string>();
  const leaveAll = (reason: string): Insertion[] => {
    for (const step of steps) if (!reasons.has(step)) reasons.set(step, reason);
    return [];
  };

  const mend = (): Insertion[] => {
    const tree = new Problems().attempt(undefined, () => parseSource(file).tree);
    if (!tree || formatOf(tree)) return leaveAll(REASONS.foreign);
    if (isStream(file.path)) return leaveAll(REASONS.stream);
    const bytes = readStored(file.path);
    if (unpack(bytes, file.path) !== bytes) return leaveAll(REASONS.packed);
    const { text } = decodeFile(file.path, bytes, encoding);
    if (text !== file.text || steps.some(({ place }) => place.file.text !== text)) throw changedMeanwhile(file);

    const { maps, shared } = surveyOf(tree);
    const planned = new Map<Patient, readonly Change[]>();
    for (const step of steps) {
      const map = maps.get(step.place.start);
      const merge = map && new Merge(map, step.need);
      if (merge?.changes.some(({ target }) => shared.has(target))) reasons.set(step, REASONS.shared);
      else if (merge?.changes.length && passesShapes(merge, step.place)) planned.set(step, merge.changes);
      else reasons.set(step, REASONS.unproven);
    }

    const editor = new Editor(file, isJson(file), !isUnicode(bytes, encoding));
    const insertionsFor = (changes: readonly Change[]): Insertion[] =>
      changes.flatMap((change) => editor.insertionsFor(change)).sort((a, b) => a.at - b.at);
    const holds = (changes: readonly Change[]): boolean =>
      readsAsMeant(textWith(text, insertionsFor(changes)), tree, changes, encoding);
    let changes = [...planned.values()].flat();
    if (!holds(changes)) {
      changes = [];
      for (const [step, more] of planned) {
        if (holds([...changes, ...more])) changes.push(...more);
        else reasons.set(step, REASONS.unproven);
      }
    }
    if (changes.length === 0) return [];
    const insertions = insertionsFor(changes);
    const mended = bytesWith(bytes, text, insertions, encoding);
    if (!mended) return leaveAll(REASONS.encoding);
    replace(file, bytes, mended);
    return insertions;
  };

  const written = problems.attempt(undefined, mend) ?? leaveAll(REASONS.unwritten);
  return steps.map((step) => {
    const before = written.filter(({ at }) => at <= step.place.start);
    const moved = before.reduce((sum, { text }) => sum + (text.match(/\r\n?|\n/g)?.length ?? 0), 0);
    return { step, reason: reasons.get(step), line: file.locate(step.place.start).line + moved };
  });
}

function replace(file: SourceFile, before: Buffer, after: Buffer): void {
  checkWritable(file.path);
  const draft = draftOutput(file.path, after);
  try {
    if (!readStored(file.path).equals(before)) throw changedMeanwhile(file);
    draft.commit();
  } finally {
    draft.discard();
  }
}

function changedMeanwhile({ path }: SourceFile): Error {
  return cannotWrite(path, new Error("it has changed since this run read it"), "Run --audit-fix again.");
}

function isJson(file: SourceFile): boolean {
  return (
    !/^ya?ml$/.test(endingOf(file.path)) && new Problems().attempt(undefined, () => parseJsonFile(file)) !== undefined
  );
}
