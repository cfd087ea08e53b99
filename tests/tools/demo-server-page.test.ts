import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { get, request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { decrypt, readMessage, readPrivateKey } from 'openpgp';
import { expect, onTestFinished, test } from 'vitest';
import { encryptText } from '../../tools/demo-server/encrypt.ts';
import { Instance } from '../../tools/demo-server/model/instance.ts';
import { sourcePage } from '../../tools/demo-server/page/source-page.ts';
import { Spool } from '../../tools/demo-server/page/spool.ts';
import { DemoServer } from '../../tools/demo-server/server.ts';
import { keptName, SourceDesk } from '../../tools/demo-server/source-desk.ts';
import { submissionKey } from '../support/demo.ts';
import { expected, SUBMISSION_KEY } from '../support/recording.ts';
import { bytesUnder, tempDir } from '../support/temp.ts';

const THRESHOLD = 512 * 1024;

async function startPage(options = {}) {
  const directory = tempDir();
  const instance = new Instance();
  const desk = new SourceDesk(instance, submissionKey, directory);
  const server = await new DemoServer(instance, { page: sourcePage(desk, { directory, ...options }) }).listen();
  onTestFinished(() => server.close());
  const post = (path, fields, cookie = '') => {
    const body = new FormData();
    for (const [name, value] of Object.entries(fields)) body.set(name, value);
    return fetch(server.url + path, { method: 'POST', body, headers: { cookie }, redirect: 'manual' });
  };
  return { directory, instance, desk, url: server.url, post };
}

test.each([
  [0, 0],
  [THRESHOLD - 1, 0],
  [THRESHOLD, 1],
  [4 * THRESHOLD, 1],
])('an upload of %i bytes arrives whole under its name, and leaves %i files', async (size, files) => {
  const { instance, directory, post } = await startPage();
  const bytes = randomBytes(size);
  expect((await post('/submit', { message: 'Look', file: new File([bytes], 'Café menu.pdf') })).status).toBe(303);

  const [message, { content }] = instance.submissions.values();
  expect(message.kind).toBe('message');
  const { data } = await decrypt({
    message: await readMessage({ binaryMessage: content.path ? readFileSync(content.path) : content }),
    decryptionKeys: await readPrivateKey({ armoredKey: readFileSync(SUBMISSION_KEY, 'utf8') }),
    format: 'binary',
  });
  expect(Buffer.from(data).toString('latin1', 10, 24)).toBe('Cafe_menu.pdf\0');
  expect(gunzipSync(data).equals(bytes)).toBe(true);
  expect(readdirSync(directory)).toHaveLength(files);
});

test('the spool stays in memory below 512 KB, and above holds no plaintext', async () => {
  const directory = tempDir();
  const spool = new Spool(directory);
  const text = Buffer.alloc(THRESHOLD - 1, 'a secret ');
  await spool.write(text);
  expect(readdirSync(directory)).toEqual([]);
  await spool.write(text);
  expect(bytesUnder(directory).length).toBeGreaterThan(2 * text.length);
  expect(bytesUnder(directory).includes('a secret')).toBe(false);
  expect((await buffer(spool.read())).equals(Buffer.concat([text, text]))).toBe(true);
});

test('a file over the limit is refused, nothing is stored, and the message is handed back', async () => {
  const { instance, directory, post } = await startPage({ maxUploadBytes: 2 ** 20 });
  const upload = (size) => post('/submit', { message: 'My words', file: new File([Buffer.alloc(size)], 'big') });
  const refused = await upload(2 ** 20 + 1);
  expect(refused.status).toBe(413);
  expect(await refused.text()).toMatch(/larger than 1 MB.*My words/s);
  expect([instance.sources.size, readdirSync(directory)]).toEqual([0, []]);
  expect((await upload(2 ** 20)).status).toBe(303);
});

test('an upload that breaks off leaves no spool', async () => {
  const { directory, url } = await startPage();
  const headers = { 'content-type': 'multipart/form-data; boundary=b' };
  const upload = request(`${url}/submit`, { method: 'POST', headers }).on('error', () => {});
  upload.write(`--b\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\n${'x'.repeat(2 * THRESHOLD)}`);
  await expect.poll(() => readdirSync(directory)).toHaveLength(1);
  upload.destroy();
  await expect.poll(() => readdirSync(directory)).toEqual([]);
});

test('uploaded names shrink as they did on the real server', () => {
  const items = expected.checkpoints[1].sources.flatMap(({ conversation }) => conversation);
  const files = items.filter(({ kind }) => kind === 'file');
  expect(files.map((file) => keptName(file.original_name) || null)).toEqual(files.map((file) => file.gzip_name));
});

test('a returning source reads replies as text, and adds to the same conversation', async () => {
  const { instance, desk, url, post } = await startPage();
  const { source, key, codename } = await desk.register();
  const author = instance.accounts.add({ username: 'desk' });
  instance.reply(source, author, await encryptText('<b>你好</b>', [key]));
  instance.reply(source, author, Buffer.from('garbage'));
  expect((await post('/sign-in', { codename: 'wrong words' })).status).toBe(403);

  const [cookie] = (await post('/sign-in', { codename })).headers.get('set-cookie').split(';');
  const page = await (await fetch(url, { headers: { cookie } })).text();
  expect(page).toMatch(/cannot be decrypted.*&#60;b&#62;你好/s);
  await post('/submit', { message: 'More' }, cookie);
  expect([...source.items].map(({ kind }) => kind)).toEqual(['reply', 'reply', 'message']);
});

test.each([{ host: 'elsewhere.example' }, { origin: 'http://elsewhere.example' }])(
  'the page refuses %o',
  async (headers) => {
    const { url } = await startPage();
    const [response] = await once(get(url, { headers }), 'response');
    expect(response.resume().statusCode).toBe(403);
  },
);
