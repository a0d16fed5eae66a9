// The credentials that an operation asks for.
import type { ApiDocument } from "../../openapi/document.js";
import type { Operation } from "../../openapi/operations.js";
import { problem } from "../../source/problem.js";
import { child, entriesOf, itemsOf, spellingOf, type Tree } from "../../source/tree.js";
import type { Auth, Note, Pair } from "../draft.js";
import { credential, type Text, variable } from "../text.js";
import { claim, wordsOf } from "./names.js";

export interface Access {
  readonly auth?: Auth;
  /** Each with the part of the request that it goes in: `header`, `query` or `cookie`. */
  readonly keys?: readonly (readonly [location: string, pair: Pair])[];
}

export class Security {
  readonly notes: Note[] = [];
  private readonly known = new Map<string, Access>();

  constructor(
    private readonly document: ApiDocument,
    private readonly taken: Set<string>,
  ) {}

  /** That of the first alternative which can be met. Throws a ProblemError if none can. */
  accessFor({ tree }: Operation): Access {
    const alternatives = itemsOf(child(tree, "security") ?? child(this.document.root, "security"));
    const isDefined = (one: Tree): boolean => entriesOf(one).every(([name]) => this.definitionOf(name));
    const parts = entriesOf(alternatives.find(isDefined) ?? alternatives[0]).map(([name, { key }]) => {
      const scheme = this.definitionOf(name);
      if (!scheme) throw problem(key, `The security scheme "${name}" is not defined.`);
      const access = this.known.get(name) ?? this.read(name, this.document.resolve(scheme));
      this.known.set(name, access);
      return access;
    });
    return { auth: parts.find(({ auth }) => auth)?.auth, keys: parts.flatMap(({ keys = [] }) => keys) };
  }

  private definitionOf(name: string): Tree | undefined {
    const { root, resolve } = this.document;
    const components = child(root, "components");
    const schemes = child(root, "securityDefinitions") ?? child(components && resolve(components), "securitySchemes");
    return child(schemes && resolve(schemes), name);
  }

  private secret(key: string): Text {
    const name = claim(wordsOf(key).join("_") || "secret", this.taken);
    return credential(variable(name), name);
  }

  private read(name: string, scheme: Tree): Access {
    const text = (key: string): string => spellingOf(child(scheme, key)) ?? "";
    const type = text("type").toLowerCase();
    const kind = type === "http" ? text("scheme").toLowerCase() : type;
    if (kind === "bearer" || kind === "oauth2" || kind === "openidconnect")
      return { auth: { kind: "bearer", token: this.secret("token") } };
    if (kind === "basic" || kind === "digest")
      return { auth: { kind, user: variable("username"), password: this.secret("password") } };
    if (kind === "apikey" && text("name") && /^(?:header|query|cookie)$/.test(text("in")))
      return { keys: [[text("in"), [text("name"), this.secret(text("name"))]]] };
    if (kind === "mutualtls") {
      this.notes.push({ place: scheme, message: `${name} needs a client certificate. Run it with --cert FILE.` });
      return {};
    }
    if (type !== "http") throw problem(scheme, `The security scheme "${name}" cannot be read.`);
    this.notes.push({ place: scheme, message: `For ${name}, give the whole Authorization header as the secret.` });
    return { keys: [["header", ["Authorization", this.secret("authorization")]]] };
  }
}
