import { execFileSync, spawnSync } from 'node:child_process';
import { ROOT } from '../support/app';

const EFFECTS =
  'These tests install the system package "regscope" and add a user, and remove both afterwards.';

export default function buildPackages(): void {
  if (process.geteuid?.() !== 0) throw new Error(`${EFFECTS} Run them as root.`);
  if (spawnSync('dpkg-query', ['--status', 'regscope']).status === 0) {
    throw new Error(`${EFFECTS} It is installed already; remove it first.`);
  }
  console.log(EFFECTS);
  execFileSync('npm', ['run', '--silent', 'dist'], { cwd: ROOT, stdio: 'inherit' });
}
