import type { PinFormat } from '@shared/formats/settings/settings';
import { commandEntry, type MenuEntry, type MenuGroups } from '../../platform/context-menu';
import { call } from '../../platform/ipc';
import { toggleKeepPowered } from '../../state/chip-settings';
import { hostSettings } from '../../state/host';
import { togglePicturePin } from '../../state/picture-figures';
import { unpin } from '../../state/pins';
import {
  chipEntries,
  copyAsEntry,
  copyEntry,
  goToEntry,
  restoreEntries,
} from '../../state/value-menu';
import { hasNamedValues, savedFormulas, type FormulaLane, type Lane, type PinLane } from './lanes';
import { shownValue } from './shown-value';
import { useWatch } from './store';

const FORMATS: Record<PinFormat, string> = {
  hex: 'Hex',
  decimal: 'Decimal',
  signed: 'Signed',
  binary: 'Binary',
  named: 'Named values',
};

function formatEntries({ id, format: present, width, named }: PinLane): MenuEntry[] {
  const obstacles: Partial<Record<PinFormat, string>> = {
    signed: width > 0 ? undefined : 'Its width is not known',
    named: hasNamedValues(named) ? undefined : 'The map names none of its values',
  };
  return (Object.keys(FORMATS) as PinFormat[]).map((format) => ({
    label: FORMATS[format],
    checked: format === present,
    obstacle: obstacles[format],
    run: () => call('saveWatches', { pinFormats: { ...hostSettings()?.pinFormats, [id]: format } }),
  }));
}

export function removeLane(lane: Lane): Promise<void> {
  if (lane.kind === 'pin') return unpin(lane.item);
  if (lane.kind === 'picture') return togglePicturePin(lane.id);
  return call('saveWatches', {
    formulas: savedFormulas().filter(({ name }) => name !== lane.label),
  });
}

export function editFormula({ label }: FormulaLane): void {
  useWatch.setState({ editedFormula: label });
}

function pinMenu(lane: PinLane): MenuGroups {
  const { source, named, width } = lane;
  const { value } = shownValue(lane);
  const bits = value === undefined ? undefined : BigInt.asUintN(width || 64, BigInt(value));
  const shown = bits === undefined ? undefined : { value: bits, width: width || 8 };
  const copy = copyAsEntry(source, named, shown);
  if (!source)
    return [formatEntries(lane), [copy], [{ label: 'Unpin', run: () => removeLane(lane) }]];
  const { chip } = source;
  return [
    formatEntries(lane),
    [copy, commandEntry('addFormula')],
    chipEntries(source, named),
    restoreEntries(source, named),
    [
      goToEntry(source, named),
      chip.power && {
        label: 'Keep its chip powered',
        checked: chip.power.kept,
        run: () => toggleKeepPowered(chip),
      },
    ],
  ];
}

export function laneMenu(lane: Lane): MenuGroups {
  if (lane.kind === 'pin') return pinMenu(lane);
  const value = shownValue(lane).value?.toString();
  if (lane.kind === 'picture')
    return [
      [copyEntry('Copy the value', value)],
      [{ label: 'Unpin', run: () => removeLane(lane) }],
    ];
  const texts = [copyEntry('Value', value), copyEntry('Formula', lane.text)];
  return [
    [{ label: 'Copy as', submenu: [texts] }],
    [
      { label: 'Edit the formula…', run: () => editFormula(lane) },
      { label: 'Remove', run: () => removeLane(lane) },
    ],
  ];
}
