import type { ReactNode } from 'react';
import type { Failure } from '@shared/base/failure';
import type { Chip } from '@shared/model/chip';
import { isBoard } from '@shared/model/host';
import { CommandButton } from '../../platform/CommandButton';
import { call } from '../../platform/ipc';
import { reporting } from '../../platform/notices';
import { changeChipSettings, toggleKeepPowered } from '../../state/chip-settings';
import { useHost } from '../../state/host';
import { goToPlace, openDialog } from '../../state/navigation';
import { isStreamOn, useStream } from '../../state/stream';

function giveAddress({ key }: Chip): void {
  goToPlace({ kind: 'chip', key });
  openDialog('addChip');
}

/** A button that carries out a failure's `fix`. Renders nothing if no fix applies. */
export function FixButton({
  failure: { fix, suggestion },
  chip,
}: {
  failure: Failure;
  chip?: Chip;
}): ReactNode {
  const host = useHost((state) => state.host);
  const isStreaming = useStream(isStreamOn);
  if (fix === 'authorise' && host.kind === 'local')
    return <CommandButton command="authorise">Authorise</CommandButton>;
  if (fix === 'authorise' && isBoard(host) && !host.asRoot)
    return <CommandButton command="authoriseBoard">Authorise</CommandButton>;
  if (fix === 'setUpFormats')
    return (
      <CommandButton command="setUpFormats" className="small primary">
        Mend the pipeline…
      </CommandButton>
    );
  if (fix === 'holdWithStream' && !isStreaming)
    return (
      <CommandButton command="toggleStream" className="primary">
        Hold it on with a stream
      </CommandButton>
    );
  if (fix === 'showReceiver')
    return (
      <CommandButton command="showReceiver" className="small">
        Show the receiver
      </CommandButton>
    );
  if (fix === 'streamFirst' && !isStreaming)
    return <CommandButton command="toggleStream">Start the stream</CommandButton>;
  if (fix === 'showControls' && chip)
    return <CommandButton command="toggleControls">Show the controls</CommandButton>;
  if (fix === 'chooseNode' && suggestion !== undefined)
    return (
      <button onClick={() => reporting(call('openCard', { node: suggestion }))}>
        Open {suggestion}
      </button>
    );
  if (fix === 'giveBusAddress')
    return <CommandButton command="addChip">Add an I2C chip…</CommandButton>;
  if (fix === 'giveWidth' && chip && !chip.profile)
    return <CommandButton command="editRanges">Give the width…</CommandButton>;
  if (fix === 'giveAddress' && chip)
    return <button onClick={() => giveAddress(chip)}>Give its address…</button>;
  if (fix === 'keepPowered' && chip?.power && !chip.power.kept) {
    return (
      <button type="button" className="primary" onClick={() => reporting(toggleKeepPowered(chip))}>
        Keep powered
      </button>
    );
  }
  if (fix !== 'describe' || !chip) return null;
  const describe = (): void => {
    if (chip.route !== 'i2c') reporting(changeChipSettings(chip, { via: 'i2c' }));
    goToPlace({ kind: 'chip', key: chip.key });
  };
  return <button onClick={describe}>Describe the chip</button>;
}
