/** A stretch of a text; `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A fault in a text or a value. The caller knows which file it came from. */
export class LangError extends Error {
  constructor(
    message: string,
    readonly hint?: string,
    readonly span?: Span,
  ) {
    super(message);
  }
}

/** Runs `work` on a part of a longer text, so that its errors point into the whole. */
export function within<T>(part: Span, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof LangError)) throw error;
    const span = error.span && { start: part.start + error.span.start, end: part.start + error.span.end };
    throw new LangError(error.message, error.hint, span ?? part);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The code of a system error, such as ENOENT. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}
