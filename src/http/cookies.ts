import type { CookieJar } from "tough-cookie";
import { loadPackage } from "../lang/packages.js";
import type { Json } from "../lang/value.js";

export type CookiePair = readonly [name: string, value: string];

const LATEST_EXPIRY = Date.UTC(9999, 0);

/** The library undoes the escapes of a URL's path in this way, but not those of a cookie's. */
function withoutEscapes(path: string): string {
  try {
    return decodeURI(path);
  } catch {
    return path;
  }
}

function addressOf(url: URL, host: string | undefined): string {
  const origin =
    host !== undefined && URL.canParse(`${url.protocol}//${host}`)
      ? new URL(`${url.protocol}//${host}`).origin
      : url.origin;
  return origin + url.pathname;
}

/** The cookies that servers have set, kept by RFC 6265. The library loads with the first cookie. */
export class Cookies {
  private jar: CookieJar | undefined;

  /** `host` is the Host header that the user gave, which is the name that the server knows itself by. */
  store(header: string, url: URL, host: string | undefined): void {
    const { Cookie, CookieJar } = loadPackage("tough-cookie");
    const cookie = Cookie.parse(header);
    if (!cookie) return;
    // The library would count Max-Age from the cookie's last use.
    if (cookie.maxAge !== null) {
      cookie.expires = new Date(Math.max(0, Math.min(Date.now() + 1000 * Number(cookie.maxAge), LATEST_EXPIRY)));
      cookie.maxAge = null;
    }
    cookie.path &&= withoutEscapes(cookie.path);
    this.jar ??= new CookieJar(undefined, { allowSpecialUseDomain: true });
    this.jar.setCookieSync(cookie, addressOf(url, host), { ignoreError: true });
  }

  forUrl(url: URL, host: string | undefined): CookiePair[] {
    return this.jar?.getCookiesSync(addressOf(url, host), { sort: true }).map(({ key, value }) => [key, value]) ?? [];
  }

  /** Takes a copy of every cookie of another jar. */
  adopt(other: Cookies): void {
    const theirs = other.jar?.serializeSync();
    if (!theirs) return;
    const own = this.jar?.serializeSync()?.cookies ?? [];
    this.jar = loadPackage("tough-cookie").CookieJar.deserializeSync({
      ...theirs,
      cookies: [...own, ...theirs.cookies],
    });
  }
}

/** The `name=value` pairs of a Cookie header; of a Set-Cookie header, the first is the cookie. */
export function parseCookies(header: string): CookiePair[] {
  return header.split(";").flatMap((pair): CookiePair[] => {
    const sign = pair.indexOf("=");
    return pair.trim() ? [[pair.slice(0, Math.max(0, sign)).trim(), pair.slice(sign + 1).trim()]] : [];
  });
}

/** The name of a Set-Cookie header's cookie, and all that it says, as it is written. The last attribute of a name counts. */
export function describeCookie(header: string): [name: string, cookie: Json] {
  const [first = "", ...rest] = header.split(";");
  const [name = "", value = ""] = parseCookies(first)[0] ?? [];
  const attributes = new Map(
    rest.map((part) => {
      const [key = "", ...text] = part.split("=");
      return [key.trim().toLowerCase(), text.join("=").trim()];
    }),
  );
  const maxAge = attributes.get("max-age") ?? "";
  const cookie = {
    value,
    path: attributes.get("path") ?? null,
    domain: attributes.get("domain") ?? null,
    secure: attributes.has("secure"),
    http_only: attributes.has("httponly"),
    same_site: attributes.get("samesite") ?? null,
    max_age: /^-?\d{1,300}$/.test(maxAge) ? Number(maxAge) : null,
    expires: attributes.get("expires") ?? null,
  };
  return [name, cookie];
}

export interface OwnCookies {
  /** The name of their header, in the user's case. */
  readonly header: string;
  /** Sent unless a server has set a cookie of that name. */
  readonly defaults: ReadonlyMap<string, string>;
  /** Sent in place of a server's; null leaves that one out. */
  readonly overrides: ReadonlyMap<string, string | null>;
}

export function cookieHeader(stored: readonly CookiePair[], own: OwnCookies | undefined): string {
  if (stored.length === 0 && !own?.defaults.size && !own?.overrides.size) return "";
  const defaults = [...(own?.defaults ?? [])].filter(([name]) => !stored.some(([other]) => other === name));
  const kept = [...defaults, ...stored].filter(([name]) => !own?.overrides.has(name));
  return [...kept, ...(own?.overrides ?? [])]
    .flatMap(([name, value]) => (value === null ? [] : name ? `${name}=${value}` : value))
    .join("; ");
}
