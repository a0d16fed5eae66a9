import { toObject, toText } from "../lang/convert.js";
import { JWT_ALGORITHMS } from "../lang/generate/choices.js";
import { jwtSigner } from "../lang/generate/jwt.js";
import type { Json } from "../lang/value.js";
import { child, type Tree } from "../source/tree.js";
import { compileWord } from "./checks.js";
import type { Compiler } from "./compiler.js";
import type { Slot } from "./slot.js";
import { JWT_KEYS } from "./vocabulary/computed.js";

/** `inner` compiles the payload and the key, which may be computed themselves. */
export function compileJwt(tree: Tree, compiler: Compiler, inner: (tree: Tree) => Slot<Json>): Slot<Json> {
  compiler.noteSecret(child(tree, "key"));
  const keys = compiler.keys(tree, JWT_KEYS, "$jwt");
  const alg = compileWord(keys.get("alg"), JWT_ALGORITHMS, "an algorithm of $jwt", compiler);
  const payload = compiler.map(inner(keys.need("payload")), toObject);
  const written = keys.need("key");
  const key = written.kind === "scalar" ? compiler.text(written) : compiler.map(inner(written), toText);
  if (keys.has("alg") && !alg) return compiler.broken(tree);
  if (key.known) compiler.secrets.push(key.known.value);
  const signer = compiler.compute(written, [key], (bindings) => {
    const text = key.fill(bindings);
    bindings.markSecret(text);
    return jwtSigner(text, alg);
  });
  return compiler.later(tree, (bindings) => {
    // A file that a placeholder names is compiled after the plan's secrets were read.
    if (key.known) bindings.markSecret(key.known.value);
    return signer.fill(bindings)(payload.fill(bindings));
  });
}
