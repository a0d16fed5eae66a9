// Mending is safe: the run still passes, nothing is lost, the shape is checked, and a second time changes nothing.
import assert from "node:assert/strict";
import fc from "fast-check";
import { Document, visit } from "yaml";
import { run } from "../../src/index.js";
import { folderWith } from "../support/command.js";
import { reply, serve } from "../support/server.js";
import { bodies, choices, faultsOf, nodesOf, partsFor, workflowOf } from "./audit-world.js";

const AWKWARD = ["id", "$type", "\\$all", "%(x)s 5%", "$${a}", "né: #", "007", "no", "a.b", "", "title", "x\ny"];
const MORE_CHECKS = [
  { expect: { body: "$exists" } },
  { expect: { body: "$exists", strict: true } },
  { expect: { body: { $not: "a, b", $and: ["$exists"] } } },
  { expect: { body: { tags: "$not $in [9, 10]" } } },
  { expect: { body: { name: "$not $in [\n9,\n10]\n" } } },
  { expect: { body: { id: { $if: ["$exists", "$exists"] } } } },
  { expect: { headers: { "content-type": "$exists" } } },
  { title: "Two\nlines\n\n" },
];

const layouts = fc.record({
  kind: fc.constantFrom("json", "yaml"),
  indent: fc.constantFrom(0, 2, 4, "\t"),
  lineEnd: fc.constantFrom("\n", "\r\n"),
  endsLine: fc.boolean(),
  dice: fc.array(fc.nat(5), { minLength: 7, maxLength: 7 }),
});

function jsonText(workflow, indent, roll) {
  const lines = JSON.stringify(workflow, null, indent).split("\n");
  const dressed = lines.map((line, index) => {
    const comma = /^\s*[}\]]/.test(lines[index + 1] ?? "") && roll() < 2 ? "," : "";
    return line + comma + ([` // a }, ${index}`, ` /* b,\n ] ${index} */`][roll()] ?? "");
  });
  return `// Top\n${dressed.join("\n")}`;
}

function yamlText(workflow, indent, roll) {
  const document = new Document(workflow, { aliasDuplicateObjects: false });
  visit(document, {
    Collection(_key, node, path) {
      node.flow = node.items.length === 0 || (path.length > 1 && roll() === 0);
      if (!node.flow && roll() === 1) node.commentBefore = " before, }";
    },
    Scalar(key, node) {
      if (key !== "key" && roll() === 2) node.comment = " after: ]";
    },
  });
  return `# Top\n${document.toString({ indent: indent === 4 ? 4 : 2, indentSeq: indent !== 0 }).trimEnd()}`;
}

function textFor(workflow, { kind, indent, lineEnd, endsLine, dice }) {
  let rolls = 0;
  const text = (kind === "json" ? jsonText : yamlText)(workflow, indent, () => dice[rolls++ % dice.length]);
  return (endsLine ? `${text}\n` : text).replaceAll("\n", lineEnd);
}

function isWithin(before, after) {
  let found = 0;
  for (const character of after) if (character === before[found]) found++;
  return found === before.length;
}

const isObject = (item) => typeof item === "object" && item !== null && !Array.isArray(item);
const placeKey = (trail) => JSON.stringify(trail.map((key) => (typeof key === "number" ? 0 : key)));

/** The faults that no pattern can catch, since some true response has them. */
function excusesFor(all) {
  const nodes = all.flatMap((body) => nodesOf(body));
  const at = (trail) => nodes.filter((node) => placeKey(node.trail) === placeKey(trail)).map(({ item }) => item);
  return (trail, fault) => {
    if (fault === "emptied") return at(trail).some((item) => Array.isArray(item) && item.length === 0);
    if (fault === "type") return at(trail).some(isObject);
    return at(trail.slice(0, -1)).some((holder) => isObject(holder) && (holder[trail.at(-1)] ?? null) === null);
  };
}

const runsOfAStep = fc.tuple(bodies, fc.array(bodies, { maxLength: 2 }), fc.constantFrom(...AWKWARD));

export const MEND_PROPERTY = fc.asyncProperty(
  runsOfAStep,
  choices,
  fc.nat(2 * MORE_CHECKS.length),
  layouts,
  async ([first, others, awkward], chosen, extra, layout) => {
    const teardowns = [];
    const t = { teardown: (undo) => teardowns.push(undo) };
    try {
      const all = [first, ...others].map((body) => (isObject(body) ? { ...body, [awkward]: 1 } : body));
      const routes = Object.fromEntries(
        all.map((body, index) => [
          `/${index + 1}`,
          reply(200, JSON.stringify(body), { "content-type": "application/json" }),
        ]),
      );
      const { url: baseUrl } = await serve(t, routes);
      const { path, write, read } = folderWith(t);
      const name = `a.${layout.kind}`;
      const play = (options = {}) => run({ files: [path(name)], baseUrl, proxy: "", ...options });
      const writeWith = (parts) =>
        write(name, textFor(workflowOf("/%(counter)s", [{ repeat: all.length }, ...parts]), layout));

      const parts = [];
      for (const part of [...partsFor(first, chosen), ...MORE_CHECKS.slice(extra, extra + 1)]) {
        writeWith([...parts, part]);
        if (!part.compare && (await play()).ok) parts.push(part);
      }
      writeWith(parts);
      const before = read(name);
      const fixed = await play({ auditFix: true });
      const after = read(name);
      const story = `${JSON.stringify(all)}\n${before}\n-----\n${after}`;
      assert.deepEqual([fixed.problems, fixed.exitCode, fixed.mending?.left], [[], 0, []], story);
      assert.ok(isWithin(before, after), story);
      for (const comment of before.match(/(?:\/\/|# ).*/g)) assert.ok(after.includes(comment), story);
      assert.doesNotMatch(after, layout.lineEnd === "\n" ? /\r/ : /(?<!\r)\n/);

      const again = await play({ auditFix: true });
      assert.ok(again.ok, story);
      assert.equal(read(name), after, story);
      const missed = new Map(again.audit.steps[0].missed.map(({ place, faults }) => [place, faults]));
      assert.ok(again.audit.caught >= fixed.audit.caught, story);
      if (Object.assign({}, ...parts).expect?.ignore) return;
      const isExcused = excusesFor(all);
      const trails = new Map(all.flatMap((body) => faultsOf(body)).map(({ place, trail }) => [place, trail]));
      for (const [place, faults] of missed)
        for (const fault of faults.filter((one) => one !== "value" && one !== "status"))
          assert.ok(isExcused(trails.get(place) ?? [awkward], fault), `${place} ${fault}\n${story}`);
    } finally {
      for (const undo of teardowns) undo();
    }
  },
);
