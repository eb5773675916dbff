import { printable } from '@shared/base/text';
import type { IgnoredLine } from '@shared/formats/text/ignored-line';
import { eraseProgress } from './progress-line';
import { writeError } from './standard-error';
import { writeOutput } from './standard-output';
import { withFlag } from './failure-text';

export const EXIT = { ok: 0, failed: 1, refused: 2 } as const;

export function print(text: string): void {
  eraseProgress();
  writeOutput(text.endsWith('\n') ? text : `${text}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, undefined, 2));
}

/** Prints a message on stderr. Use it for everything that is not a command's result. */
export function tell(text: string): void {
  eraseProgress();
  writeError(`regscope: ${text.split('\n').map(printable).join('\n')}\n`);
}

export function tellIgnored(file: string, ignored: IgnoredLine[]): void {
  const lines = ignored.map(({ line, file: own = file, text, reason, ...remedy }) =>
    printable(
      `${line > 0 ? `${own}:${line}` : own}: not used (${withFlag(reason, remedy)}): ${text}`,
    ),
  );
  if (lines.length > 0) tell(lines.join('\nregscope: '));
}
