// An update feed on loopback, which ends with the test.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';

export const RELEASE = { tag_name: 'v99.0.0', body: 'Better', html_url: 'https://example.org/99' };

/** Set `answer` to a value to send as JSON, or to a function of the response. */
export async function startFeed(answer = RELEASE) {
  const feed = { answer, requests: [] };
  const server = createServer((request, response) => {
    feed.requests.push(request);
    if (typeof feed.answer === 'function') feed.answer(response);
    else response.end(JSON.stringify(feed.answer));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return Object.assign(feed, { url: `http://127.0.0.1:${server.address().port}/latest?channel=stable` });
}

/** A changelog that tries to run a script, load from `url`, pass as markup and disguise an address. */
export const hostileChangelog = (url) => `# What is new
- **Faster** sync &amp; *calmer* \`<code>\`
  1. Nested
- [Notes](https://example.org/notes) and [run me](javascript:alert(1))

![tracker](${url}) <img src="${url}" onerror="document.title='owned'">

<script>document.title = 'owned'</script>

> <span size="900000">Huge</span> \u202egpj.exe \0

\`\`\`
sudo apt upgrade
\`\`\`
`;
