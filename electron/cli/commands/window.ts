import fs from 'node:fs';
import path from 'node:path';
import { refusal } from '@shared/failure';
import { quote } from '@shared/text';
import type { SharedOptions } from '../options';

export async function showWindow(files: string[], options: SharedOptions): Promise<number> {
  // A mistyped command arrives here too, and should not open a window.
  const missing = files.find((file) => !fs.existsSync(file));
  if (missing !== undefined) {
    throw refusal(`${quote(missing)} is neither a command nor a file`, 'See regscope --help.');
  }
  const flags = [
    ...(options.demo ? ['--demo'] : []),
    ...(options.ssh === undefined ? [] : [`--ssh=${options.ssh}`]),
    ...(options.device === undefined ? [] : [`--device=${options.device}`]),
  ];
  const { openWindow } = await import('../runtime');
  const appRoot = path.dirname(__dirname);
  return openWindow(appRoot, [...flags, ...files.map((file) => path.resolve(file))]);
}
