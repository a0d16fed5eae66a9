import type { Input } from "../input.js";

const COMMAND =
  /^(?:[ \t]*[$%>] )?[ \t]*(?:\w+=["']?\$\(\s*|(?:\w+=\S* +)+|[^\n#]{0,500}?(?:[|;]|&&) *)?(?:[\w/]*\/)?curl(?:\.exe)?[ \t]+[^\s:]/m;
/** Action files, and those of other tools, may have a command in one of their texts. */
const OTHER_FILE = /^(?:[{[]|\/[/*]|---|- |["']?[\w$-]+["']?:(?:\s|$)|@[\w.-]+ *=|[A-Z]+ +(?:https?:|\{\{|\/))/;

export function isCurl({ file: { text } }: Input): boolean {
  const firstLine = /^[ \t]*([^\s#].*)/m.exec(text)?.[1] ?? "";
  return !OTHER_FILE.test(firstLine) && COMMAND.test(text);
}
