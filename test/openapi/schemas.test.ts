import test from "ava";
import { parseJson } from "../../src/lang/json.js";
import { loadDocument } from "../../src/openapi/load.js";
import { child } from "../../src/source/tree.js";
import { folderWith } from "../support/command.js";

const [text, integer] = [{ type: "string" }, { type: "integer" }];
const ref = (name, more = {}) => ({ $ref: `#/components/schemas/${name}`, ...more });
const object = (properties, required = [], more = {}) => ({ type: "object", properties, required, ...more });

async function checkerOf(t, schemas, { openapi = "3.0.3", side = "response" } = {}) {
  const written = JSON.stringify({ openapi, components: { schemas } }).replace(/"=(\d+)"/g, "$1");
  const document = await loadDocument(folderWith(t, { "api.json": written }).path("api.json"), {});
  return document.checkerFor(child(child(child(document.root, "components"), "schemas"), "It"), side);
}

/** Each row is a value, or its JSON as text, and then each "keyword: message". */
const holds = (title, schemas, rows, options = {}) =>
  test(title, async (t) => {
    const check = await checkerOf(t, schemas, options);
    const said = ({ rule, message }) => `${rule.file.text.slice(rule.start + 1, rule.end - 1)}: ${message}`;
    for (const [value, ...wanted] of rows)
      t.deepEqual(check(typeof value === "string" ? parseJson(value) : value).map(said), wanted, JSON.stringify(value));
  });

holds(
  "a violation has its path and its keyword",
  {
    It: object({ items: { type: "array", maxItems: 2, items: ref("Item") } }, [], { additionalProperties: false }),
    Item: object(
      { price: { minimum: 0, exclusiveMinimum: true }, at: { format: "date" }, tag: { pattern: "^a\\:$" } },
      ["price"],
    ),
  },
  [
    [{ items: [{ price: 1, tag: "a:" }] }],
    [
      { items: [{}, { price: 0 }] },
      "required: items[0].price is required, but is missing.",
      "minimum: items[1].price must be greater than 0, but is 0.",
    ],
    [{ items: [{ price: 1, at: "soon" }] }, 'format: items[0].at must have the format date, but is "soon".'],
    [{ more: 1 }, "additionalProperties: more is not an allowed property."],
    [[], "type: The body must be an object, but is a list."],
  ],
);

holds(
  "nullable admits null beside anything",
  {
    It: object({
      a: { nullable: true, allOf: [ref("Id")] },
      b: { allOf: [ref("Id"), { nullable: true }] },
      r: ref("Id", { "x-nullable": true }),
      o: { nullable: true, oneOf: [text, integer] },
      e: { nullable: true, enum: ["on"] },
      bare: ref("Id"),
    }),
    Id: integer,
  },
  [
    [{ a: null, b: null, r: null, o: null, e: null }],
    [{ e: "off" }, 'enum: e must be "on", but is "off".'],
    [{ r: null, bare: null }, "type: bare must be an integer, but is null."],
  ],
);

holds(
  "a property may have a keyword's name",
  {
    It: object({ $ref: text, nullable: integer, example: ref("Id"), $id: text, discriminator: text }, ["$ref"]),
    Id: integer,
  },
  [
    [{ $ref: "a", nullable: 1, example: 1, $id: "b" }],
    [{ $ref: "a", example: "b" }, 'type: example must be an integer, but is "b".'],
    ["null", "type: The body must be an object, but is null."],
  ],
);

holds("a $ref may stand for all the properties", { It: object(ref("Shared")), Shared: { id: integer } }, [
  [{ id: true }, "type: id must be an integer, but is true."],
]);

const siblings = { It: ref("Code", { maxLength: 1 }), Code: text };
holds("3.0 ignores what is beside a $ref", siblings, [['"ab"']]);
holds("3.1 does not", siblings, [['"ab"', "maxLength: The body must have at most 1 character, but has 2."]], {
  openapi: "3.1.0",
});

holds(
  "unevaluatedProperties sees through allOf, $ref and oneOf",
  {
    It: {
      allOf: [{ $ref: "#base" }],
      oneOf: [object({ b: text }, ["b"]), object({ c: text }, ["c"])],
      unevaluatedProperties: false,
    },
    Base: object({ a: { contains: integer } }, [], { $anchor: "base" }),
  },
  [
    [{ a: ["x", 1], b: "b" }],
    [{ a: ["x"], b: "b" }, "contains: a must contain at least 1 valid item(s)."],
    [{ c: "c", d: 1 }, "unevaluatedProperties: d is not an allowed property."],
  ],
  { openapi: "3.1.0" },
);

holds(
  "numbers are judged by all their digits",
  {
    It: object({
      id: { ...integer, format: "int64" },
      top: { maximum: "=9007199254740992" },
      one: { enum: ["=9007199254740993", 2] },
      set: { uniqueItems: true },
      cents: { multipleOf: 0.01 },
    }),
  },
  [
    [
      '{"id": 9223372036854775807, "one": 9007199254740993, "set": [9007199254740992, 9007199254740993], "cents": 19.990}',
    ],
    ['{"id": 3.0, "one": 2.0}'],
    [
      '{"id": 9223372036854775808}',
      "format: id must be an int64, a whole number from -9223372036854775808 to 9223372036854775807, but is 9223372036854775808.",
    ],
    ['{"top": 9007199254740993}', "maximum: top must be at most 9007199254740992, but is 9007199254740993."],
    ['{"one": 9007199254740992}', "enum: one must be one of [9007199254740993,2], but is 9007199254740992."],
    ['{"set": [{"a": 1.0}, {"a": 1}]}', "uniqueItems: set must have no item twice."],
    ['{"cents": 0.0150}', "multipleOf: cents must be a multiple of 0.01, but is 0.0150."],
  ],
);

const account = {
  It: { allOf: [ref("Base"), { required: ["id", "pin"], properties: { pin: { pattern: "^\\d+$" } } }] },
  Base: object({ id: ref("Id", { readOnly: true }), pin: { allOf: [ref("Pin")] } }),
  Id: integer,
  Pin: { ...text, writeOnly: true },
};
holds("writeOnly, through allOf and $ref", account, [
  [{ id: 1 }],
  [{ id: 1, pin: "x" }, "writeOnly: pin is writeOnly, so it must not be in a response."],
  [{}, "required: id is required, but is missing."],
]);
holds(
  "readOnly, through allOf and $ref",
  account,
  [
    [{ pin: "1" }],
    [{ pin: "x" }, "pattern: pin must match /^\\d+$/."],
    [{}, "required: pin is required, but is missing."],
  ],
  { side: "request" },
);

const pets = (pet) => ({
  It: { items: { nullable: true, allOf: [ref("Pet")] }, properties: { cat: ref("Cat") } },
  Pet: object({ kind: text }, [], { discriminator: { propertyName: "kind", mapping: { dog: "Dog" } }, ...pet }),
  Cat: { allOf: [ref("Pet"), object({ lives: integer, friend: ref("Pet") })] },
  Dog: { allOf: [ref("Pet"), object({}, ["tricks"])] },
  Faulty: ref("Gone"),
});
for (const [title, pet] of [
  ["heirs", {}],
  ["a oneOf of heirs", { oneOf: [ref("Cat"), ref("Dog")] }],
])
  test(`a discriminator picks among ${title}`, async (t) => {
    const check = await checkerOf(t, pets(pet));
    const said = (value) => check(value).map(({ message }) => String(message));
    t.deepEqual(said([{ kind: "Cat", tricks: 1 }, { kind: "dog", tricks: 1, lives: "x" }, null]), []);
    t.deepEqual(said([{ kind: "Cat", friend: { kind: "dog" } }]), ["[0].friend.tricks is required, but is missing."]);
    t.deepEqual(said({ cat: { kind: "Cat", lives: "x" } }), ['cat.lives must be an integer, but is "x".']);
    t.regex(said([{ kind: "Newt" }]).join(), /^\[0\].kind must pick a schema \(.*Cat, Dog, dog\), but is "Newt"\.$/);
    t.regex(said([{}]).join(), /but is missing\.$/);
  });

holds(
  "only the nearest branch is reported",
  {
    It: {
      oneOf: [
        text,
        object({ iban: text }, ["iban"]),
        object({ card: text, expiry: text, cvc: text }, ["card", "expiry", "cvc"]),
      ],
    },
  },
  [
    [
      { card: "4", expiry: 130, cvc: 1 },
      "type: expiry must be a string, but is 130.",
      "type: cvc must be a string, but is 1.",
    ],
    [
      { iban: "a", card: "4", expiry: "1", cvc: "1" },
      "oneOf: The body must match exactly one alternative of oneOf, but matches 2 and 3.",
    ],
  ],
);

test("a union inside itself is not tried once for every way down", async (t) => {
  const node = (op) => object({ next: ref("It"), op: { enum: [op] } }, ["op"]);
  const check = await checkerOf(t, { It: { oneOf: ["a", "b", "c"].map(node) } });
  const chain = (op) => Array.from({ length: 60 }).reduce((next) => ({ next, op: "c" }), { op });
  t.deepEqual([check(chain("c")).length, check(chain("d")).length], [0, 1]);
});

test("a pattern that runs away is an error", async (t) => {
  const check = await checkerOf(t, { It: { pattern: "^(a+)+$" } });
  t.throws(() => check(`${"a".repeat(60)}b`), { message: /which is the limit/ });
  t.deepEqual(check("aa"), []);
});
