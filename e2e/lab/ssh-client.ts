import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';

export async function freePort(): Promise<number> {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as net.AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Returns the public key. */
export function makeKey(file: string, passphrase = ''): string {
  execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', passphrase, '-C', 'lab', '-f', file]);
  return fs.readFileSync(`${file}.pub`, 'utf8');
}

/** Puts in `folder` an `ssh` that reads nothing of the user's own. Gives the environment for it. */
export function installClient(folder: string, hosts: string): { PATH: string } {
  const config = `${hosts}
Host *
  HostName 127.0.0.1
  User root
  IdentitiesOnly yes
  IdentityAgent none
  UserKnownHostsFile "${folder}/known_hosts"
  GlobalKnownHostsFile /dev/null
  # The default takes seconds under emulation.
  KexAlgorithms curve25519-sha256
`;
  fs.writeFileSync(path.join(folder, 'config'), config);
  const wrapper = `#!/bin/sh\nexec /usr/bin/ssh -F '${folder}/config' "$@"\n`;
  fs.writeFileSync(path.join(folder, 'ssh'), wrapper, { mode: 0o755 });
  return { PATH: `${folder}${path.delimiter}${process.env.PATH}` };
}
