// What the manual says that a run owes its user. It knows nothing of attempts, order or the scheduler.
import { PARTS } from "./verdict-world.js";

const isLeftOut = (step) => step.skip || step.items?.length === 0 || step.holds === false;

export function modelOf({ files, flags }) {
  const named = (name) => files.find((file) => file.name === name);
  const cannotRun = (file) => file.disabled || file.requires.map(named).some(cannotRun);
  const isSelected = (tags) =>
    !flags.excludeTags.some((tag) => tags.includes(tag)) &&
    (flags.tags.length === 0 || flags.tags[flags.tagsOr ? "some" : "every"]((tag) => tags.includes(tag)));
  const holdsSelected = (file, inherited) => {
    const tags = [...inherited, ...file.tags];
    return file.members.length ? file.members.some((name) => holdsSelected(named(name), tags)) : isSelected(tags);
  };

  /** The requests that a passing run has sent. It can owe no todo, since none passes. */
  const owed = new Set();
  /** Those that a failed attempt's cleanup may send, whose answers do not count. */
  const afterFailure = new Set();
  /** The files that a running file calls, or says why it does not. */
  const included = new Set();
  const kept = new Set();
  /** The files that run by themselves. */
  const running = new Set();

  function walk(steps, into) {
    for (const step of steps) {
      const inner = isLeftOut(step) ? undefined : into;
      if (step.kind === "request" || step.kind === "todo") inner?.add(step.id);
      else if (step.kind !== "include") walk(step.steps, inner);
      else if (step.how === "kept") keep(named(step.file));
      else if (step.how !== "idle") {
        included.add(step.file);
        walkFile(named(step.file), inner);
      }
    }
  }
  function walkFile(file, into) {
    if (file.disabled) return;
    for (const part of PARTS) walk(file[part], into && part === "afterFailure" ? afterFailure : into);
  }
  function keep(file) {
    kept.add(file.name);
    const within = (steps) => steps.flatMap((step) => (step.steps ? within(step.steps) : step));
    for (const step of file.disabled ? [] : within(PARTS.flatMap((part) => file[part])))
      if (step.kind === "include" && step.how !== "idle") keep(named(step.file));
  }
  function start(file, inherited) {
    if (file.disabled) return;
    for (const name of file.requires) require(named(name));
    if (cannotRun(file)) return;
    running.add(file.name);
    walkFile(file, owed);
    const tags = [...inherited, ...file.tags];
    for (const member of file.members.map(named)) if (holdsSelected(member, tags)) start(member, tags);
  }
  /** A required suite runs whole, or with its selected files if it has run already. */
  let isExact = true;
  function require(file) {
    isExact &&= file.members.length === 0;
    start(file, []);
  }

  const inSuites = new Set();
  const enlist = (file) => {
    for (const name of file.members) enlist(named(inSuites.add(name) && name));
  };
  const found = files.filter(({ name }) => !name.startsWith("_"));
  found.forEach(enlist);
  const leftToOthers = new Set();
  // A file comes before those that it names, so its turn has settled theirs.
  for (const file of found) {
    if (inSuites.has(file.name) || !holdsSelected(file, [])) continue;
    if (included.has(file.name) || (kept.has(file.name) && flags.tags.length === 0)) leftToOthers.add(file.name);
    else start(file, []);
  }
  const isNeeded = (name) => files.some(({ requires, members }) => [...requires, ...members].includes(name));

  return {
    owed,
    afterFailure,
    /** Whether a passing run sends nothing but `owed` and `afterFailure`. */
    isExact: isExact && !files.some(({ members }) => members.some((name) => named(name).members.length > 0)),
    neverAlone: [...leftToOthers].filter((name) => !isNeeded(name)),
    anyFileRuns: running.size > 0,
  };
}
