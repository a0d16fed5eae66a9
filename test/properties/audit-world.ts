// Bodies, checks that hold for them, and the faults of a body as the manual defines them.
import fc from "fast-check";

const KEYS = ["id", "name", "on", "tags", "a b"];
const scalar = fc.oneof(fc.integer({ min: -2, max: 5 }), fc.constantFrom(1.5, "", "x", "7", "Lamp", true, false, null));
const { value } = fc.letrec((again) => ({
  value: fc.oneof({ maxDepth: 3 }, scalar, again("object"), again("rows"), fc.array(again("value"), { maxLength: 3 })),
  object: fc.dictionary(fc.constantFrom(...KEYS), again("value"), { maxKeys: 3, noNullPrototype: true }),
  rows: fc.array(again("object"), { minLength: 1, maxLength: 3 }),
}));

export const bodies = fc.oneof(
  { weight: 5, arbitrary: fc.dictionary(fc.constantFrom(...KEYS), value, { minKeys: 2, noNullPrototype: true }) },
  { weight: 1, arbitrary: value },
);

const isHolder = (item) => typeof item === "object" && item !== null;
const typeOf = (item) => (item === null ? "null" : Array.isArray(item) ? "array" : typeof item);

function pathOf(trail, index = String) {
  const step = (key, at) =>
    typeof key === "number" ? `[${index(key)}]` : key.includes(" ") ? `["${key}"]` : at > 0 ? `.${key}` : key;
  return trail.map(step).join("") || "$";
}

const placeOf = (trail) => pathOf(trail, () => "*");

export function nodesOf(item, trail = []) {
  const below = isHolder(item) ? (Array.isArray(item) ? [...item.entries()] : Object.entries(item)) : [];
  return [{ trail, item }, ...below.flatMap(([key, inner]) => nodesOf(inner, [...trail, key]))];
}

function changed(item, [key, ...rest], to) {
  if (key === undefined) return to;
  return Array.isArray(item)
    ? item.with(key, changed(item[key], rest, to))
    : { ...item, [key]: changed(item[key], rest, to) };
}

/** Each fault, with the status and the body that a server with it would send. */
export function faultsOf(body) {
  const last = new Map(nodesOf(body).map((node) => [placeOf(node.trail), node]));
  const inBody = [...last].flatMap(([place, { trail, item }]) => {
    const other = { string: "spoiled", number: item + 1, boolean: !item }[typeof item];
    const ways = [
      Array.isArray(item) && item.length > 0 && ["emptied", []],
      !isHolder(item) && typeof trail.at(-1) === "string" && ["missing", undefined],
      other !== undefined && ["type", {}],
      other !== undefined && ["value", other],
    ];
    return ways
      .filter(Boolean)
      .map(([fault, to]) => ({ place, trail, fault, status: 200, body: changed(body, trail, to) }));
  });
  return [{ place: "rt:status", fault: "status", status: 500, body }, ...inBody];
}

function patternOf(item, pick) {
  if (Array.isArray(item))
    return item.length > 0 && pick % 2 ? { $all: `$type ${typeOf(item[0])}` } : item.map((one) => patternOf(one, pick));
  if (isHolder(item)) return Object.fromEntries(Object.entries(item).map(([key, one]) => [key, patternOf(one, pick)]));
  return pick % 3 ? `$type ${typeOf(item)}` : item;
}

const nested = ([key, ...rest], inner) =>
  key === undefined ? inner : typeof key === "number" ? { $all: nested(rest, inner) } : { [key]: nested(rest, inner) };

/** Each makes a part of a workflow about one value: keys of the request, steps `after` it, or `vars`. Not all hold. */
const CHECKS = [
  ({ path, item }) => ({ tests: [{ field: path, value: item }] }),
  ({ path }) => ({ tests: [{ field: path, mode: "PRESENT", nullable: true }] }),
  ({ place, item }) => ({ tests: [{ field: place, mode: "TYPE", value: typeOf(item), if_exists: true }] }),
  ({ place }) => ({ tests: [{ field: place, mode: "LTE", value: 5 }] }),
  ({ path }) => ({ after: [{ tests: [{ field: path, mode: "!=", value: "other" }] }] }),
  ({ path, name }) => ({ fields: [[path, name]] }),
  ({ path, name, item }) => ({
    fields: [{ path, save: name, optional: true }],
    after: [{ tests: [{ field: `rt:vars.${name}`, value: item }] }],
  }),
  ({ path, name, item }) => ({
    after: [
      { fields: [[path, name]] },
      { action: "set", key: name, value: item },
      { tests: [{ field: `rt:vars.${name}`, value: item }] },
    ],
  }),
  ({ path, name, item }) => ({
    vars: { [`${name}_too`]: `%(${name})j` },
    fields: [[path, name]],
    tests: [{ field: `rt:vars.${name}_too`, mode: "PRESENT" }],
    after: [{ tests: [{ field: `rt:vars.${name}_too`, value: item }] }],
  }),
  ({ path, name }) => ({ fields: [[path, name]], tests: [{ field: path, value: `%(${name})j` }] }),
  ({ trail, item, pick }) => ({ expect: { body: nested(trail, patternOf(item, pick)) } }),
  ({ body, place, pick }) => ({ expect: { body: patternOf(body, pick), strict: true, ignore: [place] } }),
  ({ item }) => ({ expect: { schema: { properties: { id: { type: typeOf(item) } }, required: ["name"] } } }),
  ({ trail, item }) => ({
    tests: [{ field: "rt:body", mode: "CONTAINS", value: `"${trail.at(-1)}": ${JSON.stringify(item)}` }],
  }),
  ({ text }) => ({ tests: [{ field: "rt:size", mode: "GTE", value: text.length }] }),
  ({ text }) => ({ tests: [{ field: "rt:headers.content-length", value: text.length }] }),
  ({ place }) => ({ compare: { url: "/true", ignore: [place] } }),
  () => ({ status: "any" }),
  () => ({ ignore_error: true }),
];

export const choices = fc.array(fc.record({ kind: fc.nat(CHECKS.length - 1), pick: fc.nat(99) }), {
  maxLength: 5,
  size: "max",
});

export const textOf = (body) => JSON.stringify(body, null, 0).replaceAll('":', '": ');

export function partsFor(body, chosen) {
  const nodes = nodesOf(body);
  return chosen.map(({ kind, pick }, index) => {
    const { trail, item } = nodes[pick % nodes.length];
    const about = { body, trail, item, pick, text: textOf(body), name: `v${index}` };
    return CHECKS[kind]({ ...about, path: pathOf(trail), place: placeOf(trail) });
  });
}

export function workflowOf(url, parts) {
  const all = (key) => parts.flatMap((part) => part[key] ?? []);
  const { after: _after, vars: _vars, ...keys } = Object.assign({}, ...parts);
  const request = { ...keys, url, fields: all("fields"), tests: all("tests") };
  return { vars: Object.assign({}, ...all("vars")), actions: [request, ...all("after")] };
}
