const pairs = (object) => Object.entries(object).map(([name, value]) => ({ name, value }));

/** An entry of a recording. `line` is "METHOD /path", or has a whole URL; `more` is laid over the entry. */
export function entry(line, given = {}) {
  const { headers = {}, json, posted, status = 200, gives = {}, sets = {}, type = "application/json" } = given;
  const [method, target] = line.split(" ");
  const text = typeof gives === "string" ? gives : JSON.stringify(gives);
  return {
    request: {
      method,
      url: target.replace(/^\//, "API/"),
      headers: pairs(headers),
      postData: json === undefined ? posted : { mimeType: "application/json", text: JSON.stringify(json) },
    },
    response: { status, headers: pairs(sets), content: { mimeType: type, size: text.length, text, ...given.content } },
    ...given.more,
  };
}

export function recording(entries, creator = "Firefox") {
  const timed = entries.map((one, i) => ({ startedDateTime: new Date(17e11 + i * 1000).toISOString(), ...one }));
  return JSON.stringify({ log: { version: "1.2", creator: { name: creator }, entries: timed } }, null, 1);
}
