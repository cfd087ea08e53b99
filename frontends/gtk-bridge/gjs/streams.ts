// Gio's streams as promises. Nothing here blocks the main loop.
import Gio from 'gi://Gio';
import GLib from 'gi://GLib';

const PRIORITY = GLib.PRIORITY_DEFAULT;

function promised<Value>(
  start: (done: (source: unknown, result: Gio.AsyncResult) => void) => void,
  finish: (result: Gio.AsyncResult) => Value,
): Promise<Value> {
  return new Promise<Gio.AsyncResult>((resolve) => start((_source, result) => resolve(result))).then(finish);
}

export const linesOf = (stream: Gio.InputStream): Gio.DataInputStream => Gio.DataInputStream.new(stream);

/** Null at the end of the stream. */
export const readLine = (stream: Gio.DataInputStream): Promise<string | null> =>
  promised(
    (done) => stream.read_line_async(PRIORITY, null, done),
    (result) => stream.read_line_finish_utf8(result)[0],
  );

/** The body of the next `Content-Length` frame, or null at the end of the stream. */
export async function readFrame(stream: Gio.DataInputStream): Promise<string | null> {
  let length = 0;
  for (let line = await readLine(stream); line !== '\r'; line = await readLine(stream)) {
    if (line === null) return null;
    length = Number(/^content-length:\s*(\d+)/i.exec(line)?.[1] ?? length);
  }
  const body = new Uint8Array(length);
  for (let filled = 0; filled < length; ) {
    const bytes = await promised(
      (done) => stream.read_bytes_async(length - filled, PRIORITY, null, done),
      (result) => stream.read_bytes_finish(result),
    );
    if (bytes.get_size() === 0) return null;
    body.set(bytes.toArray(), filled);
    filled += bytes.get_size();
  }
  return new TextDecoder().decode(body);
}

export async function writeFrame(stream: Gio.OutputStream, json: string): Promise<void> {
  const encoder = new TextEncoder();
  let rest = encoder.encode(`Content-Length: ${encoder.encode(json).length}\r\n\r\n${json}`);
  while (rest.length > 0) {
    const written = await promised(
      (done) => stream.write_bytes_async(new GLib.Bytes(rest), PRIORITY, null, done),
      (result) => stream.write_bytes_finish(result),
    );
    rest = rest.slice(written);
  }
}
