import { call } from './ipc';
import { notify } from './notices';

/** Returns false if the user cancels the dialog. */
export async function saveFile(
  name: string,
  extension: string,
  content: string | Uint8Array,
  remark = '',
): Promise<boolean> {
  const path = await call('saveFile', {
    name,
    extension,
    content: content as string | Uint8Array<ArrayBuffer>,
  });
  if (path !== null) notify(`Saved ${path}. ${remark}`.trim());
  return path !== null;
}

export async function copyText(text: string, what: string): Promise<void> {
  await call('copyText', { text });
  notify(`Copied ${what}.`);
}
