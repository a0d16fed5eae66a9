import type { CookieJar } from "tough-cookie";
import { loadPackage } from "../lang/packages.js";

export type CookiePair = readonly [name: string, value: string];

/** The cookies that servers have set, kept by RFC 6265. The library loads with the first cookie. */
export class Cookies {
  private jar: CookieJar | undefined;

  store(header: string, url: string): void {
    this.jar ??= new (loadPackage("tough-cookie").CookieJar)(undefined, { allowSpecialUseDomain: true });
    this.jar.setCookieSync(header, url, { ignoreError: true });
  }

  forUrl(url: string): CookiePair[] {
    return this.jar?.getCookiesSync(url, { sort: true }).map(({ key, value }) => [key, value]) ?? [];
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

export interface OwnCookies {
  /** Sent unless a server has set a cookie of that name. */
  readonly defaults: ReadonlyMap<string, string>;
  /** Sent in place of a server's; null leaves that one out. */
  readonly overrides: ReadonlyMap<string, string | null>;
}

export function cookieHeader(stored: readonly CookiePair[], own: OwnCookies | undefined): string {
  const defaults = [...(own?.defaults ?? [])].filter(([name]) => !stored.some(([other]) => other === name));
  const kept = [...defaults, ...stored].filter(([name]) => !own?.overrides.has(name));
  return [...kept, ...(own?.overrides ?? [])]
    .flatMap(([name, value]) => (value === null ? [] : name ? `${name}=${value}` : value))
    .join("; ");
}
