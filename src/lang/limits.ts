export const MAX_FILE_BYTES: number = 64 * 1024 * 1024;
export const MAX_NESTING = 500;
export const MAX_CALL_DEPTH = 100;
export const MAX_SYNTAX_LENGTH = 10_000;
export const MAX_DIGITS = 10_000;
export const MAX_GENERATED_LENGTH = 1_000_000;
export const MAX_REGEX_MS = 2000;
