import { expect, test } from 'vitest';
import { isHigher } from '../../../projections/rules/semantic-version.ts';
import { withoutSuperseded } from '../../../projections/rules/superseded.ts';
import { asEntries, given } from '../../../projections/testing/given.ts';
import { installation, updateChecks, updates } from '../../../projections/views/updates.ts';

const chosen = (enabled) => ({ type: 'UpdateChecksChosen', enabled });
const started = { type: 'UpdateCheckStarted' };
const found = (version) => ({ type: 'UpdateFeedRead', version, changelog: '', url: null });
const failed = (inARow) => ({ type: 'UpdateCheckFailed', code: 'timeout', message: 'Late', status: null, inARow });

function running(version, ...events) {
  const story = given(...events);
  story.store.set(installation, { running: version, unavailable: null });
  return story.view(updates);
}

test('only a strictly higher version counts', () => {
  const pre = ['1', 'alpha', 'alpha.1', 'alpha.beta', 'beta.2', 'beta.11', 'rc.1'].map((name) => `1.0.0-${name}`);
  const rising = ['0.9.0', 'v0.9.1', '0.10.0', ...pre, '1.0.0', '2.0.0+7', '10.0.0'];
  for (const [i, a] of rising.entries()) {
    for (const [j, b] of rising.entries()) expect(isHigher(a, b), `${a} > ${b}`).toBe(i > j);
  }
  const others = ['v1.0.0', '1.0.0+9', 'latest', '', '2', '2.0', '2.0.0.0', '02.0.0', '2.0.0-', '2.0.0\n'];
  expect(others.filter((tag) => isHigher(tag, '1.0.0'))).toEqual([]);
});

test('a release shows, through failures, until the running version has caught up', () => {
  const events = [chosen(true), found('1.2.0'), failed(1)];
  expect(running('1.1.9', ...events).release.version).toBe('1.2.0');
  expect(running('1.2.0', ...events).release).toBeNull();
});

test('switching off hides the notices', () => {
  const view = running('1.0.0', chosen(true), found('1.2.0'), failed(1), chosen(false));
  expect(view).toMatchObject({ release: null, error: null, errorsInARow: 0 });
});

test('retention keeps the consent, the last try, the release and the count of errors', () => {
  const checks = [failed(1), found('1.1.0'), found('1.2.0'), failed(1), failed(2)].flatMap((end) => [started, end]);
  const all = asEntries([
    { type: 'InboxLaunched' },
    chosen(false),
    chosen(true),
    checks,
    { type: 'UpdateCheckPostponed' },
  ]);
  const state = (entries) => given(entries).store.state(updateChecks);
  for (let length = 0; length <= all.length; length++) {
    expect(state(withoutSuperseded(all.slice(0, length)))).toEqual(state(all.slice(0, length)));
  }
  expect(withoutSuperseded(all)).toHaveLength(5);
});
