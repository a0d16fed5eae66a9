import { AUTH_KEYS } from "./auth.js";
import { AUDIT_KEYS, CHECK_KEYS, EXPECT_KEYS } from "./checks.js";
import {
  ANY,
  BOOLEAN,
  COUNT,
  DURATION,
  ENTRIES,
  key,
  OBJECT,
  objectOf,
  RETRY_KEYS,
  required,
  STATUS,
  SWITCH,
  TEXT,
  TEXTS,
  wordOf,
} from "./shapes.js";

export const METHODS = ["get", "post", "put", "patch", "delete", "head", "options"] as const;
export const CONTENTS = ["json", "form", "multipart", "none"] as const;

export const GRAPHQL_KEYS = {
  query: key(TEXT, "The query or mutation."),
  file: key(TEXT, "A file that holds it."),
  variables: key(ENTRIES, "The values of its variables."),
  operation: key(TEXT, "Which of its operations to run."),
};

export const UPLOAD_KEYS = {
  path: required(TEXT, "The file to upload."),
  type: key(TEXT, "Its media type; by default that of its ending."),
  filename: key(TEXT, "The name that the server is told; by default its own."),
};

/** What is sent. */
export const MESSAGE_KEYS = {
  url: required(TEXT, "An absolute URL, or one that is joined to the base URL."),
  method: key({ ...wordOf(METHODS), takesOtherWords: true }, "The HTTP method; GET by default."),
  query: key(ENTRIES, "Query parameters, for any method. A list repeats the name."),
  body: key(ANY, "The body; on GET and HEAD, the query."),
  params: key(ANY, "Another name for `body`."),
  data: key(ANY, "Another name for `body`."),
  body_file: key(TEXT, "A file whose bytes are the body."),
  body_template: key(TEXT, "A file that is the body once its placeholders are filled."),
  graphql: key(
    objectOf(GRAPHQL_KEYS),
    "A GraphQL request. Errors in its response fail a step that does not read them.",
  ),
  send_body: key(SWITCH, "true sends `body` as the body of a GET or HEAD, not as its query."),
  content: key(wordOf(CONTENTS), "How the body is written: json, form, multipart, or none for no body."),
  files: key(OBJECT, "Uploads: for each field a path, {path, type, filename}, or a list of those."),
  headers: key(ENTRIES, "Headers, over those of `system`. null removes one."),
  cookies: key(ENTRIES, "Cookies for this request."),
  no_cookies: key(SWITCH, "Sends and keeps no cookies."),
  auth: key(
    { kinds: ["boolean", "string", "object"], keys: AUTH_KEYS, label: "true, false or an object" },
    "false sends no token; true sends it to any origin; an object gives credentials.",
  ),
  timeout: key(DURATION, "The limit for the whole exchange."),
  insecure: key(SWITCH, "Accepts any TLS certificate."),
  follow_redirects: key(SWITCH, "false takes a redirect as the response."),
};

export const COMPARE_KEYS = {
  ...MESSAGE_KEYS,
  ignore: key(TEXTS, "Paths that are left out of the comparison."),
  strict: key(BOOLEAN, "false lets the first response have more keys."),
  expect_headers: key(OBJECT, "A pattern for each header of the second response."),
};

export const STREAM_KEYS = {
  count: key(COUNT, "Ends after this many events."),
  for: key(DURATION, "Ends after this long."),
  until: key(ANY, "Ends at the first event that matches this pattern."),
};

export const REQUEST_KEYS = {
  ...MESSAGE_KEYS,
  status_code: key(
    STATUS,
    'The expected status: a code, a class such as "2xx", a list, "any" or a matcher. 200 by default.',
  ),
  status: key(STATUS, "Another name for `status_code`."),
  ignore_error: key(SWITCH, "Accepts any status, and makes a missing field a warning."),
  skip_error: key(SWITCH, "Another name for `ignore_error`."),
  max_time: key(DURATION, "Fails a slower response."),
  max_exec_time: key(DURATION, "Another name for `max_time`."),
  repeat: key(COUNT, "Sends the request this many times; %(counter)s counts from 1."),
  stream: key(objectOf(STREAM_KEYS), "Ends the reading of a body that stays open; rt:events holds its events."),
  ...CHECK_KEYS,
  expect: key(objectOf(EXPECT_KEYS), "Checks whole documents against patterns or a JSON Schema."),
  compare: key(objectOf(COMPARE_KEYS), "A second request that must give the same status and body."),
  should_fail: key(SWITCH, "The step passes only if one of its checks fails."),
  openapi: key(SWITCH, "false exempts the step from the checks and coverage of --openapi."),
  audit: key({ kinds: ["boolean", "object"], keys: AUDIT_KEYS }, "With false, the audit leaves this step out."),
  save_body: key(TEXT, "Writes the response's bytes to this path, from the working folder."),
  print_response: key(SWITCH, "Prints the status, headers and body."),
  ...RETRY_KEYS,
};
