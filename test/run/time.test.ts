import test from "ava";
import { play, set } from "../support/command.js";

const seconds = (iso) => String(Date.parse(iso) / 1000);

for (const [name, $date, expected] of [
  ["a time with no offset is local", { from: "2024-01-01T09:00:00", format: "%s" }, seconds("2024-01-01T08:00:00Z")],
  ["a date starts at local midnight", { from: "2024-07-01", format: "%s" }, seconds("2024-06-30T22:00:00Z")],
  ["Z is UTC", { from: "2024-01-01T09:00:00Z", format: "%s" }, seconds("2024-01-01T09:00:00Z")],
  ["a stated offset is kept", { from: "2024-03-30T12:00:00+09:00", add: "1 day" }, "2024-03-31T12:00:00+09:00"],
  ["a day keeps the time of day", { from: "2024-03-30T12:00:00", add: "1 day", format: "%H %z" }, "12 +0200"],
  ["hours are time that passes", { from: "2024-03-30T12:00:00", add: "24 hours" }, "2024-03-31T13:00:00"],
]) {
  test(`in Berlin, ${name}`, async (t) => {
    const { saved, output } = await play(t, [set("at", { $date })], { env: { TZ: "Europe/Berlin" } });
    t.is(saved?.at, expected, output);
  });
}

for (const TZ of ["Pacific/Kiritimati", "America/Los_Angeles"]) {
  test(`a random date stays within its bounds in ${TZ}`, async (t) => {
    const only = (type, bound, format) => ({ $generate: { type, min: bound, max: bound, format } });
    const expected = { day: "2024-05-01", local: "2024-05-01 09:00", utc: "2024-05-01T09:00:00Z" };
    const steps = [
      set("day", only("date", expected.day)),
      set("local", only("datetime", expected.local, "%Y-%m-%d %H:%M")),
      set("utc", only("datetime", expected.utc)),
    ];
    t.deepEqual((await play(t, steps, { env: { TZ } })).saved, expected);
  });
}
