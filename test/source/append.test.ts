import test from "ava";
import { amend, append } from "../../src/source/append.js";
import { folderWith } from "../support/command.js";

test("an amended entry keeps its place if it fits, and no other entry moves", (t) => {
  const { path, read, write } = folderWith(t);
  const [one, two, three] = ["éne\n\n", "two\n\n", "three\n\n"].map((text) => append(path("log"), text));
  amend(path("log"), one, "1\n\n", "->");
  amend(path("log"), two, "longer\n\n", "->");
  t.is(read("log"), "1   \n\n-> \n\nthree\n\nlonger\n\n");
  write("log", "what another run has put in its place");
  amend(path("log"), three, "3\n\n", "->");
  t.is(read("log"), "what another run has put in its place");
});
