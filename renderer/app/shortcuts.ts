import { listCommands, type CommandId } from '@shared/contract/commands';
import { dismiss, useNotices } from '../platform/notices';
import { runCommand } from '../platform/run-command';
import { isEditingText, selectedText } from '../ui/focus';

function keysOf(event: KeyboardEvent): string {
  const key = event.key.length === 1 ? event.key.toUpperCase() : event.key;
  const held = [event.ctrlKey && 'Ctrl', event.altKey && 'Alt', event.shiftKey && 'Shift'];
  return [...held.filter(Boolean), key].join('+');
}

const COMMAND_OF_KEYS = new Map(listCommands().map(({ id, keys }) => [keys, id]));
const TEXT_COMMANDS: CommandId[] = ['copy', 'paste', 'selectAll'];
/** Holding a key must not flicker the write guard, or repeat an access. */
const REPEATABLE: CommandId[] = ['pollFaster', 'pollSlower', 'zoomPlotIn', 'zoomPlotOut'];

export function handleShortcut(event: KeyboardEvent): void {
  if (event.defaultPrevented) return;
  if (event.key === 'Escape') return useNotices.getState().notices.forEach(dismiss);
  const command = COMMAND_OF_KEYS.get(keysOf(event));
  if (
    !command ||
    (TEXT_COMMANDS.includes(command) && isEditingText()) ||
    (command === 'copy' && selectedText())
  )
    return;
  event.preventDefault();
  if (!event.repeat || REPEATABLE.includes(command)) runCommand(command);
}
