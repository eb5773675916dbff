import type { Failure } from '@shared/base/failure';
import { printable } from '@shared/base/text';
import { PROCESSORS } from '../../stub/processors';
import { exitReason, type Ending } from '../transport/child';
import type { Notice } from '../transport/notices';

const FORWARD_SSH =
  'Start an SSH server on the board, run "adb forward tcp:2222 tcp:22", and connect with "ssh -T -p 2222 root@localhost sh".';
const IF_ADB_IS_OLD = 'If adb refuses -T, use SSH through "adb forward".';

export const LOGIN_CANCELLED: Failure = {
  cause: 'The login was cancelled',
  cure: 'Connect again to be asked again.',
  errno: 'ECANCELED',
};

/**
 * Turns a status line ("regscope:WORD DETAIL") from the board's start script into a failure.
 * Undefined if the line reports no error.
 */
export function explainNotice(board: string, { word, detail }: Notice): Failure | undefined {
  if (`${word}${detail}`.endsWith('\r')) {
    return {
      cause: `${board} gives a terminal, which changes the bytes that pass through it`,
      cure: `Connect without a terminal: "adb shell -T", "ssh -T", or "docker exec -i" without -t. ${IF_ADB_IS_OLD}`,
    };
  }
  switch (word) {
    case 'no-proc':
      return { cause: `${board} has no /proc`, cure: 'Mount it: "mount -t proc proc /proc".' };
    case 'no-sudo':
      return { cause: `${board} has no sudo`, cure: 'Connect as root.', errno: 'EPERM' };
    case 'no-start':
      return {
        cause: `The stub does not start on ${board}, although scripts run from its folder: ${printable(detail)}`,
        cure: 'It reserves 9 MB of address space. Check the free memory, "ulimit -v" and vm.overcommit_memory, and see dmesg.',
        errno: 'ENOEXEC',
      };
    case 'no-folder':
      return {
        cause: `No folder on ${board} can take the stub: ${printable(detail) || 'none is writable'}`,
        cure: 'The stub needs 16 kB in a writable folder that allows execution. "mount -t tmpfs tmpfs /tmp" makes one.',
        errno: 'EACCES',
      };
    default:
      return undefined;
  }
}

export function unknownProcessor(board: string, header: Buffer): Failure {
  if (header.length === 0)
    return {
      cause: `The processor of ${board} could not be identified, since its sh could not be read`,
      cure: 'The board needs dd or head.',
    };
  return {
    cause: `There is no stub for the processor of ${board}, whose sh begins with ${header.toString('hex')}`,
    cure: `The supported processors, all little-endian, are ${Object.keys(PROCESSORS).join(', ')}.`,
    errno: 'ENOEXEC',
  };
}

export function sudoNeedsPassword(board: string): Failure {
  return {
    cause: `sudo on ${board} wants a password, and there is no terminal to ask on`,
    cure: 'Run the command in a terminal, connect as root, or allow sudo there without a password.',
    errno: 'EPERM',
  };
}

export function explainSudo(board: string, ending: Ending): Failure {
  return {
    cause: `sudo on ${board} refused: ${exitReason(ending)}`,
    cure: 'Try again, or connect as root.',
    errno: 'EPERM',
  };
}

/**
 * Explains why the stub, Regscope's helper program on a board, did not start. `shell` is the
 * command that should have opened a shell there.
 */
export function explainNoStart(board: string, shell: string, ending: Ending): Failure {
  if (exitReason(ending).includes('only supports allocating a pty'))
    return {
      cause: `The adb daemon on ${board} is too old to give a shell without a terminal`,
      cure: FORWARD_SSH,
    };
  return {
    cause: `Regscope did not start on ${board}: ${exitReason(ending)}`,
    cure: `Check that "${shell}" gives a shell that reads commands from its input.`,
  };
}

export function explainLoss(board: string, reason: string): Failure {
  return {
    cause: `The connection to ${board} was lost: ${reason}`,
    cure: 'Check that the board is running and reachable, then reconnect.',
    errno: 'ECONNRESET',
  };
}
