import fs from 'node:fs';
import path from 'node:path';

/** An environment whose `pkexec` runs some shell, and then its command without privileges. */
export function withPkexec(folder: string, prelude = '') {
  const script = `#!/bin/sh\n${prelude}\nwhile [ "\${1#--}" != "$1" ]; do shift; done\nexec "$@"\n`;
  fs.writeFileSync(path.join(folder, 'pkexec'), script, { mode: 0o755 });
  return { PATH: `${folder}:${process.env.PATH}` };
}
