import { FailureError } from '@shared/base/failure';
import { checkSshTarget } from '@shared/model/ssh-target';
import type { Notice } from '../transport/notices';
import type { Launch } from '../transport/process';
import { explainBoard, explainSudo } from './explain-board';
import { explainLoss, explainSsh } from './explain-ssh';
import { loadPayload, readInstaller, type Payload } from './payload';
import { startScript } from './start-script';

/** For each step of starting, of which the longest is copying about a megabyte. */
const STEP_LIMIT_MS = 90_000;

const SSH_OPTIONS = [
  // Fail where ssh would otherwise ask for a password or about a host key.
  'BatchMode=yes',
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
].flatMap((option) => ['-o', option]);

/** Runs the engine as root on a board, through the system's ssh. */
export function sshLaunch(text: string, distFolder: string): Launch {
  const target = checkSshTarget(text);
  let payload: Payload | undefined;
  let sudoer: string | undefined;

  async function answer(notice: Notice): Promise<string> {
    if (notice.word === 'platform') {
      payload = await loadPayload(distFolder, notice.detail);
      return `${payload.hash}\n`;
    }
    if (notice.word === 'send' && payload) return `${await payload.pack()}\n`;
    if (notice.word === 'sudo') sudoer = notice.detail;
    const failure = explainBoard(target, notice);
    if (failure) throw new FailureError(failure);
    return '';
  }

  return {
    command: {
      program: 'ssh',
      // The login shell, whichever it is, sees one word. The script goes to sh on stdin.
      args: [...SSH_OPTIONS, '--', target, 'sh'],
      // BatchMode does not reach the ssh that is started for a jump host.
      env: { ...process.env, SSH_ASKPASS_REQUIRE: 'never' },
    },
    opening: startScript(readInstaller(distFolder)),
    answer,
    startLimit: {
      ms: STEP_LIMIT_MS,
      failure: {
        cause: `The engine on ${target} made no progress for ${STEP_LIMIT_MS / 1000} s while starting`,
        cure: `Check that "ssh ${target} node --version" answers without asking anything.`,
        errno: 'ETIMEDOUT',
      },
    },
    heartbeat: true,
    explain(ending, wasReady) {
      if (wasReady) return explainLoss(target, ending);
      return explainSudo(target, sudoer, ending) ?? explainSsh(target, ending);
    },
  };
}
