import { mkdir, readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { renderAsync } from '@resvg/resvg-js';

/** Electron cannot read SVG, so the window gets a bitmap, 256 pixels square. */
export async function drawIcon(root: string, dist: string): Promise<void> {
  const svg = await readFile(path.join(root, 'build/icon.svg'));
  const image = await renderAsync(svg, { font: { loadSystemFonts: false } });
  await mkdir(dist, { recursive: true });
  await writeFile(path.join(dist, 'icon.png'), image.asPng());
}
