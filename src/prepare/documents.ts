// The documents of --openapi. Only a run that has some loads this file.
import { Client } from "../http/client.js";
import type { TlsSettings } from "../http/tls.js";
import { MAX_FILE_BYTES } from "../lang/limits.js";
import { Contract } from "../openapi/contract.js";
import type { ApiDocument } from "../openapi/document.js";
import { fetchDocument } from "../openapi/fetch.js";
import { loadDocument } from "../openapi/load.js";
import { decoded } from "../openapi/path-template.js";
import { isWebUrl } from "../options/kinds.js";
import type { RunOptions } from "../options/run-options.js";
import { parseUrl } from "../plan/message.js";
import { DEFAULT_TIMEOUT_MS } from "../run/request/build.js";
import { secretsInText, secretsInUrl } from "../secrets/exposed.js";
import type { Secrets } from "../secrets/secrets.js";
import { identityOf } from "../source/output.js";
import { type Problems, problem } from "../source/problem.js";

/** Files are read first, to be known as data. URLs are fetched last, and only by a run that will send. */
export class Documents {
  /** The identities of the files that they are made of. */
  readonly files = new Set<string>();
  private readonly sources: readonly string[];
  private readonly loaded = new Map<string, ApiDocument>();

  constructor(
    private readonly options: RunOptions,
    private readonly problems: Problems,
  ) {
    const given = options.openapi ?? [];
    this.sources = [
      ...new Map(given.map((source) => [isWebUrl(source) ? source : identityOf(source), source])).values(),
    ];
  }

  async read(secrets: Secrets): Promise<void> {
    const { problems } = this;
    for (const source of this.sources) {
      if (isWebUrl(source)) {
        secrets.add([secretsInUrl(source), secretsInUrl(source).map(decoded), secretsInText(source)]);
        problems.attempt(undefined, () => parseUrl(source));
        continue;
      }
      const fetch = (url: URL): Promise<Buffer> =>
        Promise.reject(problem(undefined, `A document in a file cannot refer to ${url.origin}.`));
      const document = await loadDocument(source, { encoding: this.options.encoding, fetch }).catch((error: unknown) =>
        problems.note(error),
      );
      if (document) this.loaded.set(source, document);
      for (const path of [source, ...(document?.files ?? [])]) this.files.add(identityOf(path));
    }
  }

  async fetch(tls: TlsSettings): Promise<void> {
    const { proxy, encoding, insecure = false, timeout = DEFAULT_TIMEOUT_MS } = this.options;
    const { signal = new AbortController().signal } = this.options;
    const client = new Client({ tls, proxy, environment: process.env }, MAX_FILE_BYTES);
    try {
      for (const source of this.sources.filter(isWebUrl)) {
        const { url, fetch } = await fetchDocument(parseUrl(source), { client, insecure, timeout, signal });
        this.loaded.set(source, await loadDocument(url.href, { encoding, fetch }));
      }
    } catch (error) {
      this.problems.note(error);
    } finally {
      await client.close();
    }
  }

  contract(): Contract | undefined {
    const documents = this.sources.flatMap((source) => this.loaded.get(source) ?? []);
    return this.problems.attempt(undefined, () => new Contract(documents));
  }
}
