import { pathToFileURL } from "node:url";
import { problem } from "../source/problem.js";
import { child, spellingOf, type Tree } from "../source/tree.js";
import type { ApiDocument, Reading, Version } from "./document.js";
import { checkersOf } from "./schema/checker.js";
import { Family } from "./schema/family.js";
import { DocumentFiles } from "./schema/files.js";
import { References } from "./schema/references.js";
import { WriteOnlyValues } from "./schema/write-only.js";

/** `source` is a path or a URL. Only a fault of that one file as a whole is thrown here. */
export async function loadDocument(source: string, reading: Reading): Promise<ApiDocument> {
  const isUrl = /^https?:\/\//i.test(source);
  if (isUrl && !URL.canParse(source)) throw problem(undefined, `${source} is not a URL.`);
  const address = isUrl ? new URL(source) : pathToFileURL(source);
  const files = new DocumentFiles(address, source, reading);
  const root = await files.openRoot();
  const version = versionOf(root);
  const references = new References(files, root);
  await references.gather();
  const family = new Family(references, version);
  const writeOnly = new WriteOnlyValues(references, family);
  return {
    root,
    version,
    url: isUrl ? address : undefined,
    files: files.paths,
    resolve: (tree) => references.resolve(tree),
    lineageOf: (schema) => family.lineageOf(schema),
    discriminatorOf: (schema) => family.discriminatorOf(schema),
    hasFlag: (schema, flag) => family.flagOf(schema, flag) !== undefined,
    checkerFor: checkersOf(references, family),
    writeOnlyIn: (body, schema) => writeOnly.in(body, schema),
    refuseRepeated: (key) => files.refuseRepeated(key),
  };
}

function versionOf(root: Tree): Version {
  const [openapi, swagger] = [child(root, "openapi"), child(root, "swagger")];
  if (/^3\.1(?:\.|$)/.test(spellingOf(openapi) ?? "")) return "3.1";
  if (/^3(?:\.0(?:\.|$)|$)/.test(spellingOf(openapi) ?? "")) return "3.0";
  if (/^2(?:\.0(?:\.|$)|$)/.test(spellingOf(swagger) ?? "")) return "2.0";
  const stated = openapi ?? swagger;
  if (stated) throw problem(stated, "This version is not read.", "Use Swagger 2.0, OpenAPI 3.0 or OpenAPI 3.1.");
  throw problem(
    undefined,
    `${root.file.path} is not an OpenAPI document: it has no "openapi" or "swagger" at its top.`,
    "If the document has many files, name the one that has the version.",
  );
}
