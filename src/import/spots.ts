// Where a credential stands in a command, in code or in prose. In each pattern, the one group that takes part is the value.
import { SECRET_ENDING } from "../secrets/names.js";

/** A command line's options that take a login, a cookie or a password. */
export const IN_COMMAND = [
  /(?<=^|\s)(?:-[a-zA-Z]*[uUE]|--(?:proxy-)?(?:user|cert))[ =]*(?:"[^":]*:([^"]*)|'[^':]*:([^']*)|[^\s:]*:(?!\/\/)(\S*))/dg,
  /(?<=^|\s)(?:-b(?= *["']?[^\s=]+=)|--[\w-]*(?:cookie|bearer|pass|password|token|secret|api-?key)(?=[ =]))[ =]*(?:"([^"]*)|'([^']*)|([^\s-]\S*))/dg,
  // A login before a host that has no scheme, as a proxy's may be written.
  /(?<=^|[\s"'=])[\w.%-]{1,100}:(?!\/\/)([^\s"']{1,200})@[\w[]/dg,
  // A header that lacks its colon.
  new RegExp(
    String.raw`(?:-H|-header)[ =]*["'][\w-]{0,100}?(?:${SECRET_ENDING}|authorization|cookie) +([^"'\n]+)`,
    "dgi",
  ),
];
const QUOTED = String.raw`["'\x60]((?:\\.|[^"'\x60\\\n])+)`;
/** In code: a login on its way into base64, what is joined to a scheme's word, and the key of an HMAC. */
export const IN_RECIPE = [
  /\b(?:echo|printf)(?: +-\w+| +["']?%s["']?)* +(?:"[^":\n]*:([^"\n]*)"|'[^':\n]*:([^'\n]*)'|[^\s:]*:([^\s|]*)) *\| *(?:openssl +(?:enc +-)?)?base64/dg,
  /\b(?:btoa|Buffer\.from|Utf8\.parse)\((?:[\w.()"' ]{1,100}\+ *)?["'`][^"'`:{\n]*:([^"'`\n]+)/dg,
  new RegExp(String.raw`\b(?:Bearer|Basic|Token) ["'\x60] *\+ *${QUOTED}`, "dg"),
  new RegExp(String.raw`\bHmac\w+\([^\n;]{0,200}?, *${QUOTED}["'\x60] *\)`, "dg"),
];
/** In prose, the digit tells a credential from a word. */
export const IN_PROSE = new RegExp(
  String.raw`(?:${SECRET_ENDING}|authorization|cookie): +(?:(?:Bearer|Basic|Token) +)?((?=\S*\d)(?=\S*[a-z])\S{6,})`,
  "dgi",
);
export const IN_MULTIPART = new RegExp(
  String.raw`\bname="[^"\n]{0,100}?${SECRET_ENDING}\]?"\r?\n(?:[\w-]+:.*\r?\n)*\r?\n([^]*?)\r?\n--`,
  "dgi",
);
/** As in GraphQL: `login(password: "x")`. */
export const IN_ARGUMENT = new RegExp(String.raw`${SECRET_ENDING}\s*:\s*"((?:[^"\\\n]|\\.)+)"`, "dgi");

/** In code, a text that is given to, compared with or the fallback of one of `names`, a regular expression's source. */
export function inCode(names: string): RegExp[] {
  const quote = String.raw`["'\x60]`;
  const sources = [
    String.raw`(?:${names})(?:${quote}\]?\s*,\s*(?:["']?value["']?\s*:)?|${quote}?\]?\s*(?::|[!=]?==?)|\)[.\w]*\()\s*${QUOTED}`,
    String.raw`(?:${names})${quote}?[)\]]?\s*(?:\|\||\?\?)\s*${QUOTED}`,
    String.raw`(?:${names})(?<!cookie)${quote}[)\]]+[.\w]{0,50}\.(?:eql?|equals?|includes?|contains?)\(\s*${QUOTED}`,
    String.raw`cookie${quote}\)+[.\w]{0,50}\(\s*${quote}(?!path|domain|samesite|max-age|expires)[\w.-]+=([^"'\x60;\n]+)`,
    // An entry such as { key, type, value }, in any order.
    String.raw`\{(?=[^{}]{0,500}?\b(?:key|name)["']?\s*:\s*${quote}[\w.-]{0,100}?(?:${names})${quote})[^{}]{0,500}?\bvalue["']?\s*:\s*${QUOTED}`,
  ];
  return sources.map((source) => new RegExp(source, "dgi"));
}
