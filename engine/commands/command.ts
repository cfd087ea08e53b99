// A command is a schema for its one argument and a function. The channel's interface is derived from the table of
// commands, so a new one reaches every frontend with no other change.
import type * as z from 'zod';
import type { Context } from '../context.ts';
import { TipdeskError } from '../errors.ts';
import type { ArchiveReaders } from '../export/archive-readers.ts';
import type { Exports } from '../export/exports.ts';
import type { Queue } from '../jobs/queue.ts';
import type { Sessions } from '../sync/sessions.ts';
import type { UpdateChecker } from '../updates/checker.ts';

export interface CommandContext extends Context {
  readonly queue: Queue;
  readonly sessions: Sessions;
  readonly exports: Exports;
  readonly archives: ArchiveReaders;
  readonly updates: UpdateChecker;
}

export interface Command<Input = never, Output = unknown> {
  readonly run: (context: CommandContext, input: Input) => Output;
}

/** Validates what a frontend passed. `what` names it in the error. */
export function validate<Value>(schema: z.ZodType<Value>, input: unknown, what: string): Value {
  const result = schema.safeParse(input ?? {});
  if (result.success) return result.data;
  const faults = result.error.issues.map(({ path, message }) => {
    const fault = message.endsWith('received undefined') ? 'is needed' : message;
    return path.length ? `${path.join('.')}: ${fault}` : fault;
  });
  throw new TipdeskError('invalid', `Invalid ${what}: ${faults.join('; ')}.`);
}

export function command<Params, Input, Output>(
  schema: z.ZodType<Params, Input>,
  run: (context: CommandContext, params: Params) => Output,
): Command<Input, Output> {
  return { run: (context, input) => run(context, validate(schema, input, 'argument')) };
}
