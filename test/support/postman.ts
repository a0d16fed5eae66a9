// Collections as Postman exports them.
export const keyed = (object) => Object.entries(object).map(([key, value]) => ({ key, value }));
export const auth = (type, values) => ({ type, [type]: keyed(values) });
export const rawJson = (raw) => ({ mode: "raw", raw, options: { raw: { language: "json" } } });

export const scripts = (events: Record<string, string | undefined>) =>
  Object.entries(events).flatMap(([listen, text]) => (text ? [{ listen, script: { exec: text.split("\n") } }] : []));

export const collection = (baseUrl, item, { variables = {}, ...more } = {}) => ({
  info: { name: "Shop", schema: "https://schema.getpostman.com/json/collection/v2.1.0/collection.json" },
  item,
  variable: keyed({ baseUrl, ...variables }),
  ...more,
});

/** `line` is "METHOD /path". */
export function item(line, { test = "", prerequest = "", behaviour = {}, ...request } = {}) {
  const [method, target] = line.split(/ (.*)/);
  return {
    name: line.replace(/[?{].*/, ""),
    event: scripts({ prerequest, test }),
    protocolProfileBehavior: behaviour,
    request: { method, url: `{{baseUrl}}${target}`, ...request },
  };
}
