import {
  ANY,
  BOOLEAN,
  COUNT,
  LABEL,
  LIST,
  OBJECT,
  required,
  SCALAR,
  TEXT,
  TEXTS,
} from "../../plan/vocabulary/shapes.js";

export const EXCHANGE_KEYS = { request: required(OBJECT), response: OBJECT };
export const STAGE_KEYS = { ...EXCHANGE_KEYS, name: LABEL, compare: OBJECT, variables: LIST, delay: COUNT };
export const CLEANUP_KEYS = { onsuccess: OBJECT, onfailure: OBJECT, always: OBJECT };

export const TEST_KEYS = {
  name: LABEL,
  id: LABEL,
  platformId: LABEL,
  project: LABEL,
  env: LABEL,
  tags: { ...TEXTS, kinds: ["string", "number", "array"] },
  requires: { ...TEXTS, kinds: ["string", "number", "array"] },
  disabled: BOOLEAN,
  iterate: COUNT,
  request: OBJECT,
  compare: OBJECT,
  response: OBJECT,
  setup: OBJECT,
  stages: LIST,
  cleanup: OBJECT,
  variables: LIST,
} as const;

export const REQUEST_KEYS = {
  method: TEXT,
  url: required(TEXT),
  params: LIST,
  headers: LIST,
  body: ANY,
  bodySchema: ANY,
};
export const COMPARE_KEYS = {
  ...REQUEST_KEYS,
  addParams: LIST,
  ignoreParams: LIST,
  addHeaders: LIST,
  ignoreHeaders: LIST,
  strict: BOOLEAN,
};
export const PARAM_KEYS = { param: required(LABEL), value: required(SCALAR) };
export const HEADER_KEYS = { header: required(LABEL), value: required(SCALAR) };
export const EXTRACT_KEYS = { name: required(TEXT), field: required(LABEL) };

const NUMBER_OR_RANGE = {
  kinds: ["number", "string", "object"],
  label: "a number, or an object such as {min, max}",
} as const;

export const RESPONSE_KEYS = {
  status: NUMBER_OR_RANGE,
  time: NUMBER_OR_RANGE,
  headers: LIST,
  ignore: TEXTS,
  extract: LIST,
  body: ANY,
  bodySchema: ANY,
  strict: BOOLEAN,
};

export const RANGE_KEYS = { type: TEXT, value: ANY, min: LABEL, max: LABEL, oneOf: LIST, anyOf: LIST, noneOf: LIST };
export const MODIFIER_KEYS = { operation: required(TEXT), value: required(COUNT), unit: required(TEXT) };

export const SPEC_KEYS = {
  ...RANGE_KEYS,
  name: LABEL,
  length: COUNT,
  minLength: COUNT,
  maxLength: COUNT,
  pattern: TEXT,
  format: TEXT,
  schema: ANY,
  modifier: OBJECT,
};

export const VARIABLE_KEYS = { ...SPEC_KEYS, name: required(LABEL), valueSet: LIST, file: TEXT };

export const CONFIG_KEYS = { settings: OBJECT, globals: OBJECT, secrets: OBJECT };
export const SETTINGS_KEYS = {
  continueOnFailure: BOOLEAN,
  bypassCertVerification: BOOLEAN,
  devMode: BOOLEAN,
  environment: LABEL,
  project: LABEL,
  apiKey: TEXT,
};
