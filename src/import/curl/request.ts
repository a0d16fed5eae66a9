// The requests that curl would send for one transfer.
import { problem } from "../../source/problem.js";
import { headerIn } from "../body.js";
import type { Auth, Body, Pair, Request } from "../draft.js";
import {
  after,
  concat,
  credential,
  filtered,
  isPlaceholder,
  piecesOf,
  sketchOf,
  splitOnce,
  startOf,
  type Text,
  trimmed,
} from "../text.js";
import type { Call } from "./call.js";
import { DATA_OPTIONS, dataBody, joinedData, urlEncoded } from "./data.js";
import { formBody } from "./form.js";
import type { Transfer } from "./options.js";

const GLOB = /(?<!\\)(?:\{[^{}]*\}|\[(?:\d+-\d+|[a-z]-[a-z])(?::\d+)?\])/i;
const LIKE_URL =
  /^[a-z][\w+.-]*:\/\/|^(?:[^/@]*@)?(?:localhost|\[.*\]|[a-z\d-]+(?:\.[a-z\d-]+)+|[\w-]+(?=:\d|\/))(?::\d+)?(?:[/?]|$)/;

export function requestsOf(transfer: Transfer, call: Call): Request[] {
  const { script, place } = call;
  for (const { written } of transfer.unknown) call.todo("This option of curl is not translated", written);
  if (transfer.tuning.length > 0)
    script.notes.push({
      place,
      message: `Left out, as no request depends on it: ${transfer.tuning.map(({ written }) => written).join(" ")}`,
    });
  checkOperands(transfer, call);
  const { headers, withoutHeaders } = headersOf(transfer, call);
  const [data, form] = [transfer.all(...DATA_OPTIONS), transfer.all("form", "form-string")];
  const isQuery = transfer.has("get");
  const add = (name: string, value: Text | undefined): void => {
    const isStated =
      headerIn(headers, name.toLowerCase()) !== undefined ||
      withoutHeaders.some((one) => one.toLowerCase() === name.toLowerCase());
    if (value === undefined || isStated) return;
    if (value === "") withoutHeaders.push(name);
    else headers.push([name, value]);
  };
  const [range, referer, seconds] = ["range", "referer", "max-time"].map((name) => transfer.last(name));
  add("User-Agent", transfer.last("user-agent"));
  add("Referer", referer && (splitOnce(referer, ";auto")[0] || undefined));
  add("Range", range && concat(["bytes=", range, /^\d+$/.test(sketchOf(range)) ? "-" : ""]));
  const { cookies, usesJar } = cookiesOf(transfer, call);
  if (cookies !== "") add("Cookie", cookies);
  if (transfer.all("json").length > 0) for (const name of ["Content-Type", "Accept"]) add(name, "application/json");
  if (data.length > 0 && !isQuery) add("Content-Type", "application/x-www-form-urlencoded");
  const uploads = transfer.all("upload-file");
  if (uploads.length > 0) add("Content-Type", "");
  if ([isQuery ? [] : data, form, uploads].filter(({ length }) => length > 0).length > 1)
    call.todo(
      "curl refuses two kinds of body",
      [data, form, uploads].flatMap(([first]) => first?.written ?? []).join(" "),
    );

  const posted =
    form.length > 0
      ? formBody(form, call)
      : data.length > 0 && !isQuery
        ? dataBody(data, headerIn(headers, "content-type"), call)
        : undefined;
  const isPost = form.length > 0 || (data.length > 0 && !isQuery);
  const queries = [
    isQuery ? joinedData(data, call) : "",
    ...transfer
      .all("url-query")
      .map((option) => (startOf(option.value).startsWith("+") ? after(option.value, 1) : urlEncoded(option, call))),
  ].filter((query) => query !== "");
  const login = transfer.last("user");
  // A variable alone holds both the user and the password.
  const isPair =
    typeof login === "object" && login.pieces.length === 1 && !transfer.has("digest") && !transfer.has("aws-sigv4");
  if (isPair) add("Authorization", concat(["Basic ", filtered(login, "base64")]));
  const auth = isPair ? undefined : authOf(transfer, call);
  return transfer.all("url").map(({ value }, index): Request => {
    const upload = uploads[index];
    const source = upload && call.source(upload.value, upload.written);
    const body: Body | undefined = source
      ? "path" in source
        ? { kind: "file", ...source }
        : { kind: "text", ...source }
      : posted;
    const url = urlOf(value, transfer, call);
    const isFolder = body?.kind === "file" && upload && /^\w+:\/\/[^/?]*$|^[^?]*\/$/.test(sketchOf(url));
    const name = isFolder
      ? `${sketchOf(url).endsWith("/") ? "" : "/"}${encodeURIComponent(sketchOf(body.path).replace(/.*\//, ""))}`
      : "";
    return {
      kind: "request",
      place,
      method: transfer.last("request") ?? (transfer.has("head") ? "HEAD" : upload ? "PUT" : isPost ? "POST" : "GET"),
      url: asEncoded(queries.reduce(withQuery, concat([url, name])), call),
      headers,
      withoutHeaders,
      body,
      auth: withoutHeaders.some((one) => /^authorization$/i.test(one)) ? undefined : auth,
      status: "2xx",
      followsRedirects: transfer.has("location"),
      more: {
        no_cookies: !usesJar || undefined,
        insecure: transfer.has("insecure") || undefined,
        timeout: seconds === undefined || Number(seconds) === 0 ? undefined : concat([seconds, "s"]),
      },
    };
  });
}

/** curl takes any stray word for one more URL. Such a word is not shown, since it is often the rest of a credential. */
function checkOperands(transfer: Transfer, call: Call): void {
  const urls = transfer.all("url").map(({ value }) => value);
  if (urls.length < 2 || transfer.unknown.length > 0) return;
  if (urls.some((url) => typeof url === "string" && !LIKE_URL.test(url)))
    throw problem(
      call.place,
      "This curl command has a word that is no option, no option's value and no URL.",
      "Put a value that has spaces in straight quotes.",
    );
  for (const [piece, more] of urls.map(piecesOf))
    if (isPlaceholder(piece) && !more && !call.script.variables.has(piece.name))
      call.todo("This variable may hold options, and is sent as a URL", `$${piece.name}`);
}

/** A variable in a query is encoded when it is sent, which one that the script has encoded must not be. */
function asEncoded(url: Text, { script }: Call): Text {
  const [start, query] = splitOnce(url, "?");
  if (query === undefined) return url;
  const pieces = piecesOf(query).map((piece) =>
    isPlaceholder(piece) && script.variables.isEncoded(piece.name) ? filtered(concat([piece]), "raw") : piece,
  );
  return concat([start, "?", ...pieces]);
}

function withQuery(url: Text, query: Text): Text {
  const text = sketchOf(url);
  return concat([url, !text.includes("?") ? "?" : text.endsWith("?") ? "" : "&", query]);
}

function urlOf(written: Text, transfer: Transfer, call: Call): Text {
  const [url] = splitOnce(written, "#");
  const globs = !transfer.has("globoff");
  if (globs && piecesOf(url).some((piece) => typeof piece === "string" && GLOB.test(piece)))
    call.todo("curl reads the brackets in this URL as a list of URLs", sketchOf(url));
  const pieces = piecesOf(url).map((piece) =>
    globs && typeof piece === "string" ? piece.replace(/\\([[\]{}])/g, "$1") : piece,
  );
  const hasScheme = /^(?:[a-z][\w+.-]*:\/\/|\{(?!\w+\}:\d))/i.test(sketchOf(url));
  return concat([hasScheme ? "" : "http://", ...pieces]);
}

/** `Name:` removes a header, and `Name;` sends it empty. */
function headersOf(transfer: Transfer, call: Call): { headers: Pair[]; withoutHeaders: string[] } {
  const [headers, withoutHeaders]: [Pair[], string[]] = [[], []];
  for (const { value: line, written } of transfer.all("header")) {
    const [name, value] = splitOnce(line, ":");
    if (startOf(line).startsWith("@")) call.todo("curl reads these headers from a file", written);
    else if (value !== undefined && trimmed(value) === "") withoutHeaders.push(sketchOf(name));
    else if (value !== undefined && name !== "") headers.push([name, trimmed(value)]);
    else if (sketchOf(line).endsWith(";")) headers.push([splitOnce(line, ";")[0], ""]);
    else if (line !== "") call.todo("This header is not a name, a colon and a value", written);
  }
  return { headers, withoutHeaders };
}

/** restest's jar stands in for a cookie file that an earlier command has written. */
function cookiesOf(transfer: Transfer, call: Call): { cookies: Text; usesJar: boolean } {
  const { jars } = call.script;
  const jar = transfer.last("cookie-jar");
  const [first] = jars;
  if (jar !== undefined && first !== undefined && !jars.has(sketchOf(jar)))
    call.todo(`restest has one cookie jar, which holds the cookies of ${first}`, `-c ${sketchOf(jar)}`);
  if (jar !== undefined) jars.add(sketchOf(jar));
  const all = transfer.all("cookie");
  const files = all.filter(
    ({ value }) => !sketchOf(value).includes("=") && (typeof value === "string" || jars.has(sketchOf(value))),
  );
  for (const { value, written } of files)
    if (value !== "" && !jars.has(sketchOf(value))) call.todo("curl reads these cookies from a file", written);
  const lines = all
    .filter((option) => !files.includes(option))
    .flatMap(({ value }, index) => (index > 0 ? ["; ", value] : [value]));
  return { cookies: concat(lines), usesJar: jar !== undefined || files.length > 0 };
}

function authOf(transfer: Transfer, call: Call): Auth | undefined {
  const [token, login] = [transfer.last("oauth2-bearer"), transfer.last("user")];
  if (token !== undefined) return { kind: "bearer", token };
  if (login === undefined) return undefined;
  // curl asks for a password that is not given.
  const [user, password = credential("", "password")] = splitOnce(login, ":");
  const signing = transfer.all("aws-sigv4").at(-1);
  if (!signing) return { kind: transfer.has("digest") ? "digest" : "basic", user, password };
  const [provider, rest = ""] = splitOnce(signing.value, "aws:amz:");
  const [region, service] = splitOnce(rest, ":");
  if (provider === "" && service)
    return { kind: "aws", keys: { access_key: user, secret_key: password, region, service } };
  return call.todo("Only aws:amz:REGION:SERVICE is translated", signing.written);
}
