// Searches for causes behind the kernel's own drivers, with frames that follow the registers.
import fs from 'node:fs';
import path from 'node:path';
import { test as armTest } from './arm';
import { expect, test } from './board';
import { BOARD, buildCommand, camera, receiver, sensor } from './board-lines';

const FRAMES = '/sys/module/boardcard/parameters/camera_frames';
/** Bit 5 of a register that imx219.c never writes. */
const PLANTED = { stops_at: 0x0b07, stops: 0x20 };

armTest(
  'the command finds a planted bit on a board, with a shell script as judge',
  async ({ arm }) => {
    const [good, judge] = ['good.json', 'judge.sh'].map((name) => path.join(arm.folder, name));
    const i2c = (words: string) => arm.sh(`i2ctransfer -f -y 20 ${words}`);
    const faulty = () => i2c('w2@0x3c 0x0b 0x00 r16');
    await arm.sh(buildCommand(camera(20, 20, 'imx219', PLANTED)));
    const options = `-d 20 --keep-streaming --log ${arm.folder}/search.json`;
    await arm.regscope('pipeline -d 20 --fix --size 640x480');
    await arm.regscope(`dump imx219 0-0xfff -d 20 --keep-streaming -o ${good}`);
    await i2c(
      `w18@0x3c 0x0b 0x00 ${Array.from({ length: 16 }, (_, at) => 0x21 + 2 * at).join(' ')}`,
    );
    const planted = await faulty();
    fs.writeFileSync(
      judge,
      `ssh arm-control 'a=$(cat ${FRAMES}); sleep 0.5; [ $(cat ${FRAMES}) != $a ]'`,
    );

    const { status, stdout, stderr } = await arm.regscope(
      `bisect imx219 ${good} ${options} --json -- sh ${judge}`,
    );
    expect(status, stderr).toBe(0);
    expect(stderr).toContain('16 candidates');
    expect(JSON.parse(stdout).cause).toMatchObject([
      { address: '0xb07', mask: '0x20', good: '0x00', bad: '0x2f' },
    ]);
    expect(await faulty()).toBe(planted);

    await armTest.step(
      'a desktop that is killed during a trial leaves the chip as it was',
      async () => {
        const duringTrial = `ssh arm-control i2ctransfer -f -y 20 w2@0x3c 0x0b 0x07 r1 >&2; kill -KILL $PPID`;
        const killed = await arm.regscope(
          `bisect imx219 ${options} --take-back 1 -- sh -c '${duringTrial}'`,
        );
        expect(killed.stderr).toContain('\n0x0f\n');
        await expect.poll(faulty).toBe(planted);
      },
    );
  },
);

test("imx290's lane mode, which it takes only in standby, is found by restarting the stream", async ({
  board,
}) => {
  await board.build(...camera(20, 1, 'imx290'));
  await board.json('pipeline -d 20 --fix --size 1280x720');
  await board.sh(
    `cd /tmp; printf 'address,value\\n0x3443,0x01\\n0x3300,0x00\\n' >good.csv; sed 's/,0x0[01]/,0x03/' good.csv >bad.csv`,
  );
  const search =
    'bisect imx290 /tmp/good.csv /tmp/bad.csv -d 20 --judge frames --json --log /tmp/search.json';
  expect(JSON.parse((await board.regscope(search)).stdout).outcome).toBe('notBroken');
  const { stdout, stderr } = await board.regscope(`${search} --restart`, { timeoutMs: 180_000 });
  expect(stderr).not.toContain('does not power down');
  expect(JSON.parse(stdout).cause).toMatchObject([
    { address: '0x3443', mask: '0x02', name: 'CSI_LANE_MODE' },
  ]);
});

test("a paged chip's table is replayed on its pages, and its selector and registers end as they were", async ({
  board,
}) => {
  await board.build(receiver(20, 'unicam'), sensor(1, 'gc2145'));
  const table = ['fe 01', '40 11', 'fe 02', '40 22', '41 33'].map(
    (row) => `i2cset -y 1 0x3c 0x${row.replace(' ', ' 0x')}`,
  );
  await board.sh(`printf '%s\\n' ${table.map((row) => `'${row}'`).join(' ')} >/tmp/table.sh`);
  await board.i2c(1, [0xfe, 0x03]);
  // The board's own list says what was last written to page 2's 0x40, which is at offset 576.
  const judge = `grep -Eq "^1 576 (32|34)$" ${BOARD}`;
  const { stdout, stderr } = await board.regscope(
    `bisect gc2145 /tmp/table.sh --keep-powered --json --log /tmp/search.json -- ${judge}`,
  );
  expect(stdout, stderr).toContain('"found"');
  expect(JSON.parse(stdout).cause).toMatchObject([{ page: 2, address: '0x40', mask: '0x20' }]);
  const { written } = (await board.traffic()).get(1);
  expect([0x140, 0x240, 0x241].map((offset) => written.get(offset))).toEqual([0, 0, 0]);
  expect(await board.i2c(1, [0xfe], 1)).toEqual([3]);

  await test.step("a second Regscope is refused during the first one's trial", async () => {
    const search = (name: string) =>
      `node dist/cli.js bisect gc2145 /tmp/${name}.sh --keep-powered --log /tmp/${name}.json --`;
    await board.sh(`sed s/0x22/0x44/ /tmp/table.sh >/tmp/other.sh`);
    await board.sh(
      `${search('table')} sh -c '${search('other')} false 2>/tmp/second; exit 127' || true`,
    );
    expect(await board.sh('cat /tmp/second')).toContain('Another Regscope is trying values');
    expect((await board.traffic()).get(1).written.get(0x240)).toBe(0);
  });
});
