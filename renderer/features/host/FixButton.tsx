import type { ReactNode } from 'react';
import type { Failure } from '@shared/base/failure';
import type { Chip } from '@shared/model/chip';
import { isBoard } from '@shared/model/host';
import { CommandButton } from '../../platform/CommandButton';
import { reporting } from '../../platform/notices';
import { changeChipSettings, toggleKeepPowered } from '../../state/chip-settings';
import { useHost } from '../../state/host';
import { goToPlace, openDialog } from '../../state/navigation';

function giveAddress({ key }: Chip): void {
  goToPlace({ kind: 'chip', key });
  openDialog('addChip');
}

/** A button that carries out a failure's `fix`. Renders nothing if no fix applies. */
export function FixButton({
  failure: { fix },
  chip,
}: {
  failure: Failure;
  chip?: Chip;
}): ReactNode {
  const host = useHost((state) => state.host);
  if (fix === 'authorise' && host.kind === 'local')
    return <CommandButton command="authorise">Authorise</CommandButton>;
  if (fix === 'authorise' && isBoard(host) && !host.asRoot)
    return <CommandButton command="authoriseBoard">Authorise</CommandButton>;
  if (fix === 'setUpFormats')
    return (
      <CommandButton command="setUpFormats" className="small primary">
        Mend the formats…
      </CommandButton>
    );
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
