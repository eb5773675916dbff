import { commandInfo, type CommandId } from '@shared/contract/commands';
import type { MenuEntry, MenuGroups } from '../../platform/context-menu';
import { call } from '../../platform/ipc';
import { reporting } from '../../platform/notices';
import { runCommand } from '../../platform/run-command';
import { removeI2cChip, toggleKeepPowered, wasAdded } from '../../state/chip-settings';
import { useHost } from '../../state/host';
import { goToPlace } from '../../state/navigation';
import { closeFile, useFiles } from '../../state/open-files';
import { copyEntry } from '../../state/value-menu';
import type { TreeEntry } from './entries';

export function pick({ place, opensNode, children }: TreeEntry): void {
  if (opensNode) reporting(call('openCard', { node: opensNode }));
  goToPlace(place.kind === 'file' && children ? children[0]!.place : place);
}

/**
 * A menu entry that selects the tree entry and then runs a command, since commands act on what is
 * on screen.
 */
function onPicked(entry: TreeEntry, command: CommandId, label?: string): MenuEntry {
  return {
    label: label ?? commandInfo(command).label,
    run() {
      pick(entry);
      runCommand(command);
    },
  };
}

function chipMenu(entry: TreeEntry, key: string): MenuGroups {
  const chip = useHost.getState().seenChips.get(key)!;
  const { name, id, device, i2c, power, readable } = chip;
  const texts = [copyEntry('Name', name), copyEntry('ID', id), copyEntry('Node', device)];
  const reading: CommandId[] = readable
    ? ['identify', 'readAll', 'setBaseline', 'compare', 'exportChip']
    : [];
  return [
    [{ label: 'Copy as', submenu: [texts] }],
    reading.map((command) => onPicked(entry, command)),
    [
      i2c && onPicked(entry, 'chooseEntry'),
      i2c && onPicked(entry, 'learnChip', 'Learn it from its driver…'),
      onPicked(entry, 'loadMap'),
      onPicked(entry, 'editRanges'),
    ],
    [
      power && { label: 'Keep powered', checked: power.kept, run: () => toggleKeepPowered(chip) },
      wasAdded(chip) && { label: 'Remove from the list', run: () => removeI2cChip(i2c!) },
    ],
  ];
}

function fileMenu(entry: TreeEntry, path: string): MenuGroups {
  const { name, origin } = useFiles.getState().files.find((file) => file.path === path)!;
  const valueEntries = [onPicked(entry, 'compare'), onPicked(entry, 'apply', 'Apply to a chip…')];
  return [
    [{ label: 'Copy as', submenu: [[copyEntry('Name', name), copyEntry('Path', origin)]] }],
    entry.icon === 'overlay' ? [] : valueEntries,
    [{ label: 'Close', run: () => closeFile(path) }],
  ];
}

/** A tree entry's context menu. Opening the menu does not select the entry, so no chip is read. */
export function treeMenu(entry: TreeEntry): MenuGroups {
  const { place } = entry;
  const goTo = [{ label: 'Go to it', run: () => pick(entry) }];
  if (place.kind === 'chip') return [goTo, ...chipMenu(entry, place.key)];
  if ('path' in place) return [goTo, ...fileMenu(entry, place.path)];
  const copy = { label: 'Copy as', submenu: [[copyEntry('Name', entry.label)]] };
  return [goTo, [copy], [onPicked(entry, 'exportDevice'), onPicked(entry, 'doctor')]];
}
