import type { Translator } from "../translator.js";
import { translateQapir, translateQapirSuite } from "./translate.js";

export class QapirTranslator implements Translator {
  readonly translate = translateQapir;
}

export class QapirSuiteTranslator implements Translator {
  readonly translate = translateQapirSuite;
}
