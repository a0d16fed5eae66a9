import { ENTRIES, key, LABEL, objectOf, required, TEXT, TEXTS, wordOf } from "./shapes.js";

export const CLIENT_AUTHS = ["basic", "body"] as const;

export const OAUTH2_KEYS = {
  token_url: required(TEXT, "The token endpoint: an absolute URL, or one that is joined to the base URL."),
  client_id: required(LABEL, "The client's id."),
  client_secret: key(LABEL, "The client's secret."),
  client_auth: key(wordOf(CLIENT_AUTHS), "Where those two go: basic, the default, or body."),
  username: key(LABEL, "With `password`, asks for the password grant."),
  password: key(LABEL, "That user's password."),
  scope: key(TEXTS, "The scopes: a list, or text with spaces between them."),
  params: key(ENTRIES, "More fields of the token request, such as an audience."),
};

export const AWS_KEYS = {
  access_key: required(LABEL, "The id of the access key."),
  secret_key: required(LABEL, "The secret access key."),
  session_token: key(TEXT, "The token of temporary credentials."),
  region: required(TEXT, "A region such as eu-north-1."),
  service: required(TEXT, "A service such as s3 or execute-api."),
};

export const AUTH_KEYS = {
  basic: key({ kinds: ["array"] }, "A user and a password."),
  bearer: key(TEXT, "A token."),
  oauth2: key(objectOf(OAUTH2_KEYS), "Fetches a token by OAuth 2.0, and renews it."),
  aws: key(objectOf(AWS_KEYS), "Signs the request by AWS Signature Version 4."),
  digest: key({ kinds: ["array"] }, "A user and a password, for a Digest challenge."),
};
