import path from 'node:path';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: { alias: { '@shared': path.join(import.meta.dirname, 'shared') } },
  test: {
    include: ['{electron,renderer,shared,build}/**/*.test.{ts,tsx}'],
    // Property tests and the C compiler need more than the default on a busy machine.
    testTimeout: 30_000,
  },
});
