import { expect, test } from 'vitest';
import { openPage } from './testing/page';

test('several chips without registers share one folded group, after the others', async () => {
  const page = await openPage();
  const { cardEntries } = await import('../../features/tree/entries');
  const [card] = page.useHost.getState().inventory.cards;
  const labelsOf = (entry) => entry.children.map(({ label }) => label);
  expect(labelsOf(cardEntries([card])[0])).toContain('demo-scaler');

  const scaler = card.chips.find(({ name }) => name === 'demo-scaler');
  const chips = [{ ...scaler, key: 'second', name: 'second' }, ...card.chips];
  const [entry] = cardEntries([{ ...card, chips, overlays: [] }]);
  expect(labelsOf(entry).slice(-3)).toEqual([
    'demo-sleeper 1-0010',
    'Receiver',
    '2 chips without registers',
  ]);
  expect(entry.children.at(-1).isGroup).toBe(true);
  expect(labelsOf(entry.children.at(-1))).toEqual(['second', 'demo-scaler']);
});
