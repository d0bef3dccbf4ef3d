export type ErrorCode =
  | 'usage'
  | 'missing-value'
  | 'invalid-value'
  | 'duplicate'
  | 'not-found'
  | 'ambiguous'
  | 'not-allowed'
  | 'blocked'
  | 'claimed'
  | 'nothing-ready'
  | 'timed-out'
  | 'conflict'
  | 'merge-conflict'
  | 'unreadable'
  | 'limit'
  | 'invalid-config'
  | 'invalid-kind'
  | 'outside-workspace'
  | 'untrusted'
  | 'command-failed'
  | 'locked'
  | 'permission-denied'
  | 'write-failed';

/** Every refusal and expected failure. Branch on `code`; `message` is for people. */
export class DocketryError extends Error {
  override readonly name = 'DocketryError';
  readonly code: ErrorCode;
  /** The line at fault, when the error is about a file's text. */
  readonly line: number | undefined;
  /** The field that needs a value, or another value, so that a form can ask for it. */
  readonly field: string | undefined;

  constructor(
    code: ErrorCode,
    message: string,
    details: { cause?: unknown; line?: number; field?: string | undefined } = {},
  ) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause });
    this.code = code;
    this.line = details.line;
    this.field = details.field;
  }
}

/** The `ENOENT`-style code of an error that the operating system raised. */
export function systemCode(error: unknown): string | undefined {
  return error instanceof Error && 'syscall' in error && 'code' in error ? String(error.code) : undefined;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Runs a file-system call, and gives undefined where it fails in one of the expected ways. */
export function tolerate<T>(codes: readonly string[], call: () => T): T | undefined {
  try {
    return call();
  } catch (error) {
    if (codes.includes(systemCode(error) ?? '')) return undefined;
    throw error;
  }
}

export const ABSENT = ['ENOENT', 'ENOTDIR'] as const;

/** Gives a refusal as a value, for callers that gather problems instead of stopping at the first. */
export function attempt<T>(call: () => T): T | DocketryError {
  try {
    return call();
  } catch (error) {
    if (error instanceof DocketryError) return error;
    throw error;
  }
}

/** Puts a file's name, and the line if there is one, before any refusal that `call` raises. */
export function inFile<T>(path: string, call: () => T, code?: ErrorCode): T {
  const result = attempt(call);
  if (!(result instanceof DocketryError)) return result;
  throw placed(path, result, code);
}

/** The same refusal, with its file and line before its message. */
export function placed(path: string, error: DocketryError, code = error.code): DocketryError {
  const place = error.line ? `${path}:${error.line}` : path;
  return new DocketryError(code, `${place}: ${error.message}`, { cause: error.cause });
}

/** Something that could not be read, and was left out. */
export interface Warning {
  path: string;
  line?: number;
  message: string;
}
