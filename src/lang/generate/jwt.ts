import type { KeyObject } from "node:crypto";
import { bytesOfText } from "../bytes.js";
import { LangError } from "../error.js";
import { toJson } from "../json.js";
import { loadPackage } from "../packages.js";
import type { JsonObject } from "../value.js";
import type { JWT_ALGORITHMS } from "./choices.js";

type Algorithm = (typeof JWT_ALGORITHMS)[number];

/** Checks the key, and gives a function that signs tokens with it. */
export function jwtSigner(key: string, stated: Algorithm | undefined): (payload: JsonObject) => string {
  if (key === "") throw new LangError("The key of a $jwt is empty.");
  if (!stated && key.includes("PRIVATE KEY-----"))
    throw new LangError("This is a PEM key, and HS256 takes a shared secret.", 'Add "alg": "RS256" or "ES256".');
  const alg = stated ?? "HS256";
  const { createHmac, sign } = loadPackage("node:crypto");
  const privateKey = alg === "HS256" ? undefined : privateKeyFor(alg, key);
  return (payload) => {
    const parts = [{ alg, typ: "JWT" }, payload].map((part) => Buffer.from(toJson(part)).toString("base64url"));
    const signed = Buffer.from(parts.join("."));
    const signature = privateKey
      ? sign("sha256", signed, { key: privateKey, dsaEncoding: "ieee-p1363" })
      : createHmac("sha256", bytesOfText(key)).update(signed).digest();
    return `${signed}.${signature.toString("base64url")}`;
  };
}

function privateKeyFor(alg: Algorithm, pem: string): KeyObject {
  let key: KeyObject;
  try {
    key = loadPackage("node:crypto").createPrivateKey({ key: pem, passphrase: "" });
  } catch {
    const hint = 'Give the key itself, as with {"$file": "key.pem"}.';
    throw new LangError(`${alg} needs a private key in PEM form that is not encrypted.`, hint);
  }
  const { modulusLength = 0, namedCurve } = key.asymmetricKeyDetails ?? {};
  if (alg === "RS256" ? key.asymmetricKeyType === "rsa" && modulusLength >= 512 : namedCurve === "prime256v1")
    return key;
  const wanted = alg === "RS256" ? "an RSA key" : "an EC key on the curve P-256";
  throw new LangError(
    `${alg} needs ${wanted}, and this is of the type ${key.asymmetricKeyType}${namedCurve ? `, on ${namedCurve}` : ""}.`,
  );
}
