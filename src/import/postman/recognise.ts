import type { Input } from "../input.js";

export function isPostman(input: Input): boolean {
  return [[], ["collection"]].some((start) => {
    const at = (...keys: string[]): unknown => input.at(...start, ...keys);
    if (at("actions") !== undefined) return false;
    const schema = at("info", "schema");
    if (typeof schema === "string" && /postman\.com\/.*collection/.test(schema)) return true;
    return at("info", "_postman_id") !== undefined || (at("info") !== undefined && Array.isArray(at("item")));
  });
}
