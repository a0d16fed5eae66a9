// What a generator can be asked for. Every run knows these, and few load the generators.

export const GENERATED_TYPES = [
  ...(["int", "float", "string", "bool", "date", "datetime"] as const),
  ...(["email", "name", "uuid", "list", "object"] as const),
] as const;

export const JWT_ALGORITHMS = ["HS256", "RS256", "ES256"] as const;

export const DATE_FORMAT = "%Y-%m-%d";
export const DATETIME_FORMAT = "%Y-%m-%dT%H:%M:%SZ";
