// Bundler options for Electron's main process and renderer, shared by the build and `npm run dev`.
import path from 'node:path';
import react from '@vitejs/plugin-react';
import type { BuildOptions } from 'esbuild';
import type { InlineConfig } from 'vite';
import { ASKPASS } from '../electron/links/shell/askpass-server';

export const ROOT = path.resolve(import.meta.dirname, '..');

/** Each entry becomes one self-contained file, NAME.js. */
const NODE_ENTRIES = {
  main: 'electron/main/index.ts',
  preload: 'electron/preload/index.ts',
  engine: 'electron/links/server/helper-entry.ts',
  'engine-thread': 'electron/links/server/thread-entry.ts',
  parse: 'electron/files/parse-thread.ts',
  [ASKPASS]: 'electron/links/shell/askpass.ts',
};

/** Returns esbuild's options for the Node code. `devPageUrl` points the window at Vite's server. */
export function nodeOptions(outdir: string, devPageUrl?: string): BuildOptions {
  return {
    absWorkingDir: ROOT,
    entryPoints: NODE_ENTRIES,
    outdir,
    bundle: true,
    format: 'cjs',
    platform: 'node',
    target: 'node20',
    // Shorter scripts start sooner. Names are kept, for stack traces.
    minifyWhitespace: true,
    minifySyntax: true,
    // koffi finds its native binary relative to its own files; Electron supplies `electron`.
    external: ['koffi', 'electron'],
    // Fixed at build time, so that no environment variable can point a release at another page.
    define: { 'process.env.DEV_PAGE_URL': devPageUrl ? JSON.stringify(devPageUrl) : 'undefined' },
    logLevel: 'warning',
  };
}

export const PAGE_OPTIONS = {
  configFile: false,
  root: path.join(ROOT, 'renderer'),
  plugins: [react()],
  resolve: { alias: { '@shared': path.join(ROOT, 'shared') } },
  logLevel: 'warn',
} satisfies InlineConfig;
