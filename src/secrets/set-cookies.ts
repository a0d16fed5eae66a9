// In `rt:set_cookies`, a cookie's value is secret and its attributes are not.
import { isList, isObject, type Json } from "../lang/value.js";

const ATTRIBUTE = "(?:path|domain|secure|http_only|same_site|max_age|expires)";
const ATTRIBUTE_KEY = new RegExp(`^${ATTRIBUTE}$`);
const ATTRIBUTE_PATH = new RegExp(String.raw`^rt:set_cookies(?:\.[^.[]+|\.?\[[^\]]*\])(?:\.|\.?\[["'])${ATTRIBUTE}\b`);

export function isSetCookiePath(path: string): boolean {
  return path.startsWith("rt:set_cookies");
}

/** What stands at such a path, with each cookie's value changed. */
export function mapCookieValues(path: string, value: Json, change: (value: Json) => Json): Json {
  const changed = (item: Json): Json => {
    if (isList(item)) return item.map(changed);
    if (!isObject(item)) return change(item);
    return Object.fromEntries(
      Object.entries(item).map(([key, one]) => [key, ATTRIBUTE_KEY.test(key) && !isObject(one) ? one : changed(one)]),
    );
  };
  return ATTRIBUTE_PATH.test(path) ? value : changed(value);
}

export function cookieValuesAt(path: string, value: Json): Json[] {
  const values: Json[] = [];
  mapCookieValues(path, value, (one) => values.push(one));
  return values;
}
