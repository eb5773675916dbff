import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'e2e',
  testMatch: '*.spec.ts',
  testIgnore: ['**/e2e/lab/**', '**/e2e/packages/**', '**/e2e/first-run/**'],
  outputDir: 'test-results/e2e',
  // Windows on one display would take the keyboard focus from each other.
  workers: 1,
  timeout: 60_000,
  expect: { timeout: 10_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
});
