import test from "ava";
import { decodeFile } from "../../src/source/encoding.js";
import { folderWith, post, restest, set } from "../support/command.js";
import { encoded, WESTERN, WORDS } from "../support/saved.js";

const read = (bytes, named = undefined) => decodeFile("d.csv", bytes, named).text;
const outcome = (bytes) => {
  try {
    return read(bytes);
  } catch (error) {
    return error.problems[0].hint.includes("--encoding") ? "refused" : error.message;
  }
};

for (const [label, words] of Object.entries(WORDS)) {
  test(`one word in ${label} is refused until the encoding is named`, (t) => {
    const texts = words.map((word) => `id,name\n1,${word}\n`);
    t.deepEqual(
      texts.filter((text) => outcome(encoded(text, label)) !== "refused"),
      [],
    );
    for (const text of texts) t.is(read(encoded(text, label), label), text);
  });
}

test("Western words are read, alone and together", (t) => {
  const texts = [...WESTERN, WESTERN.join(" ")].map((word) => `id,name\n1,${word}\n`);
  t.deepEqual(
    texts.filter((text) => outcome(encoded(text, "windows-1252")) !== text),
    [],
  );
});

test("a named encoding leaves Unicode alone", (t) => {
  for (const label of ["utf-8", "utf-16le", "utf-16be"])
    for (const mark of ["", "\ufeff"])
      t.is(read(encoded(`${mark}Город\nДостопримечательность`, label), "gbk"), "Город\nДостопримечательность");
});

test("what is not valid in its encoding is refused", (t) => {
  t.throws(() => read(Buffer.from("a\n\x93\x8c\x8b", "latin1"), "shift_jis"), { message: /shift_jis, on line 2/ });
  t.throws(() => read(Buffer.from("\xcc\x98\xcc", "latin1"), "windows-1251"), { message: /not valid/ });
  t.throws(() => read(Buffer.from("caf\xe9", "latin1"), "utf-8"), { message: /not valid/ });
  t.throws(() => read(Buffer.from("\xef\xbb\xbfa,\xcc\xee\xf1", "latin1")), { message: /not valid/ });
  t.throws(() => read(encoded("\ufeffa,b", "utf-16le").subarray(0, 7)), { message: /not valid/ });
  for (const mark of ["", "\ufeff"]) t.throws(() => read(encoded(`${mark}a,b`, "utf-32")), { message: /UTF-32/ });
  t.throws(() => read(Buffer.concat([Buffer.from("A=1\n"), encoded("B=2\r\n", "utf-16le")])), { message: /mixes/ });
  t.throws(() => read(Buffer.from("a\n\x1b$BEl5~\x1b(B")), { message: /line 2/ });
});

test("a config names the encoding of every file of a run, its own too", async (t) => {
  const saved = (value) => encoded(typeof value === "string" ? value : JSON.stringify(value), "shift_jis");
  const body = { config: "%(a)s", env: "%(b)s", table: "%(rows[0].c)s", own: "表" };
  const folder = folderWith(t, {
    "restest.config.json": saved({ encoding: "shift_jis", vars: { a: "表示" }, env_load: "v.env" }),
    "v.env": saved("b=東京"),
    "d.csv": saved("c\n山田"),
    "a.json": saved({ actions: [set("rows", { $file: "d.csv" }), post("http://127.0.0.1:1/a", { body })] }),
  });
  const { stdout } = await restest(["--dry", "a.json"], { cwd: folder.folder });
  t.regex(stdout, /表示.*東京.*山田.*表/s);
});
