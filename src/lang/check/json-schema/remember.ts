// The audit judges hundreds of copies of one body, and they share all items of a list but one.
import type { Ajv } from "ajv";
import { loadPackage } from "../../packages.js";

/** The validator's `Type.Num`, which it does not export. */
const IS_INDEX = 0;

/** Makes a validator that stops at the first error pass over the items that have met `items` before. */
export function rememberingItems(ajv: Ajv): Ajv {
  const { _ } = loadPackage("ajv");
  const original = ajv.getKeyword("items");
  if (typeof original !== "object" || !("code" in original)) return ajv;
  return ajv.removeKeyword("items").addKeyword({
    ...original,
    code(context, ruleType) {
      const { gen, schema, parentSchema, data, it } = context;
      if (typeof schema !== "object" || Array.isArray(schema) || parentSchema.prefixItems)
        return original.code(context, ruleType);
      it.items = true;
      const passed = gen.scopeValue("keyword", { ref: new WeakSet() });
      const valid = gen.var("valid", true);
      gen.forRange("i", 0, _`${data}.length`, (index) => {
        const item = _`${data}[${index}]`;
        gen.if(_`!${passed}.has(${item})`, () => {
          context.subschema({ keyword: "items", dataProp: index, dataPropType: IS_INDEX }, valid);
          gen.if(_`!${valid}`, () => gen.break());
          gen.if(_`${item} && typeof ${item} === "object"`, () => gen.code(_`${passed}.add(${item})`));
        });
      });
      context.ok(valid);
    },
  });
}
