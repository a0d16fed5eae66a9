import type { Login, OAuth2Keys, Scheme } from "../http/auth/scheme.js";
import { isPublicParam } from "../http/auth/schemes.js";
import { bytesOfText } from "../lang/bytes.js";
import { toBoolean, toObject, toText, toWord } from "../lang/convert.js";
import { LangError } from "../lang/error.js";
import { textOf } from "../lang/json.js";
import { fillUrl } from "../lang/template/url.js";
import { isList, type Json } from "../lang/value.js";
import { child, entriesOf, itemsOf, stringOf, type Tree } from "../source/tree.js";
import type { Compiler } from "./compiler.js";
import { checkHeader, needsBase, parseUrl } from "./message.js";
import type { Slot } from "./slot.js";
import type { Auth, AuthSlot, System } from "./steps.js";
import { AUTH_KEYS, AWS_KEYS, CLIENT_AUTHS, OAUTH2_KEYS } from "./vocabulary/auth.js";

type Name = keyof typeof AUTH_KEYS;

const COMPILERS: Readonly<Record<Name, (tree: Tree, compiler: Compiler) => AuthSlot>> = {
  basic: (tree, compiler) => compiler.map(compileLogin(tree, "basic", compiler), basicHeader),
  bearer: (tree, compiler) =>
    compiler.map(compiler.text(tree), (token) => checkHeader("Authorization", `Bearer ${token}`)),
  oauth2: compileOAuth2,
  aws: compileAws,
  digest: (tree, compiler) => compiler.map(compileLogin(tree, "digest", compiler), digestScheme),
};

const NAMES = Object.keys(COMPILERS).filter((name): name is Name => name in AUTH_KEYS);

export function compileAuth(tree: Tree | undefined, compiler: Compiler): AuthSlot<boolean | Auth> | undefined {
  if (!tree) return undefined;
  return tree.kind === "map" ? compileScheme(tree, compiler) : compiler.map(compiler.value(tree), toBoolean);
}

export function compileSystemAuth(tree: Tree | undefined, compiler: Compiler): System["auth"] {
  if (!tree) return undefined;
  const { result: value, uses } = compiler.recording(() => compileScheme(tree, compiler));
  // A login step has to go without the token that it captures.
  return { value, waitsFor: child(tree, "bearer") ? uses : [] };
}

function compileScheme(tree: Tree, compiler: Compiler): AuthSlot {
  noteSecrets(tree, compiler);
  const keys = compiler.keys(tree, AUTH_KEYS, '"auth"');
  const given = keys.either(NAMES);
  const name = NAMES.find((one) => keys.get(one));
  if (given && name) return COMPILERS[name](given, compiler);
  if (!NAMES.some((one) => keys.has(one) || keys.misspelt(one)))
    compiler.problems.add(tree, `"auth" needs one of ${NAMES.join(", ")}.`);
  return compiler.broken(tree);
}

/** Whatever is wrong with a scheme, the line that shows it must not show these. */
function noteSecrets(tree: Tree, compiler: Compiler): void {
  const [oauth2, aws] = [child(tree, "oauth2"), child(tree, "aws")];
  const passwords = ["basic", "digest"].flatMap((name) => {
    const login = child(tree, name);
    return login?.kind === "list" ? login.items.slice(1) : [login];
  });
  const params = [...entriesOf(child(oauth2, "params"))].flatMap(([name, { value }]) =>
    itemsOf(value).filter((item) => !isPublicParam(name, stringOf(item) ?? "")),
  );
  const keyed = [
    child(tree, "bearer"),
    ...["client_secret", "password"].map((name) => child(oauth2, name)),
    ...["secret_key", "session_token"].map((name) => child(aws, name)),
  ];
  for (const secret of [...passwords, ...params, ...keyed]) compiler.noteSecret(secret);
}

function compileLogin(tree: Tree, scheme: Name, compiler: Compiler): Slot<Login> {
  const [name, password, ...more] = itemsOf(tree).map((item) => compiler.text(item));
  if (name && password && more.length === 0)
    return compiler.compute(tree, [name, password], (bindings) => ({
      name: name.fill(bindings),
      password: password.fill(bindings),
    }));
  compiler.problems.add(tree, `"${scheme}" takes a user and a password: ["me", "secret"].`);
  return compiler.broken(tree);
}

function basicHeader({ name, password }: Login): string {
  if (name.includes(":")) throw new LangError("A user name for basic authentication cannot hold a colon.");
  return `Basic ${bytesOfText(`${name}:${password}`).toString("base64")}`;
}

function digestScheme(keys: Login): Scheme {
  checkHeader("Authorization", keys.name);
  return { name: "digest", keys };
}

function compileOAuth2(tree: Tree, compiler: Compiler): AuthSlot<Scheme> {
  const keys = compiler.keys(tree, OAUTH2_KEYS, '"oauth2"');
  const [username, password, clientSecret] = [
    keys.get("username"),
    keys.get("password"),
    keys.get("client_secret"),
  ].map((value) => value && compiler.text(value));
  const isStated = (name: keyof typeof OAUTH2_KEYS): boolean => keys.has(name) || keys.misspelt(name);
  if (isStated("username") !== isStated("password"))
    compiler.problems.add(tree, 'The password grant needs both "username" and "password".');
  else if (!(["client_secret", "username", "client_auth"] as const).some(isStated))
    compiler.problems.add(
      tree,
      '"oauth2" needs "client_secret".',
      'For a client with none, add "client_auth": "body".',
    );
  const url = keys.need("token_url");
  const tokenUrl = compiler.map(compiler.template(url, stringOf(url) ?? "", fillUrl), checkTokenUrl);
  const clientId = compiler.text(keys.need("client_id"));
  const clientAuth = compiler.optional(keys.get("client_auth"), (word) =>
    toWord(word, CLIENT_AUTHS, "a way to send the client's credentials"),
  );
  const scope = compiler.optional(keys.get("scope"), (value) => listOf(value).map(toText).join(" "));
  const params = compiler.optional(keys.get("params"), toParams);
  const scheme = compiler.later<Scheme>(tree, (bindings) => ({
    name: "oauth2",
    keys: {
      tokenUrl: tokenUrl.fill(bindings),
      clientId: clientId.fill(bindings),
      clientSecret: clientSecret?.fill(bindings),
      clientAuth: clientAuth?.fill(bindings) ?? "basic",
      user: username && password && { name: username.fill(bindings), password: password.fill(bindings) },
      scope: scope?.fill(bindings),
      params: params?.fill(bindings) ?? [],
    },
  }));
  return { ...scheme, relativeUrl: needsBase(stringOf(url) ?? "") ? url : undefined };
}

function checkTokenUrl(text: string): string {
  if (text === "") throw new LangError('"token_url" is empty.');
  const url = /^[a-z][\w+.-]*:\/\/(?![^/]*%\()/i.test(text) ? parseUrl(text) : undefined;
  if (!url?.username && !url?.password) return text;
  throw new LangError('"token_url" cannot hold a user or a password.', 'Give them as "client_id" and "client_secret".');
}

const listOf = (value: Json): readonly Json[] => (isList(value) ? value : [value]);

/** A list repeats the name, and null leaves it out. */
function toParams(value: Json): OAuth2Keys["params"] {
  return Object.entries(toObject(value)).flatMap(([name, items]) =>
    listOf(items).flatMap((item) => (item === null ? [] : [[name, textOf(item)] as const])),
  );
}

function compileAws(tree: Tree, compiler: Compiler): Slot<Scheme> {
  const keys = compiler.keys(tree, AWS_KEYS, '"aws"');
  const need = (name: keyof typeof AWS_KEYS): Slot<string> =>
    compiler.map(compiler.text(keys.need(name)), (text) => {
      if (text === "") throw new LangError(`"${name}" is empty.`);
      return checkHeader("Authorization", text);
    });
  const [accessKey, secretKey] = [need("access_key"), need("secret_key")];
  const [region, service] = [need("region"), need("service")];
  const token = compiler.optional(keys.get("session_token"), (text) =>
    checkHeader("X-Amz-Security-Token", toText(text)),
  );
  return compiler.later(tree, (bindings) => ({
    name: "aws",
    keys: {
      accessKey: accessKey.fill(bindings),
      secretKey: secretKey.fill(bindings),
      sessionToken: token?.fill(bindings) || undefined,
      region: region.fill(bindings),
      service: service.fill(bindings),
    },
  }));
}
