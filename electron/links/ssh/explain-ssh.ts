import type { Failure } from '@shared/base/failure';
import { lastWords, type Ending } from '../transport/child';

/** ssh's own failures. Any other status is that of the command on the board. */
const SSH_FAILED_STATUS = 255;

const UNREACHABLE: [RegExp, string][] = [
  [/Connection refused/, 'ECONNREFUSED'],
  [/timed out/, 'ETIMEDOUT'],
  [/No route to host/, 'EHOSTUNREACH'],
  [/Network is unreachable/, 'ENETUNREACH'],
  [/Connection (reset|closed)/, 'ECONNRESET'],
];

function explainConnection(target: string, ending: Ending): Failure {
  const { stderr } = ending;
  if (/HOST IDENTIFICATION HAS CHANGED|Host key for .* has changed/.test(stderr)) {
    return {
      cause: `The host key of ${target} has changed`,
      cure:
        `If the board was reflashed, run "ssh ${target}" in a terminal and remove the old key ` +
        'as it says. If not, another machine may be posing as the board.',
    };
  }
  if (stderr.includes('Host key verification failed')) {
    return {
      cause: `The host key of ${target} is not known yet`,
      cure: `Run "ssh ${target}" once in a terminal, check the fingerprint and accept it.`,
    };
  }
  if (/Permission denied \(|Too many authentication failures/.test(stderr)) {
    return {
      cause: `${target} accepted none of your SSH keys`,
      cure:
        `Check the user name, and install a key with "ssh-copy-id ${target}". ` +
        'Regscope cannot ask for a password, so unlock a protected key with ssh-add.',
      errno: 'EACCES',
    };
  }
  if (stderr.includes('Could not resolve hostname')) {
    return {
      cause: `The name of ${target} was not found`,
      cure: "Check its spelling, or use the board's address.",
    };
  }
  const errno = UNREACHABLE.find(([pattern]) => pattern.test(stderr))?.[1];
  return {
    cause: `Cannot connect to ${target}: ${lastWords(ending)}`,
    cure: errno
      ? 'Check that the board is on, on the network, and running an SSH server.'
      : `Run "ssh ${target}" in a terminal to see what is wrong.`,
    errno,
  };
}

/** Why ssh ended before the engine was ready. */
export function explainSsh(target: string, ending: Ending): Failure {
  if (ending.spawnErrno !== undefined) {
    return {
      cause: 'Cannot run ssh',
      cure: 'Install the OpenSSH client (openssh-client on Debian and Ubuntu).',
      errno: ending.spawnErrno,
    };
  }
  if (ending.status === SSH_FAILED_STATUS) return explainConnection(target, ending);
  return {
    cause: `The engine did not start on ${target}: ${lastWords(ending)}`,
    cure: ending.stderr.includes('Cannot load koffi')
      ? 'It needs musl or glibc 2.25 (on 32-bit ARM: hard-float glibc 2.34), and ' +
        '~/.cache/regscope there must not be mounted noexec. ' +
        'Deleting that folder makes Regscope copy the engine again.'
      : `Check that "ssh ${target} sh" gives a shell.`,
  };
}

/** Why ssh ended while the engine was in use. */
export function explainLoss(target: string, ending: Ending): Failure {
  return {
    cause: `The connection to ${target} was lost: ${lastWords(ending)}`,
    cure: 'Check that the board is running and reachable, then reconnect.',
    errno: 'ECONNRESET',
  };
}
