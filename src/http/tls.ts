import { messageOf } from "../lang/error.js";
import { loadPackage } from "../lang/packages.js";
import { problem } from "../source/problem.js";
import { readBytes, skimSource, statOf } from "../source/read.js";

export interface TlsFiles {
  readonly cacert?: string | undefined;
  readonly cert?: string | undefined;
  readonly certKey?: string | undefined;
  readonly certPassword?: string | undefined;
}

export interface TlsSettings {
  readonly ca?: string[];
  readonly cert?: string;
  readonly key?: string;
  readonly pfx?: Buffer;
  readonly passphrase?: string;
}

function readPem(path: string, kind: string): string {
  const { text } = skimSource(path);
  if (new RegExp(`-----BEGIN [A-Z ]*${kind}-----`).test(text)) return text;
  const hint = kind === "PRIVATE KEY" ? "Give the key's file with --cert-key." : undefined;
  throw problem(undefined, `${path} holds no ${kind.toLowerCase()} in PEM form.`, hint);
}

/** PKCS#12 is a DER sequence that starts with its version, 3. */
function isPkcs12(bytes: Buffer): boolean {
  const [tag, length = 0] = bytes;
  const start = 2 + (length > 0x80 ? length - 0x80 : 0);
  return tag === 0x30 && bytes.toString("hex", start, start + 3) === "020103";
}

function readIdentity(cert: string, { certKey, certPassword }: TlsFiles): TlsSettings {
  const [bytes, passphrase] = [readBytes(cert), certPassword ?? ""];
  if (isPkcs12(bytes) && certKey)
    throw problem(undefined, `${cert} is PKCS#12 and holds its key.`, "Leave out --cert-key.");
  const identity: TlsSettings = isPkcs12(bytes)
    ? { pfx: bytes, passphrase }
    : { cert: readPem(cert, "CERTIFICATE"), key: readPem(certKey ?? cert, "PRIVATE KEY"), passphrase };
  try {
    loadPackage("node:tls").createSecureContext(identity);
    return identity;
  } catch (error) {
    const reason = messageOf(error).split("::").at(-1) ?? "";
    const isEncrypted = /-----BEGIN ENCRYPTED|Proc-Type: 4,ENCRYPTED/.test(identity.key ?? "");
    const isLocked = identity.pfx ? /mac verify/.test(reason) : isEncrypted && !/mismatch/.test(reason);
    const path = certKey ?? cert;
    if (isLocked && certPassword) throw problem(undefined, `The password of --cert-password does not open ${path}.`);
    if (isLocked)
      throw problem(undefined, `The key in ${path} is encrypted.`, "Give its password with --cert-password.");
    const hint =
      identity.pfx && /unsupported/i.test(reason)
        ? `Its cipher is too old for Node. Convert it: openssl pkcs12 -legacy -in ${cert} -out client.pem`
        : undefined;
    throw problem(undefined, `The client certificate ${cert} cannot be used: ${reason}.`, hint);
  }
}

/** Reads and checks the files now, so that a wrong one is found before the first request. */
export function readTls(files: TlsFiles): TlsSettings {
  const { cacert, cert, certKey, certPassword } = files;
  if (!cert && (certKey || certPassword))
    throw problem(undefined, `--cert-${certKey ? "key" : "password"} needs --cert.`);
  if (!cacert && !cert) return {};
  const tls = loadPackage("node:tls");
  const identity = cert ? readIdentity(cert, files) : {};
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
