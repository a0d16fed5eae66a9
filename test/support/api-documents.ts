export const integer = { type: "integer" };
export const text = { type: "string" };
export const plain = { description: "An answer" };
export const withId = { type: "object", required: ["id"], properties: { id: integer } };
export const json = (schema) => ({ ...plain, content: { "application/json": { schema } } });
export const answers = (responses, more = {}) => ({ get: { responses, ...more } });
export const gives = (schema, more = {}) => answers({ 200: json(schema) }, more);
export const v3 = (paths, more = {}) => ({ openapi: "3.0.3", info: { title: "Shop", version: "1" }, paths, ...more });
export const v2 = (paths, more = {}) => ({ swagger: "2.0", info: { title: "Shop", version: "1" }, paths, ...more });
