// The picture, sweeps and timing on the kernel's imx219 and imx290, whose registers make the frames.
import { expect, test } from './board';
import { camera } from './board-lines';

const SUBDEV = '/dev/$(ls /sys/bus/i2c/devices/1-003c/video4linux)';
const TOP_LEFT = '--region 0,0,64x64';

/**
 * `gain` is the value of analogue_gain that doubles the signal. `mirrored` has the channels' means
 * after a flip: that shifts imx219's Bayer order, while its driver goes on declaring the earlier one.
 */
for (const { driver, size, gain, mirrored } of [
  { driver: 'imx219', size: '640x480', gain: 128, mirrored: [200, 150, 100, 200] },
  { driver: 'imx290', size: '1280x720', gain: 20, mirrored: [150, 200, 200, 100] },
] as const) {
  test(`${driver}'s frames follow its exposure, gain, flips and blanking`, async ({ board }) => {
    await board.build(...camera(20, 1, driver));
    const set = (controls: string) => board.sh(`v4l2-ctl -d ${SUBDEV} -c ${controls}`);
    await board.jsonOfEach([`pipeline -d 20 --fix --size ${size}`]);
    await set('vertical_blanking=1000');
    await set(`exposure=500,analogue_gain=${gain}`);
    const [plain, timing] = await board.jsonOfEach([
      `capture -d 20 ${TOP_LEFT}`,
      `timing ${driver} -d 20 --measure`,
    ]);
    // The scene's top left has a red of 300, a green of 400 and a blue of 200 at 1,000 lines.
    const meansOf = ({ means }) =>
      Object.values(means).map((mean: number) => Math.round(mean / 25) * 25);
    expect(meansOf(plain)).toEqual([300, 400, 400, 200]);
    const { declared, programmed, measured } = timing.figures.frameRate;
    for (const rate of [programmed, measured, plain.fps]) expect(rate / declared).toBeCloseTo(1, 3);

    const swept = await board.sh(
      `node dist/cli.js sweep ${driver} control:exposure 250-750 --by 250 -d 20 ${TOP_LEFT}`,
    );
    const reds = swept
      .trim()
      .split(/\r?\n/)
      .slice(1)
      .map((row) => Math.round(Number(row.split(',')[2]) / 25) * 25);
    expect(reds).toEqual([150, 300, 450]);

    await set('horizontal_flip=1,vertical_blanking=3000');
    const [flipped] = await board.jsonOfEach([`capture -d 20 ${TOP_LEFT}`]);
    expect(meansOf(flipped)).toEqual(mirrored);
    const height = Number(size.split('x')[1]);
    expect(plain.fps / flipped.fps).toBeCloseTo((height + 3000) / (height + 1000), 2);
  });
}
