/** The API that the demo server speaks unless a test chooses. vitest.config.ts runs some suites on both. */
export const TEST_API = process.env.TIPDESK_TEST_API ?? 'v1';
