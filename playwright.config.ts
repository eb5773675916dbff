import os from 'node:os';
import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'e2e',
  testMatch: '*.spec.ts',
  testIgnore: ['**/e2e/lab/**', '**/e2e/packages/**', '**/e2e/first-run/**'],
  outputDir: 'test-results/e2e',
  workers: Math.min(os.availableParallelism(), 4),
  fullyParallel: true,
  timeout: 60_000,
  expect: { timeout: 10_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
});
