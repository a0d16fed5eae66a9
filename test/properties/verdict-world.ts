// A generated folder of workflows, the flags of its run, and the answers that its requests get.
import fc from "fast-check";

const oneIn = (n) => fc.nat(n - 1).map((drawn) => drawn === n - 1);
const few = (item, maxLength) => fc.array(item, { maxLength });
const rarely = (item, n, otherwise) => fc.tuple(oneIn(n), item).map(([is, value]) => (is ? value : otherwise));
const retries = fc.constantFrom(0, 0, 1, 2);
const skip = oneIn(10);
/** One of the files after this one, so that no circle forms. */
const later = fc.nat(3);
const kind = fc.constant;

const sending = fc.record({
  kind: kind("request"),
  skip,
  retries: rarely(retries, 3, 0),
  // A stream's bad answer has a good status, and too few events.
  streams: oneIn(5),
  // So has that of a GraphQL request, with `errors`.
  isGraphql: oneIn(5),
  // Neither a refused first token nor a Digest challenge counts as an answer.
  scheme: rarely(fc.constantFrom("oauth2", "digest"), 5, undefined),
  // The last answer is given for ever.
  answers: rarely(fc.constantFrom([500], [500, 200], [500, 200], [500, 500, 200], [200, 500], [0, 200]), 4, [200]),
});
const request = fc.oneof({ weight: 19, arbitrary: sending }, fc.record({ kind: kind("todo"), skip }));
const include = fc.record({
  kind: kind("include"),
  skip,
  file: later,
  how: fc.constantFrom("exec", "exec", "exec", "exec", "batch", "kept", "idle"),
});

function stepsOf(depth, most) {
  if (depth === 0) return few(fc.oneof(request, include), most);
  const steps = stepsOf(depth - 1, 2);
  const nested = fc.oneof(
    { weight: 4, arbitrary: fc.record({ kind: kind("section"), skip, retries, parallel: oneIn(3), steps }) },
    fc.record({ kind: kind("batch"), skip, steps }),
    fc.record({ kind: kind("each"), items: fc.constantFrom([1], [], [1, 2]), steps }),
    fc.record({ kind: kind("if"), holds: fc.boolean(), steps }),
  );
  return fc.array(fc.oneof(request, include, nested), { minLength: 1, maxLength: most });
}

const aside = rarely(stepsOf(0, 2), 4, []);
const file = fc.record({
  // Folders leave out a name that starts with "_"; the letters shuffle the order of the run.
  initial: fc.constantFrom(..."aabbccdd_"),
  tags: fc.subarray(["smoke", "slow"]),
  disabled: oneIn(9),
  runOnce: oneIn(3),
  retries,
  apart: rarely(fc.constantFrom("isolated", "parallel"), 5, undefined),
  onFailure: rarely(fc.constantFrom("next_file", "next_step"), 5, undefined),
  iterate: rarely(kind(2), 10, undefined),
  requires: rarely(few(later, 2), 2, []),
  members: rarely(few(later, 3), 3, []),
  setup: aside,
  actions: stepsOf(2, 3),
  onSuccess: aside,
  afterFailure: aside,
  always: aside,
});

const flags = fc.record({
  tags: fc.constantFrom([], [], [], ["smoke"], ["smoke"], ["smoke", "slow"]),
  tagsOr: fc.boolean(),
  excludeTags: rarely(kind(["slow"]), 5, []),
  shards: fc.constantFrom(undefined, undefined, undefined, 2, 3),
  jobs: fc.constantFrom(undefined, undefined, 1, 3),
  keepGoing: oneIn(3),
  // The steps then accept a 500, and only the document refuses it.
  isHeld: oneIn(4),
});

/** Gives each file its name and each request its URL, and points each reference at a file. */
function linked(drawn) {
  const files = [];
  let count = 0;
  for (const { initial, ...own } of drawn) {
    const pick = (among, index) => (among.length ? [among[index % among.length]] : []);
    const picks = (indexes) => [...new Set(indexes.flatMap((index) => pick(files, index)))].map(({ name }) => name);
    const plain = files.filter(({ members }) => members.length === 0);
    const link = (steps) =>
      steps.flatMap((step) => {
        const id = `s${count++}`;
        if (step.kind === "include") return pick(plain, step.file).map(({ name }) => ({ ...step, id, file: name }));
        return { ...step, id, ...(step.steps && { steps: link(step.steps) }) };
      });
    files.unshift({
      ...own,
      name: `${initial}${files.length}`,
      requires: picks(own.requires),
      members: picks(own.members),
      ...Object.fromEntries(PARTS.map((part) => [part, link(own[part])])),
    });
  }
  return files;
}

export const PARTS = ["setup", "actions", "onSuccess", "afterFailure", "always"];
export const WORLD = fc.record({ files: fc.array(file, { minLength: 1, maxLength: 5 }).map(linked), flags });

const AUTHS = {
  oauth2: { oauth2: { token_url: "/token", client_id: "c", client_auth: "body" } },
  digest: { digest: ["ada", "open-sesame"] },
};
const AS_STREAM = { query: { events: 2 }, stream: { count: 2 } };

function actionsOf(steps) {
  return steps.flatMap((step) => {
    const { id, skip } = step;
    const retries = step.retries || undefined;
    const actions = actionsOf(step.steps ?? []);
    const graphql = step.isGraphql ? { query: "{ a }" } : undefined;
    const call = { action: "batch_exec", name: id, skip };
    const keep = { action: "include", filename: `${step.file}.json`, name: id };
    return {
      request: {
        title: id,
        url: `/${id}?answers=${step.answers}&scheme=${step.scheme ?? ""}`,
        skip,
        retries,
        graphql,
        auth: AUTHS[step.scheme],
        ...(step.streams && AS_STREAM),
      },
      todo: { action: "todo", title: id, text: "By hand", skip },
      section: { action: "section", skip, retries, parallel: step.parallel, actions },
      batch: { action: "section", actions: [{ action: "batch_set", name: id, actions }, call] },
      each: { action: "each", in: step.items, as: "item", actions },
      if: { action: "if", field: "one", value: step.holds ? 1 : 2, actions },
      include: {
        exec: { ...keep, name: undefined, exec: true, skip },
        batch: { action: "section", actions: [keep, call] },
        kept: keep,
        idle: { ...keep, name: undefined, exec: false },
      }[step.how],
    }[step.kind];
  });
}

export function documentOf(file) {
  return {
    id: file.name,
    tags: file.tags,
    disabled: file.disabled,
    "run-once": file.runOnce,
    retries: file.retries || undefined,
    ...(file.apart && { [file.apart]: true }),
    on_failure: file.onFailure,
    iterate: file.iterate,
    requires: file.requires,
    workflows: file.members.length ? file.members.map((name) => `${name}.json`) : undefined,
    setup: actionsOf(file.setup),
    actions: actionsOf(file.actions),
    cleanup: {
      on_success: actionsOf(file.onSuccess),
      on_failure: actionsOf(file.afterFailure),
      always: actionsOf(file.always),
    },
  };
}
