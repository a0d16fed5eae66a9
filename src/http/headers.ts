import { bytesOfText } from "../lang/bytes.js";

/** A header as it is sent: its name in the user's case, and a line for each value. With none, it must not be added. */
export interface Header {
  readonly name: string;
  readonly values: readonly string[];
}

/** The headers of a request, in order. Names ignore case. */
export class RequestHeaders {
  private readonly byName = new Map<string, Header>();

  constructor(headers: Iterable<Header> = []) {
    for (const header of headers) this.byName.set(header.name.toLowerCase(), header);
  }

  set(name: string, ...values: readonly string[]): this {
    this.byName.set(name.toLowerCase(), { name, values });
    return this;
  }

  /** Undefined if it is not sent. */
  get(name: string): string | undefined {
    const values = this.byName.get(name)?.values;
    return values?.length ? values.join(name === "cookie" ? "; " : ", ") : undefined;
  }

  /** Whether it was removed on purpose, so that nothing may add it. */
  isRemoved(name: string): boolean {
    return this.byName.get(name)?.values.length === 0;
  }

  delete(name: string): void {
    this.byName.delete(name);
  }

  filter(keeps: (lowerName: string, header: Header) => boolean): RequestHeaders {
    return new RequestHeaders(
      [...this.byName].filter(([name, header]) => keeps(name, header)).map(([, header]) => header),
    );
  }

  [Symbol.iterator](): Iterator<Header> {
    return this.byName.values();
  }

  lines(): [name: string, value: string][] {
    const lines: [string, string][] = [];
    for (const { name, values } of this.byName.values()) for (const value of values) lines.push([name, value]);
    return lines;
  }
}

/** Text past ASCII goes as UTF-8, as curl sends it. Node writes one byte for each character. */
export function forWire(value: string): string {
  return /[^\0-\x7f]/.test(value) ? bytesOfText(value).toString("latin1") : value;
}
