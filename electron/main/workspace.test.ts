import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Workspace } from './workspace';

function scratch() {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), 'regscope-workspace-'));
  onTestFinished(() => fs.rmSync(root, { recursive: true }));
  return root;
}

test('a paste that could not be written at first is written at the end', async () => {
  const workspace = await Workspace.open(scratch());
  workspace.onFailure = vi.fn();
  const origin = workspace.newFile('pasted.txt');
  fs.rmSync(path.dirname(origin), { recursive: true });
  workspace.keep(origin, '0x00: 0x11');
  await vi.waitFor(() => expect(workspace.onFailure).toHaveBeenCalled());
  fs.mkdirSync(path.dirname(origin));
  workspace.update({ desk: { files: [{ origin }] } });
  await workspace.close();
  expect(fs.readFileSync(origin, 'utf8')).toBe('0x00: 0x11');
});

test('a folder that cannot be used is passed by', async () => {
  const root = scratch();
  fs.writeFileSync(path.join(root, '1'), '', { mode: 0o755 });
  const workspace = await Workspace.open(root);
  await workspace.close();
  expect(workspace.loadFailure).toBeUndefined();
  expect(fs.readdirSync(path.join(root, '2'))).toContain('workspace.json');
});

test('with nowhere to save, the real cause is told once', async () => {
  const file = path.join(scratch(), 'file');
  fs.writeFileSync(file, '');
  const workspace = await Workspace.open(path.join(file, 'workspaces'));
  workspace.onFailure = vi.fn();
  await workspace.close();
  expect(workspace.loadFailure.cause).toMatch(/may not survive a restart.*not a directory/);
  expect(workspace.onFailure).not.toHaveBeenCalled();
});
