// Learns real sensor drivers, built under names that the chip library does not know.
import fs from 'node:fs';
import path from 'node:path';
import { expect, ROOT, test } from '../support/app';
import { regscope } from '../support/cli';
import { BoardLab } from './board';
import { LOAD_CARD, receiver, chip } from './board-lines';
import { kernelDriver, LAB_CACHE } from './fixtures';
import { SENSORS } from './sensors';
import { bootSshBoard } from './ssh-board';

const slowly = expect.configure({ timeout: 60_000 });
const RENAMED = path.join(LAB_CACHE, 'renamed');

test('a driver that the library lacks gives named live registers', async ({ launch, folder }) => {
  const ssh = await bootSshBoard({ card: null, stock: true });
  try {
    const board = new BoardLab(ssh.guest);
    await board.sh(LOAD_CARD);
    for (const name of ['zq5695', 'zq2145'])
      await board.sh(`busybox insmod /run/host${RENAMED}/${name}.ko`);
    await board.build(
      receiver(10, 'unicam'),
      chip(3, 'zq5695', SENSORS.ov5695),
      receiver(11, 'unicam'),
      chip(4, 'zq2145', SENSORS.gc2145),
    );
    const app = await launch([`--ssh=${ssh.target}`], ssh.env);
    app.page.setDefaultTimeout(60_000);

    // Two actions: a drop and a click. Nothing is on the bus before the click.
    const before = (await board.traffic()).get(3).transfers;
    await app.drop(`${RENAMED}/zq5695.c`, app.page.getByRole('treeitem', { name: 'zq5695' }));
    await slowly(app.page.getByRole('dialog')).toContainText('0x300a reads 0x005695');
    expect((await board.traffic()).get(3).transfers).toBe(before);
    await app.button(/^Save, then power and read zq5695/).click();
    await slowly(app.notice('as expected of zq5695')).toBeVisible();

    await board.i2c(3, [0x38, 0x0e, 0x07, 0xe8]);
    await app.goTo('VTS');
    await app.press('F5');
    const names = app.page.getByRole('grid', { name: 'Named registers' });
    await slowly(names.getByRole('row', { name: /VTS/ })).toContainText('07e8');

    // The file that the window saved works on the board's own command line.
    const saved = path.join(folder, 'config/regscope/chips/zq5695.json');
    fs.copyFileSync(saved, path.join(ssh.guest.exchange.host, 'zq5695.json'));
    const file = `--chip ${ssh.guest.exchange.guest}/zq5695.json`;
    const { chips } = await board.json(`read zq5695 VTS ${file}`);
    expect(Object.values(chips[0].named)).toEqual(['0x07e8']);

    // Under sudo, a paged chip goes to the chips folder of the user who ran it, and is found there.
    const asAdmin = 'SUDO_UID=$(id -u admin) node dist/cli.js';
    await board.sh(`${asAdmin} learn /run/host${RENAMED}/zq2145.c`);
    expect(await board.sh('find ~admin/.config -printf "%u %f\\n"')).toBe(
      'admin .config\nadmin regscope\nadmin chips\nadmin zq2145.json\n',
    );
    expect(await board.sh(`${asAdmin} identify zq2145 --keep-powered`)).toContain(
      '0x2145, as expected',
    );
    await board.sh(`${asAdmin} write zq2145 2:0x44=0x5a --keep-powered`);
    expect((await board.traffic()).get(4).written.get(0x244)).toBe(0x5a);
  } finally {
    await ssh.stop();
  }
});

test("what is learnt from the kernel's sensor drivers agrees with the library", () => {
  const learnt = Object.keys(SENSORS).map((name) => {
    const { stdout } = regscope(['learn', kernelDriver(`${name}.c`), '-o', '-']);
    const file = fs.readFileSync(path.join(ROOT, `shared/chips/files/${name}.json`), 'utf8');
    return { name, ours: stdout && JSON.parse(stdout), library: JSON.parse(file) };
  });
  const factsOf = ({ i2c, paging }) =>
    [i2c.addressBytes, i2c.ranges[0].size ?? 1, Number(paging?.selector.address)].join();
  const answered = learnt.filter(({ ours }) => ours);
  expect(answered.map(({ name, ours }) => `${name} ${factsOf(ours)}`)).toEqual(
    answered.map(({ name, library }) => `${name} ${factsOf(library)}`),
  );
  const asking = learnt.filter(({ ours }) => !ours).map(({ name }) => name);
  expect(asking).toEqual(['ar0521', 'gc0308', 'mt9m111', 'mt9v111']);

  const firstOnWire = ({ expected: [value], size, byteOrder }) => {
    const bytes = value
      .slice(2)
      .padStart(size * 2, '0')
      .match(/../g);
    return (byteOrder === 'little' ? bytes.reverse() : bytes).join('');
  };
  const comparable = learnt.filter(
    ({ ours: { id }, library }) =>
      id &&
      library.id?.expected.length === 1 &&
      id.address === library.id.address &&
      id.size === library.id.size,
  );
  expect(comparable.length).toBeGreaterThan(30);
  expect(
    comparable
      .filter(({ ours, library }) => firstOnWire(ours.id) !== firstOnWire(library.id))
      .map(({ name }) => name),
  ).toEqual([]);
});
