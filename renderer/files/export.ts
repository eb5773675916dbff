import type { PayloadOf } from '@shared/contract/table';
import type { WindowCalls } from '@shared/contract/window';
import { refusal } from '@shared/failure';
import { cardOf, type Card } from '@shared/model';
import { bareSpans } from '@shared/ranges';
import { describeTally } from '@shared/registers';
import { call } from '../app/api';
import { runJob } from '../app/jobs';
import { useNavigation } from '../app/navigation';
import { notify } from '../app/notices';
import { selectedRanges } from '../grid/actions';
import { selectionOf } from '../grid/store';
import { useHost } from '../host/store';
import { requireLiveChip } from '../registers/source';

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

export function exportChip(): Promise<void> {
  const { chip, ranges } = requireLiveChip();
  return exportParts(chip.name, [{ chip: chip.key, spans: bareSpans(ranges) }]);
}

export function exportSelection(): Promise<void> {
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

export function exportDevice(): Promise<void> {
  const card = currentCard();
  if (!card) throw refusal('No device is picked', 'Pick a device or one of its chips first.');
  return exportParts(
    card.name,
    card.chips.map((chip) => ({ chip: chip.key })),
    card.overlays.map(({ device }) => device),
  );
}

export async function saveText(
  name: string,
  extension: PayloadOf<WindowCalls['saveText']>['extension'],
  text: string,
): Promise<void> {
  const path = await call('saveText', { name, extension, text });
  if (path !== null) notify(`Saved ${path}.`);
}

export async function copyText(text: string, what: string): Promise<void> {
  await call('copyText', { text });
  notify(`Copied ${what}.`);
}
