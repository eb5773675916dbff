import { expect, test } from 'vitest';
import { adoptSettings, mergeSettings } from './merge-settings';
import { defaultSettings, parseSettings } from './settings';

const withHosts = (hosts, more = {}) =>
  parseSettings(JSON.stringify({ ...defaultSettings(), hosts, ...more }));
const notes = (byAddress) => ({
  maps: {
    chip: {
      edits: {
        registers: Object.entries(byAddress).map(([address, note]) => ({
          name: `R${address}`,
          address,
          note,
        })),
      },
    },
  },
});
const notesOf = (settings) =>
  Object.fromEntries(
    settings.hosts.local.maps.chip.edits.registers.map(({ address, note }) => [address, note]),
  );
const pins = (from, amount) => ({
  watches: Array.from({ length: amount }, (_, index) => ({
    chip: 'chip',
    chipName: 'chip',
    label: 'pin',
    address: `0x${from + index}`,
  })),
});

test('changes to different hosts and preferences are both kept', () => {
  const ours = withHosts({ local: pins(0, 1) }, { pollHz: 2, sshTargets: ['a'] });
  const theirs = withHosts({ 'ssh:b': pins(5, 1) }, { watchHz: 5, sshTargets: ['b'] });
  expect(mergeSettings(defaultSettings(), ours, theirs)).toEqual(
    withHosts(
      { ...ours.hosts, ...theirs.hosts },
      { pollHz: 2, watchHz: 5, sshTargets: ['a', 'b'] },
    ),
  );
});

test('on one chip, each note is added, changed or removed by itself', () => {
  const [base, ours, theirs] = [
    { '0x1': 'old', '0x2': 'old', '0x3': 'old' },
    { '0x1': 'ours', '0x3': 'old', '0x4': 'ours' },
    { '0x1': 'theirs', '0x2': 'old', '0x3': 'theirs', '0x5': 'theirs' },
  ].map((each) => withHosts({ local: notes(each) }));
  expect(notesOf(mergeSettings(base, ours, theirs))).toEqual({
    '0x1': 'ours',
    '0x3': 'theirs',
    '0x4': 'ours',
    '0x5': 'theirs',
  });
});

test('two full watch lists still make settings that can be read', () => {
  const [ours, theirs] = [0, 100].map((from) => withHosts({ local: pins(from, 32) }));
  const merged = mergeSettings(defaultSettings(), ours, theirs);
  expect(parseSettings(JSON.stringify(merged)).hosts).toEqual(ours.hosts);
});

test("another window's notes are taken over, but not its pins on the host in use", () => {
  const saved = withHosts({ local: { ...notes({ '0x1': 'theirs' }), ...pins(0, 1) } });
  const adopted = adoptSettings(defaultSettings(), saved, 'local');
  expect([notesOf(adopted), adopted.hosts.local.watches]).toEqual([{ '0x1': 'theirs' }, []]);
  expect(adoptSettings(defaultSettings(), saved, 'demo').hosts.local).toEqual(saved.hosts.local);
});
