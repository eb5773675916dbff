import os from 'node:os';
import { defineConfig } from '@playwright/test';

/** These tests take minutes each. They start first, so that no worker ends the run alone. */
const LONGEST = ['window.spec.ts', 'endings.spec.ts', 'stub.spec.ts'];

export default defineConfig({
  testDir: '.',
  projects: [
    { name: 'long', testMatch: LONGEST },
    { name: 'short', testMatch: '*.spec.ts', testIgnore: LONGEST },
  ],
  outputDir: '../../test-results/kernel',
  // An emulated guest takes a whole core, and Electron needs most of a minute to start in it.
  workers: Math.min(os.availableParallelism(), 4),
  fullyParallel: true,
  timeout: 10 * 60_000,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
});
