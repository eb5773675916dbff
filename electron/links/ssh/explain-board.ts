import type { Failure } from '@shared/base/failure';
import { printable } from '@shared/base/text';
import { lastWords, type Ending } from '../transport/child';
import type { Notice } from '../transport/notices';
import { OLDEST_NODE } from './start-script';

const INSTALL_NODE =
  `Install Node ${OLDEST_NODE} or later there, from its package manager or by unpacking a ` +
  'Node release into /usr/local or ~/.local.';

/** The failure that a notice from the board reports, if it reports one. */
export function explainBoard(target: string, notice: Notice): Failure | undefined {
  const detail = printable(notice.detail);
  switch (notice.word) {
    case 'no-node':
      return { cause: `Node is not installed on ${target}`, cure: INSTALL_NODE, errno: 'ENOENT' };
    case 'old-node':
      return { cause: `Node ${detail} on ${target} is too old`, cure: INSTALL_NODE };
    case 'broken-node':
      return { cause: `${detail} on ${target} does not run`, cure: INSTALL_NODE };
    case 'no-sudo':
      return {
        cause: `The engine needs root, and ${target} has no sudo`,
        cure: 'Connect as root, or install sudo there and allow it without a password.',
        errno: 'EPERM',
      };
    case 'no-folder':
      return {
        cause: `There is no private folder for the engine on ${target}`,
        cure: 'Make ~/.cache/regscope there writable, and owned by the user you connect as.',
        errno: 'EACCES',
      };
    case 'not-copied':
      return {
        cause: `The engine could not be copied to ${target}: ${detail}`,
        cure: 'Make room for 3 MB in ~/.cache/regscope there, then reconnect.',
      };
    default:
      return undefined;
  }
}

/** `sudoer` is "USER NODE", from the notice that the board sends before it runs sudo. */
export function explainSudo(
  target: string,
  sudoer: string | undefined,
  ending: Ending,
): Failure | undefined {
  if (sudoer === undefined || !/^sudo(-rs)?:|sudoers|not allowed to/m.test(ending.stderr)) {
    return undefined;
  }
  // sudo also warns, such as of a host name that does not resolve, and then goes on.
  if (/^Cannot load koffi/m.test(ending.stderr)) return undefined;
  const rule = printable(sudoer).replace(' ', ' ALL=(root) NOPASSWD: ');
  return {
    cause: /(password|authentication) is required/.test(ending.stderr)
      ? `sudo on ${target} wants a password`
      : `sudo on ${target} refused: ${lastWords(ending)}`,
    cure: `Connect as root, or add "${rule}" there with visudo, which gives that user full root access.`,
    errno: 'EPERM',
  };
}
