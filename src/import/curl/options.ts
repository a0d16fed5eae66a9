// curl's command line: which options there are, and which take a value.
import { after, sketchOf, startOf, type Text } from "../text.js";

const setOf = (names: string): ReadonlySet<string> => new Set(names.trim().split(/\s+/));

const SHORT: ReadonlyMap<string, string> = new Map(
  [
    ...setOf(`A=user-agent b=cookie c=cookie-jar C=continue-at d=data D=dump-header e=referer E=cert f=fail F=form g=globoff
    G=get H=header i=include I=head J=remote-header-name k=insecure K=config L=location m=max-time N=no-buffer o=output
    O=remote-name P=ftp-port q=disable Q=quote r=range R=remote-time s=silent S=show-error t=telnet-option T=upload-file u=user
    U=proxy-user v=verbose w=write-out x=proxy X=request y=speed-time Y=speed-limit z=time-cond #=progress-bar :=next`),
  ].map((pair) => [pair.charAt(0), pair.slice(2)]),
);

const TRANSLATED_WITH_VALUE = `aws-sigv4 cookie cookie-jar data data-ascii data-binary data-raw data-urlencode form form-string header
  json max-time oauth2-bearer range referer request upload-file url url-query user user-agent`;
const OUTPUT_WITH_VALUE =
  "create-file-mode dump-header libcurl output output-dir stderr trace trace-ascii trace-config write-out";
const TUNING_WITH_VALUE = "connect-timeout keepalive-time max-redirs retry retry-delay retry-max-time";

const TRANSLATED = setOf(`${TRANSLATED_WITH_VALUE} basic digest get globoff head insecure location`);
/** About curl's own output, or what restest does anyway. */
const IGNORED =
  setOf(`${OUTPUT_WITH_VALUE} buffer clobber compressed create-dirs disable fail fail-early fail-with-body http1.1 include
  out-null progress-bar progress-meter remote-header-name remote-name remote-name-all remote-time remove-on-error show-error
  show-headers silent styled-output suppress-connect-headers trace-ids trace-time verbose xattr`);
/** They change neither what is sent nor which answer passes. */
const TUNING = setOf(`${TUNING_WITH_VALUE} http2 keepalive retry-all-errors retry-connrefused tcp-nodelay`);

const WITH_VALUE =
  setOf(`${TRANSLATED_WITH_VALUE} ${OUTPUT_WITH_VALUE} ${TUNING_WITH_VALUE} abstract-unix-socket alt-svc cacert capath
  cert cert-type ciphers config connect-to continue-at crlfile curves delegation dns-servers doh-url engine etag-compare etag-save
  expect100-timeout ftp-port hsts interface key key-type limit-rate local-port max-filesize netrc-file noproxy parallel-max pass
  pinnedpubkey preproxy proto proto-default proto-redir proxy proxy-cacert proxy-capath proxy-cert proxy-header proxy-key proxy-pass
  proxy-user quote rate request-target resolve socks4 socks4a socks5 socks5-hostname speed-limit speed-time telnet-option time-cond
  tls-max tls13-ciphers tlspassword tlsuser unix-socket variable`);

export interface Option {
  /** The long name; "url" for an operand. */
  readonly name: string;
  readonly value: Text;
  /** With its value. */
  readonly written: string;
}

/** What stands between two `--next`. */
export class Transfer {
  readonly options: Option[] = [];
  readonly unknown: Option[] = [];
  readonly tuning: Option[] = [];
  /** The files that `--output` names. */
  readonly outputs: Text[] = [];
  /** An option that lacks its value. */
  unfinished: string | undefined;

  all(...names: readonly string[]): Option[] {
    return this.options.filter(({ name }) => names.includes(name));
  }

  last(name: string): Text | undefined {
    return this.all(name).at(-1)?.value;
  }

  /** `--no-NAME` turns a switch off again. */
  has(name: string): boolean {
    return this.all(name, `no-${name}`).at(-1)?.name === name;
  }

  add(name: string, flag: string, value?: Text): void {
    const option = { name, value: value ?? "", written: value === undefined ? flag : `${flag} ${quoted(value)}` };
    const plain = name.replace(/^no-/, "");
    if (TRANSLATED.has(plain)) this.options.push(option);
    else if (name === "output") this.outputs.push(option.value);
    else if (TUNING.has(plain)) this.tuning.push({ ...option, written: flag });
    else if (!IGNORED.has(plain)) this.unknown.push(option);
  }
}

function quoted(value: Text): string {
  const text = sketchOf(value);
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text}'`;
}

export function transfersOf(words: readonly Text[]): Transfer[] {
  let transfer = new Transfer();
  const transfers = [transfer];
  const rest = words.toReversed();
  const take = (name: string, flag: string, attached: Text | undefined): void => {
    // An option that is not known may take a value, and the next word is that unless it looks like something else.
    const isKnown = [TRANSLATED, IGNORED, TUNING].some((names) => names.has(name.replace(/^no-/, "")));
    const mayTake =
      !isKnown &&
      flag.startsWith("--") &&
      /^(?!-|https?:|localhost|[\w.-]+\.\w+[:/])./s.test(startOf(rest.at(-1) ?? ""));
    const value =
      attached ?? (WITH_VALUE.has(name) || (mayTake && name !== "next" && rest.length > 1) ? rest.pop() : undefined);
    if (WITH_VALUE.has(name) && value === undefined) transfer.unfinished = flag;
    else if (name !== "next") transfer.add(name, flag, value);
    else {
      transfer = new Transfer();
      transfers.push(transfer);
    }
  };
  for (let word = rest.pop(); word !== undefined; word = rest.pop()) {
    const start = startOf(word);
    const [whole = "", long, equals] = /^--([^=]+)(=?)/s.exec(start) ?? [];
    if (word === "--") for (const url of rest.splice(0).reverse()) transfer.add("url", "--url", url);
    else if (long) take(long, `--${long}`, equals ? after(word, whole.length) : undefined);
    else if (!/^-./s.test(start)) transfer.add("url", "--url", word);
    else
      for (let at = 1; at < start.length; at++) {
        const flag = `-${start.charAt(at)}`;
        const name = SHORT.get(start.charAt(at)) ?? flag;
        take(name, flag, WITH_VALUE.has(name) ? after(word, at + 1) || undefined : undefined);
        if (WITH_VALUE.has(name)) break;
      }
  }
  return transfers;
}
