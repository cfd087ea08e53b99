import type { IncomingMessage } from 'node:http';
import { finished } from 'node:stream/promises';
import busboy from 'busboy';
import { limits } from '../../../engine/limits.ts';
import type { Spool } from './spool.ts';

export interface Form {
  readonly fields: ReadonlyMap<string, string>;
  /** As the browser gave it. Null if no file was chosen. */
  readonly fileName: string | null;
  readonly fileTooLarge: boolean;
}

/** One character more than a message may hold, at four bytes each, so that a cut-off message is seen to be too long. */
const FIELD_BYTES = 4 * (limits.demoMessageChars + 1);

/** Reads a posted form to its end, with its one file going to `spool`. Nothing is being written once this settles. */
export async function readForm(request: IncomingMessage, spool: Spool, maxFileBytes: number): Promise<Form> {
  const form = { fields: new Map<string, string>(), fileName: null as string | null, fileTooLarge: false };
  const parser = busboy({
    headers: request.headers,
    defParamCharset: 'utf8',
    limits: { files: 1, fields: 4, fieldSize: FIELD_BYTES, fileSize: maxFileBytes + 1 },
  });
  const fail = (error: Error): void => void parser.destroy(error);
  let spooled: Promise<void> = Promise.resolve();
  parser.on('field', (name, value) => form.fields.set(name, value));
  parser.on('file', (_field, file, { filename }) => {
    form.fileName = filename || null;
    spooled = (async () => {
      for await (const chunk of file) await spool.write(chunk);
      form.fileTooLarge = spool.size > maxFileBytes;
    })();
    spooled.catch(fail);
  });
  request.on('error', fail).pipe(parser);
  await finished(parser).finally(() => spooled);
  return form;
}
