import { expect, test } from 'vitest';
import { onPage } from '@shared/model/location';
import { pagingBy } from '@shared/model/paging';
import { forgetLiveCells, liveCells } from './cells/live-cells';
import { watchForMove } from './earlier-value';

const chip = (more) => ({ key: 'cam', route: 'i2c', layout: { reach: [] }, ...more });

test('on a chip with pages, a plain address is only good until the page may have changed', () => {
  const paged = chip({ paging: pagingBy(0xff, 1) });
  const [plain, withPage, selector, unpaged] = [
    watchForMove(paged, 0x10n),
    watchForMove(paged, onPage(1, 0x10n)),
    watchForMove(paged, 0xffn),
    watchForMove(chip({}), 0x10n),
  ];
  expect(plain()).toBeUndefined();
  liveCells('cam').clear();
  expect([plain(), withPage(), selector(), unpaged()]).toEqual([
    'another page may be selected now',
    undefined,
    undefined,
    undefined,
  ]);
  const beforeLeaving = watchForMove(paged, 0x10n);
  forgetLiveCells();
  expect(beforeLeaving()).toBeDefined();
});
