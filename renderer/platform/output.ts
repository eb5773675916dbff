import { call } from './ipc';
import { notify } from './notices';

export async function saveFile(
  name: string,
  extension: string,
  content: string | Uint8Array,
  remark = '',
): Promise<void> {
  const path = await call('saveFile', {
    name,
    extension,
    content: content as string | Uint8Array<ArrayBuffer>,
  });
  if (path !== null) notify(`Saved ${path}. ${remark}`.trim());
}

export async function copyText(text: string, what: string): Promise<void> {
  await call('copyText', { text });
  notify(`Copied ${what}.`);
}
