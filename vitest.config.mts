import os from 'node:os';
import path from 'node:path';
import { defineConfig } from 'vitest/config';

/** Tests that replace modules or globals. Each of these files needs a process of its own. */
const ISOLATED = ['renderer/**/*.test.{ts,tsx}', 'electron/{cli,links}/**/*.test.ts'];

export default defineConfig({
  resolve: { alias: { '@shared': path.join(import.meta.dirname, 'shared') } },
  test: {
    // Property tests and the C compiler need more than the default on a busy machine.
    testTimeout: 30_000,
    // Vitest would leave one core idle, which is half of a small machine.
    maxWorkers: os.availableParallelism(),
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: ['{electron,shared,build}/**/*.test.ts'],
          exclude: ISOLATED,
          // Loading the same modules again for each file would take a minute in all.
          isolate: false,
        },
      },
      { extends: true, test: { name: 'isolated', include: ISOLATED } },
      {
        extends: true,
        test: {
          name: 'through the stub',
          include: ['electron/engine/**/*.test.ts'],
          // Frames need mapped memory, which only the lab gives a stub.
          exclude: ['electron/engine/{video/picture,video/judges,receiver/receiver}.test.ts'],
          provide: { throughStub: true },
          isolate: false,
        },
      },
    ],
  },
});
