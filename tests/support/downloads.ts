import { createHash, randomBytes } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { expect } from 'vitest';
import { conversation } from '../../projections/views/conversation.ts';
import { sizeOf } from '../../tools/demo-server/model/ciphertext.ts';
import { startDemo } from './demo.ts';
import { hastyClock } from './hasty-clock.ts';
import { transportOn } from './requests.ts';
import { eventually, ROUTES } from './routes.ts';
import { filesUnder, tempDir } from './temp.ts';

export const MB = 1_000_000;

const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

/**
 * One source's files, and an engine on a route of ROUTES that retries at once. Add files, then `open`.
 * `timing` has the transport's `stallMs` and `bootMs`, and `budgetMs` in place of each download's own.
 * A proxy process is slow to start, so only files take the route, unless `everything` is set.
 */
export async function downloadDesk(route, { budgetMs, everything, ...timing } = {}) {
  const demo = await startDemo();
  const source = demo.source();
  const downloadOf = ({ uuid }) => new RegExp(`${uuid}/download`);
  const desk = {
    demo,
    source,
    app: null,
    /** The budget that each try was given. */
    budgets: [],
    async file(bytes) {
      const plain = randomBytes(bytes);
      const item = await demo.file(source, 'memo.bin', plain);
      return { uuid: item.uuid, size: sizeOf(item.content), digest: sha256(plain) };
    },
    async open(settings = {}) {
      const way = { ...(await ROUTES[route](demo.url)), ...settings };
      const transport = transportOn(way, timing);
      const rest = everything ? transport : transportOn({ server: demo.url });
      const stream = (request, sink) => {
        if (!request.renewable) return rest.stream(request, sink);
        desk.budgets.push(request.timeoutMs);
        return transport.stream({ ...request, timeoutMs: budgetMs ?? request.timeoutMs }, sink);
      };
      const effects = {
        clock: hastyClock(),
        transport: { send: (request) => rest.send(request), stream, close() {} },
      };
      desk.app = await demo.engine({ settings: { pollSeconds: 86_400, ...way }, effects });
      await desk.app.sync();
    },
    download: (...files) => desk.app.commands.download({ items: files.map(({ uuid }) => uuid) }),
    item: ({ uuid }) => desk.app.view(conversation, { source: source.uuid }).find((item) => item.uuid === uuid),
    reaches: (file, state) => eventually(() => expect(desk.item(file)).toMatchObject({ state })),
    /** Waits for the file, and compares what is saved with what was sent. */
    async arrives(file) {
      await desk.reaches(file, 'ready');
      const path = await desk.app.commands.save({ item: file.uuid, directory: tempDir() });
      expect(sha256(readFileSync(path))).toBe(file.digest);
    },
    /** The sizes of the stored files of one form. */
    stored: (form) =>
      filesUnder(desk.app.profile)
        .filter((path) => path.endsWith(form))
        .map((path) => statSync(path).size),
    holds: (bytes) => eventually(() => expect(desk.stored('.partial')).toEqual([bytes])),
    tries: (file) => demo.server.requests.filter(({ path }) => downloadOf(file).test(path)),
    ranges: (file) => desk.tries(file).map(({ headers }) => headers.range),
    /** Merges `change` into the answers to the next downloads of a file. It may be a function of `handle` and the request. */
    spoil: (file, change, times = 1) =>
      demo.intercept(
        downloadOf(file),
        (request, handle) => ({ ...handle(), ...(typeof change === 'function' ? change(handle, request) : change) }),
        times,
      ),
  };
  return desk;
}
