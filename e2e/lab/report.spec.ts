import fs from 'node:fs';
import path from 'node:path';
import { unzipSync } from 'fflate';
import { regscope } from '../support/cli';
import { expect, test } from './board';
import { camera } from './board-lines';
import { ROCKCHIP } from './soc-lines';

test('a report wakes nothing unasked, opens where there is no camera, and compares with a second one', async ({
  board,
}) => {
  const { guest, host } = board.guest.exchange;
  const [idle, good, bad] = ['idle', 'good', 'bad'].map((name) => path.join(host, `${name}.zip`));
  await board.build(...camera(20, 1, 'imx219'));
  await board.sh(
    'echo "wlan0: associated" >/dev/kmsg; echo "imx219 1-003c: Error reading reg 0x0000: -121" >/dev/kmsg',
  );
  const before = await board.traffic();
  await board.json(`report imx219 -o ${guest}/idle.zip`);
  expect(await board.traffic()).toEqual(before);
  expect(regscope(['doctor', idle]).stdout).toMatch(
    /imx219 1-003c: not read. The chip is powered down.*EREMOTEIO/s,
  );
  expect(Buffer.from(unzipSync(fs.readFileSync(idle))['kernel.log']).toString()).not.toContain(
    'wlan0',
  );

  const save = (name: string) => `report imx219 --keep-streaming -o ${guest}/${name}.zip`;
  await board.jsonOfEach([
    'pipeline -d 20 --fix --size 640x480',
    save('good'),
    'controls imx219 analogue_gain=77',
    save('bad'),
  ]);
  expect(Object.keys(unzipSync(fs.readFileSync(good)))).toContain('frame.png');
  const compared = regscope(['diff', good, bad, '--json']);
  expect(JSON.parse(compared.stdout)).toMatchObject([
    {
      differences: [{ address: '0x157', b: '0x4d' }],
      controls: [{ name: 'analogue_gain' }],
      pipeline: [],
    },
  ]);

  await test.step("a report of every chip leaves a Rockchip's node closed", async () => {
    await board.build(...ROCKCHIP);
    const { summary } = await board.json('report');
    expect(summary).toMatch(/imx708 4-003c: [\d,]+ read/);
    // An open would make the sensor's driver write its soft reset.
    expect((await board.traffic()).get(4).written.size).toBe(0);
  });
});
