import { refusal } from '../base/failure';

const MAX_LENGTH = 255;

/** The command that gives a board's shell. It is the user's own, and is run as it stands. */
export function checkConnectCommand(text: string): string {
  const command = text.trim();
  if (command === '')
    throw refusal('The command is empty', 'Give one that opens a shell, such as "adb shell -T".');
  if (command.length > MAX_LENGTH || /[\0\r\n]/.test(command)) {
    throw refusal(
      `The command must be one line of at most ${MAX_LENGTH} characters`,
      'Put it in a script, and give that.',
    );
  }
  return command;
}
