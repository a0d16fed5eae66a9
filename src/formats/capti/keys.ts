import { ANY, BOOLEAN, ENTRIES, LABEL, LIST, OBJECT, required, TEXT } from "../../plan/vocabulary/shapes.js";

export const SUITE_KEYS = { suite: LABEL, variables: OBJECT, parallel: BOOLEAN, setup: OBJECT, tests: required(LIST) };
export const CONFIG_KEYS = { env_file: TEXT, setup: OBJECT };
export const SETUP_KEYS = { before_all: LIST, after_all: LIST, before_each: LIST, after_each: LIST };
export const SCRIPT_KEYS = { script: required(TEXT), wait_until: LABEL };

export const TEST_KEYS = {
  test: required(LABEL),
  request: required(ENTRIES),
  expect: ENTRIES,
  extract: ENTRIES,
  define: OBJECT,
  should_fail: BOOLEAN,
  print_response: BOOLEAN,
};

export const REQUEST_KEYS = { method: TEXT, url: required(TEXT), params: ENTRIES, headers: ENTRIES, body: ANY };
export const EXPECT_KEYS = { status: LABEL, headers: ENTRIES, body: ANY };
export const EXTRACT_KEYS = { headers: OBJECT, body: ANY };
