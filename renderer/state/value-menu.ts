// Context menu entries for a register value, shared by every view that shows one.
import { extractBits, widthOf } from '@shared/base/bits';
import { attempt } from '@shared/base/failure';
import { bytesNeeded, hex } from '@shared/base/numbers';
import { EXPORT_FORMATS, type ExportFormat } from '@shared/formats/code/export-steps';
import { formatLocation } from '@shared/model/location';
import type { NamedValue } from '@shared/model/map/lookup';
import { whyNotRestorable } from '@shared/model/map/write-rules';
import { followsSelector } from '@shared/model/paging';
import { findReading } from '@shared/model/register-block';
import { joinReadings, type Placement } from '@shared/model/value-placement';
import type { MenuEntry, MenuGroups } from '../platform/context-menu';
import { call } from '../platform/ipc';
import { runCommand } from '../platform/run-command';
import { copyText } from '../platform/output';
import { addressText } from './address-text';
import { baselineOf } from './baseline';
import { copyAsCode, subjectOfCells, type CodeSubject } from './code-subjects';
import { editValue } from './edit-value';
import { goToRegister } from './go-to';
import { joinCells, placementIn } from './named-values';
import { isPinned, togglePin } from './pins';
import type { Source } from './source';
import { showHistory } from './trace';
import { writesOnThisHost } from './write-log';

/** A number with its width in bits. */
export interface Shown {
  value: bigint;
  width: number;
}

function placed(source: Source, { ref }: NamedValue): Placement | undefined {
  const placement = attempt(() => placementIn(source, ref));
  return placement.ok ? placement.value : undefined;
}

export function knownValue(source: Source, named: NamedValue): Shown | undefined {
  const placement = placed(source, named);
  const cell = placement && joinCells(source.cells, placement);
  if (cell?.value === undefined) return undefined;
  const { bits } = named.ref;
  const width = bits ? widthOf(bits) : (cell.size || bytesNeeded(cell.value)) * 8;
  return { value: extractBits(cell.value, bits), width };
}

export function copyEntry(label: string, text: string | undefined): MenuEntry {
  return {
    label,
    keys: text !== undefined && text.length <= 24 ? text : undefined,
    obstacle: text === undefined ? 'No value is known' : undefined,
    run: () => copyText(text!, text!),
  };
}

export function codeEntries(subject: () => CodeSubject): MenuEntry[] {
  return (Object.keys(EXPORT_FORMATS) as ExportFormat[]).map((format) => ({
    label: EXPORT_FORMATS[format].label,
    run: () => copyAsCode(subject(), format),
  }));
}

export function copyAsEntry(
  source: Source | undefined,
  { label, ref, register }: NamedValue,
  shown: Shown | undefined,
  subject?: () => CodeSubject,
): MenuEntry {
  const inHex = shown && hex(shown.value, Math.ceil(shown.width / 8));
  const submenu = [
    [
      copyEntry('Hex', inHex),
      copyEntry('Decimal', shown?.value.toString()),
      copyEntry('Binary', shown && `0b${shown.value.toString(2).padStart(shown.width, '0')}`),
    ],
    [
      copyEntry('Address', source ? addressText(source, ref.address) : formatLocation(ref.address)),
      register && copyEntry('Name', ref.bits ? label : register.name),
      copyEntry(register ? 'Name=value' : 'Address=value', inHex && `${label}=${inHex}`),
    ],
    shown && subject ? codeEntries(subject) : [],
  ];
  return { label: 'Copy as', submenu };
}

/** Builds the "Copy as" submenu from the cached register value, without reading the hardware. */
function copyKnownEntry(source: Source, named: NamedValue): MenuEntry {
  const addresses = placed(source, named)?.parts.map(({ address }) => address) ?? [];
  return copyAsEntry(source, named, knownValue(source, named), () =>
    subjectOfCells(source, named.label, addresses),
  );
}

export function goToEntry(
  source: Source,
  { ref }: NamedValue,
  label = 'Go to the register',
): MenuEntry {
  return { label, run: () => goToRegister(source, ref.address) };
}

export function askWhoWrote(source: Source, named: NamedValue): void {
  const addresses = placed(source, named)?.parts.map(({ address }) => address) ?? [];
  showHistory({ chip: source.name, label: named.label, addresses });
}

/** The menu entries that need a live chip: Pin, Name, Read once and "Who wrote this?". */
export function chipEntries(source: Source, named: NamedValue): MenuEntry[] {
  const { chip } = source;
  if (!chip) return [];
  const obstacle = chip.readable ? undefined : 'This chip cannot be read';
  const name = async (): Promise<void> => {
    if (await goToRegister(source, named.ref.address)) runCommand('editRegister');
  };
  return [
    { label: isPinned(chip, named) ? 'Unpin' : 'Pin', obstacle, run: () => togglePin(chip, named) },
    { label: named.register ? 'Rename or annotate…' : 'Name…', run: name },
    { label: 'Read once', obstacle, run: () => call('readOnce', { chip: chip.key, ...named.ref }) },
    ...(chip.i2c ? [{ label: 'Who wrote this?', run: () => askWhoWrote(source, named) }] : []),
  ];
}

function valueInBaseline(source: Source, placement: Placement): bigint | undefined {
  const baseline = baselineOf(source);
  const parts = placement.parts.flatMap(
    ({ address }) => (baseline && findReading(baseline.registers, address)) ?? [],
  );
  return parts.length === placement.parts.length ? joinReadings(placement, parts).value : undefined;
}

/**
 * Menu entries that restore a register to its value before the last write, its value in the
 * baseline snapshot, or its reset value.
 */
export function restoreEntries(source: Source, named: NamedValue): MenuEntry[] {
  const { chip } = source;
  const placement = placed(source, named);
  if (!chip?.writable || !placement) return [];
  const last = writesOnThisHost()
    .filter(({ target }) => target === chip.name)
    .filter(
      ({ made, isSequence }) =>
        isSequence ??
        (made?.chip.key === chip.key &&
          placement.parts.some(({ address }) => address === made.named?.ref.address)),
    )
    .at(-1);
  const entries: MenuEntry[] = [];
  if (last?.writeEarlier && !last.isSequence && !last.movedSince?.()) {
    const label = `Restore ${last.what} to before the last write`;
    entries.push({ label, keys: last.before, run: last.writeEarlier });
  }
  const whole = {
    // For an address without a page, the baseline may have been read with another page selected.
    'the baseline': followsSelector(chip.paging, named.ref.address)
      ? undefined
      : valueInBaseline(source, placement),
    'the reset value': named.register?.reset,
  };
  const isRestorable = !whyNotRestorable(chip, source.map, named, false);
  for (const [what, all] of Object.entries(whole)) {
    if (all === undefined || !isRestorable) continue;
    const value = extractBits(all, named.ref.bits);
    const keys = hex(value, named.ref.bits ? 1 : named.ref.size);
    entries.push({
      label: `Restore ${what}`,
      keys,
      run: () => editValue(source, { named, value }),
    });
  }
  const none = { label: 'Restore', obstacle: 'No earlier value is known that could be written' };
  return entries.length > 0 ? entries : [none];
}

export function valueMenu(source: Source, named: NamedValue): MenuGroups {
  return [
    [copyKnownEntry(source, named)],
    chipEntries(source, named),
    restoreEntries(source, named),
  ];
}
