// Messages say what happened, what was kept and what to do next. They are journalled and logged, so they never hold
// a submission's content, a designation, a token or the server's address.
import type { Problem, ProblemCode } from '../events/problems.ts';

export class TipdeskError extends Error {
  readonly code: ProblemCode;
  readonly status: number | null;

  constructor(code: ProblemCode, message: string, status: number | null = null) {
    super(message);
    this.name = 'TipdeskError';
    this.code = code;
    this.status = status;
  }
}

/** The `code` of an error from the system or from SQLite, or the empty string. */
export function systemCode(error: unknown): string {
  const code = (error as { code?: unknown } | null)?.code;
  return typeof code === 'string' ? code : '';
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export function toError(error: unknown): TipdeskError {
  if (error instanceof TipdeskError) return error;
  const code = systemCode(error);
  if (code === 'ENOSPC' || code === 'EDQUOT' || code === 'SQLITE_FULL') {
    return new TipdeskError('disk-full', 'The disk is full: space ran out. Nothing was lost. Free some and try again.');
  }
  if (/^(SQLITE_(IOERR|READONLY|CANTOPEN|PERM)|EIO|EROFS|EACCES|EPERM|EFBIG|EMFILE)/.test(code)) {
    return new TipdeskError(
      'storage',
      `A file could not be read or written (${code}). Check that the disk is not full and that the folder is yours.`,
    );
  }
  return new TipdeskError('internal', `Unexpected error: ${messageOf(error)}`);
}

export function toProblem(error: unknown): Problem {
  const { code, message, status } = toError(error);
  return { code, message, status };
}

const fromProblem = ({ code, message, status }: Problem): TipdeskError => new TipdeskError(code, message, status);

/** A result that can cross a thread or a socket, which would strip a thrown error of its code. */
export type Result<Value> = { readonly value: Value } | { readonly problem: Problem };

export async function toResult<Value>(work: () => Value | Promise<Value>): Promise<Result<Value>> {
  try {
    return { value: await work() };
  } catch (error) {
    return { problem: toProblem(error) };
  }
}

export function unwrap<Value>(result: Result<Value>): Value {
  if ('problem' in result) throw fromProblem(result.problem);
  return result.value;
}
