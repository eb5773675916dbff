import type { ReactNode } from 'react';
import { hex } from '@shared/base/numbers';
import { findEntry } from '@shared/chips/library';
import { describeRanges } from '@shared/model/address-ranges';
import { describeAddress } from '@shared/model/bus-address';
import { routeTitle, type Chip } from '@shared/model/chip';
import type { Paging } from '@shared/model/paging';
import type { WireFormat } from '@shared/model/wire-format';
import { CommandButton } from '../../platform/CommandButton';
import { reporting } from '../../platform/notices';
import {
  changeChipSettings,
  removeI2cChip,
  savedChipSettings,
  toggleKeepPowered,
  wasAdded,
} from '../../state/chip-settings';
import { editsOf, mapPathOf } from '../../state/maps';
import { NamesChoice } from '../../state/NamesChoice';
import type { Source } from '../../state/source';
import { Facts } from '../../ui/Facts';
import { formatMoment } from '../../ui/format';

function describeAccess({ readable, writable }: Chip): string {
  return [readable && 'read', writable && 'write'].filter(Boolean).join(' and ') || 'none';
}

function describeWire({ addressBytes, byteOrder, autoIncrement }: WireFormat): string {
  return `${addressBytes * 8}-bit addresses, ${byteOrder}-endian, ${autoIncrement ? 'bursts' : 'single reads'}`;
}

function RouteChoice({ chip }: { chip: Chip }): ReactNode {
  const { via } = savedChipSettings(chip);
  if (chip.routes.length === 1 && !via) return routeTitle(chip);
  return (
    <select
      aria-label="Route"
      value={via ?? ''}
      onChange={({ target }) =>
        reporting(changeChipSettings(chip, { via: target.value || undefined }))
      }
    >
      <option value="">{via ? 'Automatic' : `Automatic: ${routeTitle(chip)}`}</option>
      {chip.routes.map(({ route, title }) => (
        <option key={route} value={route}>
          {title}
        </option>
      ))}
    </select>
  );
}

function PowerChoice({ chip }: { chip: Chip }): ReactNode {
  if (chip.power?.by === 'stream') return `${chip.power.status}; only a stream powers it`;
  return (
    <>
      {chip.power?.status}
      <label className="check">
        <input
          type="checkbox"
          checked={chip.power?.kept}
          onChange={() => reporting(toggleKeepPowered(chip))}
        />{' '}
        Keep powered
      </label>
    </>
  );
}

function describePaging({ selector, pages }: Paging): string {
  return selector
    ? `selected by ${hex(selector.address)}`
    : `${pages.length} maps, each at its own address`;
}

function ProfileChoice({ chip }: { chip: Chip }): ReactNode {
  return (
    <span className="with-actions">
      {chip.profile ?? 'none'}
      {findEntry(chip.entry)?.id && (
        <CommandButton command="identify" className="small">
          Identify
        </CommandButton>
      )}
      {chip.i2c && (
        <CommandButton command="chooseEntry" className="small">
          Change…
        </CommandButton>
      )}
    </span>
  );
}

function editedOrBuiltIn({ key }: Chip): string {
  return editsOf(key).length > 0 ? 'with your own names' : 'built in';
}

function factsOf({ chip, card, file, saved, map }: Source): Record<string, ReactNode> {
  if (chip) {
    const { i2c } = chip;
    return {
      Route: <RouteChoice chip={chip} />,
      Node: chip.routes.find(({ route }) => route === chip.route)?.node,
      Power: chip.power && <PowerChoice chip={chip} />,
      Driver: i2c ? (i2c.driver ?? 'none bound') : card?.driver,
      Bus: card?.busInfo,
      Address: i2c && describeAddress(i2c.address),
      Format: chip.route === 'i2c' && i2c?.wire && describeWire(i2c.wire),
      Access: describeAccess(chip),
      Profile: <ProfileChoice chip={chip} />,
      Pages: chip.paging && describePaging(chip.paging),
      Map: mapPathOf(chip.key) ?? (map.registers.length > 0 ? editedOrBuiltIn(chip) : 'none'),
      Ranges: describeRanges(chip.layout.ranges),
    };
  }
  const { takenAt, source } = file!.snapshot;
  return {
    File: file?.name,
    Kind: file?.content.kind === 'sequence' ? 'the final values of a sequence' : file?.content.kind,
    'Names from': <NamesChoice file={file!} />,
    Taken: takenAt && (Date.parse(takenAt) ? formatMoment(Date.parse(takenAt)) : takenAt),
    Device: source.card,
    Driver: source.driver,
    Bus: source.busInfo,
    Route: saved?.route,
    Power: saved?.power,
    Kernel: source.kernel,
  };
}

export function SourceDetails({ source }: { source: Source }): ReactNode {
  const { chip } = source;
  const notes = chip?.notes.filter((note) => !note.warns) ?? [];
  return (
    <section aria-label="Details">
      <header className="pane-header">
        <h2>{chip ? 'Chip' : 'File'}</h2>
        <span className="spacer" />
        {chip && wasAdded(chip) && (
          <button className="plain" onClick={() => reporting(removeI2cChip(chip.i2c!))}>
            Remove from the list
          </button>
        )}
      </header>
      <div className="inspector-body">
        <Facts facts={factsOf(source)} />
        {notes.length > 0 && (
          <ul className="notes" aria-label="Driver quirks">
            {notes.map(({ text }) => (
              <li key={text}>{text}</li>
            ))}
          </ul>
        )}
      </div>
    </section>
  );
}
