// Traffic recorded from a real SecureDrop server, and a loopback server that plays it back.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const recordingPath = (name) => fileURLToPath(new URL(`../fixtures/recording-v1/${name}`, import.meta.url));

export const SUBMISSION_KEY = recordingPath('keys/submission.sec.asc');
export const expected = JSON.parse(readFileSync(recordingPath('expected.json'), 'utf8'));
export const exchanges = readFileSync(recordingPath('exchanges.jsonl'), 'utf8').trim().split('\n').map(JSON.parse);

export const step = (name) => exchanges.find((exchange) => exchange.step === name);

export const bodyOf = ({ response }) =>
  response.body_file ? readFileSync(recordingPath(response.body_file)) : Buffer.from(response.body ?? '');

/** Serves `server.checkpoint`. `server.intercept(request, response)` may answer first, and then returns true. */
export async function recordedServer(checkpoint = 'submitted') {
  const state = { checkpoint, intercept: () => false, requests: [], url: '' };
  const server = createServer((request, response) => {
    state.requests.push(`${request.method} ${request.url}`);
    request.resume();
    if (state.intercept(request, response)) return;
    const { listing_steps, sources } = expected.checkpoints.find(({ name }) => name === state.checkpoint);
    const downloads = sources.flatMap(({ conversation }) => conversation.map((item) => item.download_step));
    const exchange =
      ['token-ok', 'logout', ...Object.values(listing_steps), ...downloads]
        .map(step)
        .find((each) => each.request.method === request.method && each.request.path === request.url) ??
      step('unknown-path');
    const { 'transfer-encoding': _framing, ...headers } = exchange.response.headers;
    response.writeHead(exchange.response.status, headers).end(bodyOf(exchange));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  state.url = `http://127.0.0.1:${server.address().port}`;
  return state;
}
