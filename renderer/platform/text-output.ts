import type { PayloadOf } from '@shared/contract/table';
import type { WindowCalls } from '@shared/contract/window';
import { call } from './ipc';
import { notify } from './notices';

export async function saveText(
  name: string,
  extension: PayloadOf<WindowCalls['saveText']>['extension'],
  text: string,
): Promise<void> {
  const path = await call('saveText', { name, extension, text });
  if (path !== null) notify(`Saved ${path}.`);
}

export async function copyText(text: string, what: string): Promise<void> {
  await call('copyText', { text });
  notify(`Copied ${what}.`);
}
