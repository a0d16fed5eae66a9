export const MAX_FILE_BYTES: number = 64 * 1024 * 1024;
export const MAX_NESTING = 500;
export const MAX_CALL_DEPTH = 100;
export const MAX_SYNTAX_LENGTH = 10_000;
export const MAX_DIGITS = 10_000;
export const MAX_GENERATED_LENGTH = 1_000_000;
export const MAX_REGEX_MS = 2000;
export const MAX_SEARCH_MS = 20_000;
export const MAX_ENTITY_GROWTH = 4;
export const MAX_DOCUMENT_FILES = 10_000;
export const MAX_SCHEMA_PARTS = 50_000;
/** For a value that `convert` draws from a schema: the tries, its depth, and the length of a text or a list. */
export const MAX_SAMPLE_TRIES = 5000;
export const MAX_SAMPLE_DEPTH = 20;
export const MAX_SAMPLE_LENGTH = 2000;
