import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    projects: [
      { extends: true, test: { name: 'all', include: ['tests/**/*.test.ts'] } },
      {
        extends: true,
        test: {
          name: 'again on API v2',
          include: [
            'tests/scenarios/*.test.ts',
            'tests/e2e/actions.test.ts',
            'tests/e2e/sync.test.ts',
            'tests/engine/commands/*.test.ts',
          ],
          env: { TIPDESK_TEST_API: 'v2' },
        },
      },
    ],
    setupFiles: ['tests/support/setup.ts'],
    // No test measures speed. These only end a hang.
    testTimeout: 90_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000, interval: 25 } },
    maxWorkers: 2,
  },
});
