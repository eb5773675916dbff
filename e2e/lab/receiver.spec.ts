// The kernel's log, its interrupt counts and VIDIOC_LOG_STATUS, read from a real kernel.
import { test as armTest } from './arm';
import { expect, test } from './board';
import { jetson } from './soc-lines';
import { buildCommand, camera, chip, line, receiver } from './board-lines';

const ADV7611 = { addr: 0x4c, addr_bytes: 1, maps: 1, preset: '0xea:2051' };
const withoutTime = (text: string) =>
  text
    .replace(/^\[.*?\] /, '')
    .replace(/\s+/g, ' ')
    .trim();

test("imx219's own error explains a start that fails, and adv7611's status equals v4l2-ctl's", async ({
  board,
}) => {
  await board.build(...camera(20, 1, 'imx219'), receiver(21, 'cal'), chip(3, 'adv7611', ADV7611));
  await board.jsonOfEach(['pipeline -d 20 --fix --size 640x480']);
  await board.build(line('stall', { bus: 1, ms: 600_000 }));
  const failed = await board.regscope('capture -d 20');
  expect(failed.stderr).toMatch(/kernel log shows imx219 1-003c: .*ETIMEDOUT.*The bus hangs/s);

  const traced = await board.regscope(
    `trace imx219 --messages --to json -- sh -c 'echo "usb 1-1: other" >/dev/kmsg; v4l2-ctl -d 20 --stream-mmap'`,
  );
  const events = traced.stdout
    .trim()
    .split('\n')
    .map((text) => JSON.parse(text));
  const at = events.findIndex(({ kind }) => kind === 'message');
  expect(events.slice(at - 1, at + 1)).toMatchObject([
    { error: 'ETIMEDOUT' },
    { value: expect.stringMatching(/^imx219 1-003c: .*-110/), task: 'v4l2-ctl' },
  ]);
  expect(traced.stdout).not.toContain('usb');

  await board.build(line('stall', { bus: 1, ms: 0 }));
  const before = await board.traffic();
  const [ofCamera, ofBridge] = await board.jsonOfEach(['receiver -d 20', 'receiver -d 21']);
  expect(await board.traffic()).toEqual(before);
  expect(ofCamera).toMatchObject({
    devices: ['unicam unicam.20', 'imx219 1-003c'],
    findings: [{ name: 'imx219 1-003c' }],
    unread: [],
  });
  expect(ofBridge.findings).toEqual([]);

  const [{ statuses, unread }] = await board.jsonOfEach(['receiver -d 21 --status']);
  expect(unread).toMatchObject([{ cause: expect.stringContaining('not asked') }]);
  const [{ node, lines }] = statuses;
  const theirs = await board.sh(`v4l2-ctl -d ${node} --log-status`);
  const expected = theirs.split(/.*(?:START|END) STATUS.*/)[1].split('\n');
  expect(lines.map(withoutTime)).toContain('adv7611 3-004c: TMDS signal locked: false');
  expect(lines.map(withoutTime)).toEqual(
    expected.map((each) => withoutTime(each.trim())).filter(Boolean),
  );
});

armTest(
  "a board's silent stream is explained by the log since its start, and interrupts are counted",
  async ({ arm }) => {
    const log = (text: string) => `echo '<3>unicam unicam.20: ${text}' >/dev/kmsg`;
    // No simulated device has an interrupt, so a second receiver takes the name of the timer's.
    await arm.sh(
      buildCommand([
        ...camera(20, 20, 'imx219', { stops_at: 0x100, stops: 1 }),
        receiver(21, 'arch_timer'),
      ]),
    );
    await arm.regscope('pipeline -d 20 --fix --size 640x480');
    await arm.sh(log('ISR: ISTA: 0x4, STA: 0x200'));
    const isStreaming = `[ "$(i2ctransfer -f -y 20 w2@0x3c 1 0 r1)" = 0x01 ]`;
    const [silent] = await Promise.all([
      arm.regscope('capture -d 20 --timeout 5'),
      arm.sh(`until ${isStreaming}; do sleep 0.2; done; ${log('ISR: ISTA: 0x4, STA: 0x80')}`),
    ]);
    expect(silent.stderr).toMatch(
      /shows unicam unicam.20: STA 0x80: checksum error\b.*data is damaged/s,
    );
    expect(silent.stderr).not.toContain('overflow');
    expect((await arm.regscope('receiver -d 20')).stdout).toMatch(
      /input FIFO overflow.*checksum error/s,
    );

    const timer = async () =>
      Number(
        await arm.sh(
          `awk '/arch_timer/ { for (i = 2; $i ~ /^[0-9]+$/; i++) n += $i } END { print n }' /proc/interrupts`,
        ),
      );
    const earlier = await timer();
    const [{ total, recent }] = JSON.parse(
      (await arm.regscope('receiver -d 21 --json')).stdout,
    ).interrupts;
    expect(total - recent).toBeGreaterThanOrEqual(earlier);
    expect(total).toBeLessThanOrEqual(await timer());
    expect(recent).toBeGreaterThan(0);
  },
);

test("a Jetson's trace events explain its silent stream, and no trace is left", async ({
  board,
}) => {
  await board.build(...jetson('tegra-camrtc-capture-vi', { faults: 1 }));
  const { findings, unread } = await board.json('receiver -d 10 --stream');
  expect(findings[0].observed[0].text).toBe('CHANSEL_FAULT 0x200: line too short');
  expect(unread).toEqual([]);
  expect(await board.sh('ls /sys/kernel/debug/tracing/instances')).toBe('');
});
