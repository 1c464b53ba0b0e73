import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    // The tests delete data, so they use a server only when TEST_DATABASE_URL names one.
    env: { DATABASE_URL: process.env.TEST_DATABASE_URL ?? '', DATA_DIR: 'memory://', REDIS_URL: '' },
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
