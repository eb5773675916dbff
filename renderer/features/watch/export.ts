import { refusal } from '@shared/base/failure';
import { csvHeader, csvRow } from '@shared/formats/watch-csv';
import { saveText } from '../../platform/text-output';
import { itemId, watchItems } from '../../state/pins';
import { history } from './store';

const ROWS_BETWEEN_FRAMES = 10_000;

export async function exportHistory(): Promise<void> {
  const items = watchItems();
  const ids = items.map(itemId);
  const { first, end } = history;
  if (end === 0 || ids.length === 0)
    throw refusal('There is no history yet', 'Start sampling with F6.');
  const severalChips = new Set(items.map((item) => item.chip)).size > 1;
  const chunks = [
    csvHeader(items.map(({ chipName, label }) => (severalChips ? `${chipName} ${label}` : label))),
  ];
  const start = history.timeAt(first);
  // Sampling may go on meanwhile, but it overwrites the oldest rows far more slowly than this reads them.
  for (let from = first; from < Math.min(end, history.end); from += ROWS_BETWEEN_FRAMES) {
    const rows = Array.from({ length: Math.min(ROWS_BETWEEN_FRAMES, end - from) }, (_, offset) =>
      csvRow(
        history.timeAt(from + offset) - start,
        ids.map((id) => history.valueAt(id, from + offset)),
      ),
    );
    chunks.push(rows.join('\n'));
    await new Promise((resolve) => setTimeout(resolve));
  }
  await saveText('watch', 'csv', `${chunks.join('\n')}\n`);
}
