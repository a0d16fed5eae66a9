// The document of /small, among 200 other operations.
import { gives, integer, text, v3 } from "../support/api-documents.js";

const object = (properties) => ({ type: "object", required: Object.keys(properties), properties });
const Item = object({
  id: { ...integer, minimum: 0 },
  name: { ...text, pattern: "^Item \\d+$" },
  price: { type: "number" },
  tags: { type: "array", items: { enum: ["a", "b"] } },
  note: { ...text, nullable: true },
});
const page = object({
  ok: { type: "boolean" },
  items: { type: "array", items: { $ref: "#/components/schemas/Item" } },
});
const listing = gives(page, { parameters: [{ name: "limit", in: "query", schema: { ...integer, maximum: 50 } }] });
const others = Array.from({ length: 200 }, (_, index) => [`/kind${index}${index % 2 ? "/{id}" : ""}`, listing]);

export const SMALL_API = v3(
  { ...Object.fromEntries(others), "/small": listing },
  { components: { schemas: { Item } } },
);
