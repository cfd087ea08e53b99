import { onTestFinished } from 'vitest';
import { transportFor } from '../../engine/transport/choose.ts';

export const request = (more = {}) => ({
  method: 'GET',
  path: '/',
  headers: {},
  timeoutMs: 20_000,
  maxBytes: 2 ** 20,
  ...more,
});

/** A transport that is closed when the test ends. */
export function transportOn(settings, timing) {
  const transport = transportFor(settings, timing);
  onTestFinished(() => transport.close());
  return transport;
}

/** What reached the sink, with the head or the error. */
export async function streamed(transport, more) {
  const chunks = [];
  const outcome = await transport
    .stream(request(more), { write: (chunk) => chunks.push(chunk) })
    .catch((error) => ({ error }));
  return { ...outcome, written: Buffer.concat(chunks).toString() };
}
