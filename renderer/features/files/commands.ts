import { refusal } from '@shared/base/failure';
import type { PayloadOf } from '@shared/contract/table';
import type { WindowCalls } from '@shared/contract/window';
import { bareSpans } from '@shared/model/address-ranges';
import { cardOf, type Card } from '@shared/model/inventory';
import { describeTally } from '@shared/model/tally';
import { call } from '../../platform/ipc';
import { runJob } from '../../platform/jobs';
import { notify } from '../../platform/notices';
import type { Actions } from '../../platform/run-command';
import { requireLiveChip } from '../../state/current-source';
import { useHost } from '../../state/host';
import { useNavigation } from '../../state/navigation';
import { closeCurrentFile } from '../../state/open-files';
import { selectedRanges, selectionOf } from '../../state/selection';

type Parts = PayloadOf<WindowCalls['exportSnapshot']>['parts'];

async function exportParts(name: string, parts: Parts, overlays?: string[]): Promise<void> {
  const saved = await runJob('Exporting', (job) =>
    call('exportSnapshot', { job, name, parts, overlays }),
  );
  if (!saved) return;
  const { path, tally, omitted } = saved;
  const leftOut = omitted.length > 0 ? ` No range or no access: ${omitted.join(', ')}.` : '';
  notify(
    `Saved ${path}: ${describeTally(tally)}.${leftOut}`,
    tally.failed + tally.untried > 0 ? 'warning' : 'info',
  );
}

function exportChip(): Promise<void> {
  const { chip, ranges } = requireLiveChip();
  return exportParts(chip.name, [{ chip: chip.key, spans: bareSpans(ranges) }]);
}

function exportSelection(): Promise<void> {
  const source = requireLiveChip();
  const spans = bareSpans(selectedRanges(source, selectionOf(source)));
  return exportParts(source.chip.name, [{ chip: source.chip.key, spans }]);
}

function currentCard(): Card | undefined {
  const { place } = useNavigation.getState();
  const { inventory } = useHost.getState();
  if (place.kind === 'card') return inventory?.cards.find((card) => card.key === place.key);
  if (place.kind === 'overlay')
    return inventory?.cards.find((card) => card.nodes.includes(place.device));
  return place.kind === 'chip' && inventory ? cardOf(inventory, place.key) : undefined;
}

function exportDevice(): Promise<void> {
  const card = currentCard();
  if (!card) throw refusal('No device is picked', 'Pick a device or one of its chips first.');
  return exportParts(
    card.name,
    card.chips.map((chip) => ({ chip: chip.key })),
    card.overlays.map(({ device }) => device),
  );
}

export const FILE_ACTIONS = {
  openFile: () => call('chooseFiles', {}),
  closeFile: closeCurrentFile,
  paste: () => call('paste', {}),
  exportChip,
  exportSelection,
  exportDevice,
} satisfies Actions;
