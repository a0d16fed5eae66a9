import { messageOf } from "../lang/error.js";
import { loadPackage } from "../lang/packages.js";
import { problem } from "../source/problem.js";
import { skimSource, statOf } from "../source/read.js";

export interface TlsFiles {
  readonly cacert?: string | undefined;
  readonly cert?: string | undefined;
  readonly certKey?: string | undefined;
}

export interface TlsSettings {
  readonly ca?: string[];
  readonly cert?: string;
  readonly key?: string;
}

function readPem(path: string, kind: string): string {
  const { text } = skimSource(path);
  if (new RegExp(`-----BEGIN [A-Z ]*${kind}-----`).test(text)) return text;
  const hint = kind === "PRIVATE KEY" ? "Give the key's file with --cert-key." : undefined;
  throw problem(undefined, `${path} holds no ${kind.toLowerCase()} in PEM form.`, hint);
}

/** Reads and checks the files now, so that a wrong one is found before the first request. */
export function readTls({ cacert, cert, certKey }: TlsFiles): TlsSettings {
  if (certKey && !cert) throw problem(undefined, "--cert-key needs --cert.");
  if (!cacert && !cert) return {};
  const tls = loadPackage("node:tls");
  const identity: TlsSettings = cert
    ? { cert: readPem(cert, "CERTIFICATE"), key: readPem(certKey ?? cert, "PRIVATE KEY") }
    : {};
  if (/-----BEGIN ENCRYPTED|Proc-Type: 4,ENCRYPTED/.test(identity.key ?? "")) {
    const path = certKey ?? cert;
    throw problem(
      undefined,
      `The key in ${path} is encrypted with a passphrase.`,
      `Decrypt a copy: openssl pkey -in ${path} -out plain.key`,
    );
  }
  try {
    tls.createSecureContext(identity);
  } catch (error) {
    throw problem(undefined, `The client certificate ${cert} cannot be used: ${messageOf(error).split("::").at(-1)}.`);
  }
  // A private authority is trusted beside those that Node trusts.
  return cacert
    ? { ...identity, ca: [...tls.rootCertificates, ...extraAuthorities(), readPem(cacert, "CERTIFICATE")] }
    : identity;
}

/** Node has already warned of a file that it could not read. */
function extraAuthorities(): string[] {
  const path = process.env.NODE_EXTRA_CA_CERTS;
  return path && statOf(path)?.isFile() ? [skimSource(path).text] : [];
}
