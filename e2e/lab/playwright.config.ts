import os from 'node:os';
import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: '.',
  testMatch: '*.spec.ts',
  outputDir: '../../test-results/kernel',
  // An emulated guest takes a whole core, and Electron needs most of a minute to start in it.
  workers: Math.min(os.availableParallelism(), 4),
  fullyParallel: true,
  timeout: 10 * 60_000,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
});
