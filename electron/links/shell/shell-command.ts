import { checkConnectCommand } from '@shared/model/connect-command';
import type { BoardHost } from '@shared/model/host';
import { checkSshTarget } from '@shared/model/ssh-target';
import type { Command } from '../transport/child';

const SSH_OPTIONS = [
  'ConnectTimeout=15',
  'ServerAliveInterval=5',
  'ServerAliveCountMax=3',
  // The rest undo what a host's entry may set up for interactive use.
  'RequestTTY=no',
  'RemoteCommand=none',
  'ClearAllForwardings=yes',
  'ForwardX11=no',
  // A quieter level hides why a connection failed.
  'LogLevel=INFO',
];

/** What gives a board's shell. `askpass` has ssh ask the user; without it, ssh fails instead. */
export function shellCommand(host: BoardHost, askpass: NodeJS.ProcessEnv | undefined): Command {
  // BatchMode does not reach the ssh that is started for a jump host, or by the user's command.
  const env = { ...process.env, ...(askpass ?? { SSH_ASKPASS_REQUIRE: 'never' }) };
  if (host.kind === 'command')
    return { program: '/bin/sh', args: ['-c', checkConnectCommand(host.command)], env };
  const options = [...(askpass ? [] : ['BatchMode=yes']), ...SSH_OPTIONS];
  // The login shell, whichever it is, sees one word. The script goes to sh on stdin.
  const args = [
    ...options.flatMap((option) => ['-o', option]),
    '--',
    checkSshTarget(host.target),
    'sh',
  ];
  return { program: 'ssh', args, env };
}
