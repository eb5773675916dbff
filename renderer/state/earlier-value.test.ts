import { expect, test } from 'vitest';
import { forgetLiveCells, liveCells } from './cells/live-cells';
import { watchForMove } from './earlier-value';

const chip = (more) => ({ key: 'cam', route: 'i2c', layout: { reach: [] }, ...more });

test('on a chip with pages, an address is only good until the page may have changed', () => {
  const paged = chip({ bankSelector: 0xffn });
  const [onPage, selector, unpaged] = [
    watchForMove(paged, false),
    watchForMove(paged, true),
    watchForMove(chip({}), false),
  ];
  expect(onPage()).toBeUndefined();
  liveCells('cam').clear();
  expect([onPage(), selector(), unpaged()]).toEqual([
    'another page may be selected now',
    undefined,
    undefined,
  ]);
  const beforeLeaving = watchForMove(paged, false);
  forgetLiveCells();
  expect(beforeLeaving()).toBeDefined();
});
